import os

import pytest

from cyblast.api.db.files import DatabaseFile
from cyblast.api.db.id_query import id_query
from cyblast.api.db.isam import NumberIndex, TextIndex
from cyblast.api.errors import BlastWarning, DatabaseError
from support.databases import overwrite
from support.indexed import make, write_number_index


def pair(stem):
    return DatabaseFile(f"{stem}i"), DatabaseFile(f"{stem}d")


@pytest.mark.parametrize(("path", "position", "data"), [("db.psi", 16, bytes(4)), ("db.psd", -8, bytes(8))])
def test_lost_pages_are_not_taken_for_missing_keys(path, position, data):
    make(">a\nMK\n>b\nMV\n", blastdb_version=4)
    overwrite(path, position % os.path.getsize(path), data)
    with pytest.raises(DatabaseError, match=r"db\.psd does not match db\.psi"):
        TextIndex(*pair("db.ps"), range(2)).candidates(id_query("b"))


def test_text_keys_are_found_on_every_page_and_across_pages():
    names = [*(f"k{n}" for n in range(300)), *["k15x"] * 200]
    with pytest.warns(BlastWarning, match="Duplicate"):
        make("".join(f">{name}\nMK\n" for name in names), blastdb_version=4)
    index = TextIndex(*pair("db.ps"), range(1000, 1500))

    def find(text):
        return sorted(oid - 1000 for oid in index.candidates(id_query(text))[1])

    assert [find(f"K{n}") for n in range(300)] == [[n] for n in range(300)]
    assert (find("k15x"), find("a"), find("k"), find("z")) == (list(range(300, 500)), [], [], [])


@pytest.mark.parametrize(("key_format", "first"), [("I", 10), ("Q", 2**40)])
def test_numbers_are_found_by_searching_and_by_reading_through(key_format, first):
    write_number_index("n", [(first + 2 * (oid // 2), oid) for oid in range(1000)], key_format)
    index = NumberIndex(*pair("n"), range(5, 1005))
    assert [list(index.oids({first + n})) for n in (-1, 0, 1, 998, 2**70)] == [[], [5, 6], [], [1003, 1004], []]
    assert list(index.oids(set(range(first, first + 10)))) == list(range(5, 15))
