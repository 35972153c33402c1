from pathlib import Path

import pytest

from cyblast.api.whole_file import write_whole


def test_a_failed_write_leaves_the_old_file_and_no_draft():
    write_whole("new/file", b"old")
    with pytest.raises(TypeError):
        write_whole("new/file", None)
    assert {path.name: path.read_bytes() for path in Path("new").iterdir()} == {"file": b"old"}
