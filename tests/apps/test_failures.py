import errno

import pytest

from cyblast.api import DatabaseError
from cyblast.apps import dispatch
from cyblast.apps.failures import explain
from cyblast.apps.main import main


@pytest.mark.parametrize("number", [errno.ENOSPC, errno.EDQUOT, errno.EFBIG])
def test_every_kind_of_full_disk_is_a_failure_to_write(number):
    assert explain(OSError(number, "No room", "out")) == (6, "BLAST failed to write output: out: No room")


@pytest.mark.parametrize(("number", "code"), [(errno.ENOMEM, 4), (errno.EIO, 2)])
def test_a_database_that_cannot_be_mapped_is_blamed_only_if_there_was_memory(number, code):
    error = DatabaseError("db.psq cannot be read")
    error.__context__ = OSError(number, "")
    assert explain(error)[0] == code


def test_a_lack_of_memory_before_failures_can_be_explained_is_exit_code_4(monkeypatch, capsys):
    def fail(*_):
        raise SystemError("<built-in function compile> returned NULL without setting an exception")

    monkeypatch.setattr(dispatch, "exit_code_of", fail)
    assert (main([]), capsys.readouterr().err) == (4, "BLAST ran out of memory\n")
