import random
from pathlib import Path

import lmdb
import pytest

from cyblast.api.db.files import DatabaseFile
from cyblast.api.db.lmdb_tables import LmdbFile
from cyblast.api.errors import DatabaseError

# Single values, duplicates within a node, and duplicates that need a table with branches of its own
DUPLICATES = {b"key%d" % n: [b"%04d" % value for value in range({7: 30, 8: 3000}.get(n, 1))] for n in range(600)}
PLAIN = {b"long": [b"x" * 9000], b"short": [b"y"]}
FIRST_FORMAT = {"lib_version": 0} if lmdb.version()[0] else {}


@pytest.fixture
def path():
    with lmdb.open("file", subdir=False, lock=False, max_dbs=3, sync=False, **FIRST_FORMAT) as environment:
        environment.open_db(b"empty")
        for name, content in {b"duplicates": DUPLICATES, b"plain": PLAIN}.items():
            table = environment.open_db(name, dupsort=content is DUPLICATES, dupfixed=content is DUPLICATES)
            with environment.begin(table, write=True) as transaction:
                transaction.cursor().putmulti((key, value) for key, values in content.items() for value in values)
    return "file"


def test_it_reads_what_the_library_writes(path):
    file = LmdbFile(DatabaseFile(path))
    for name, content in {b"duplicates": DUPLICATES, b"plain": PLAIN, b"empty": {}}.items():
        table = file.table(name)
        assert list(file.items(table)) == sorted(content.items())
        assert {key: file.get(table, key) for key in content} == content
        assert [file.get(table, key) for key in (b"", b"key10x", b"z")] == [[], [], []]
    assert file.table(b"other") is None


def test_only_free_pages_may_be_missing_from_the_end():
    with lmdb.open("file", subdir=False, lock=False, sync=False, **FIRST_FORMAT) as environment:
        for value in (*[b"small"] * 9, b"large" * 40_000, *[b"small"] * 4):
            with environment.begin(write=True) as transaction:
                transaction.put(b"key", value)
            if len(value) > 5:
                in_use = Path("file").read_bytes()
    Path("cut").write_bytes(in_use[:-100_000])
    with pytest.raises(DatabaseError, match="cut is truncated"):
        LmdbFile(DatabaseFile("cut"))
    Path("cut").write_bytes(Path("file").read_bytes()[:-100_000])
    assert LmdbFile(DatabaseFile("cut")).table(b"other") is None


def test_keys_out_of_order_are_not_taken_for_missing_ones(path):
    Path(path).write_bytes(Path(path).read_bytes().replace(b"key300", b"kez300"))
    file = LmdbFile(DatabaseFile(path))
    with pytest.raises(DatabaseError, match="file is damaged"):
        file.get(file.table(b"duplicates"), b"key300")


def test_damage_is_an_error_that_names_the_file(path):
    whole, rng, refusals = Path(path).read_bytes(), random.Random(1), 0
    for _ in range(60):
        data = bytearray(whole)
        for _ in range(6):
            data[rng.randrange(0, len(data), 4096) + rng.randrange(48)] = rng.randrange(256)
        Path("damaged").write_bytes(data)
        try:
            file = LmdbFile(DatabaseFile("damaged"))
            list(file.items(file.table(b"duplicates") or 0))
        except DatabaseError as error:
            refusals += 1
            assert str(error).startswith("damaged is ")
    assert refusals > 20
