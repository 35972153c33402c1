import os
from pathlib import Path

import pytest

from cyblast.api.db.lists import NumberList
from cyblast.api.errors import DatabaseError
from support.databases import overwrite
from support.indexed import make_numbered, opened


def with_taxids(*taxids):
    return opened().lookup.select(NumberList("taxid", set(taxids)))


def test_a_number_too_large_for_a_taxid_selects_nothing():
    make_numbered(4)
    assert with_taxids(10, 2**32 + 11) == 0b1001


@pytest.mark.parametrize(("position", "word"), [(0, 0), (8, 9), (12, 0)], ids=["no OIDs", "beyond the last", "zeros"])
def test_a_damaged_list_of_oids_is_refused(position, word):
    make_numbered(9)
    overwrite("db.pto", position, word.to_bytes(4, "little"))
    with pytest.raises(DatabaseError, match=r"db\.pto is damaged"):
        with_taxids(10)


def test_the_lists_of_oids_are_checked_without_the_lists_of_taxids():
    make_numbered(4)
    Path("db.pot").unlink()
    assert with_taxids(12) == 0b100
    os.truncate("db.pto", os.path.getsize("db.pto") - 4)
    with pytest.raises(DatabaseError, match=r"db\.pto is truncated"):
        opened()
