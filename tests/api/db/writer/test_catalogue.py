import struct
from pathlib import Path

import lmdb

from cyblast.api.db.writer import catalogue
from cyblast.api.db.writer.entries import Design
from cyblast.api.inputs.molecules import PROTEIN
from support.building import entry, make, numbered


def table(path, name):
    with lmdb.open(path, subdir=False, lock=False, readonly=True, max_dbs=3) as environment:
        handle = environment.open_db(name, create=False)
        with environment.begin(handle) as transaction:
            return list(transaction.cursor())


def words(*numbers):
    return struct.pack(f"<{len(numbers)}I", *numbers)


def test_volumes_accessions_and_taxids_are_listed():
    with catalogue.Catalogue("./db.p", Design(PROTEIN, "", has_ids=True)) as files:
        files.add([entry("A", taxids=(300,)), entry("B")])
        files.add([entry("A", taxids=(300, 2))])
        assert files.finish({"db.00": 2, "db.01": 1}) == 3
    assert table("db.pdb", b"volname") == [(words(0), b"db.00"), (words(1), b"db.01")]
    assert table("db.pdb", b"volinfo") == [(words(0), words(2)), (words(1), words(1))]
    assert table("db.pdb", b"acc2oid") == [(b"A", words(0)), (b"A", words(2)), (b"B", words(1))]
    assert Path("db.pos").read_bytes() == struct.pack("<4Q", 3, 2, 4, 6) + b"\1A\1B\1A"
    assert Path("db.pot").read_bytes() == struct.pack("<4Q", 3, 1, 2, 4) + words(300, 0, 2, 300)
    assert Path("db.pto").read_bytes() == words(1, 1, 1, 2, 2, 0, 2)
    assert table("db.ptf", b"taxid2offset") == [
        (words(0), words(0, 0)),
        (words(2), words(8, 0)),
        (words(300), words(16, 0)),
    ]


def test_the_map_grows_with_the_file(monkeypatch):
    monkeypatch.setattr(catalogue, "_FIRST_MAP_SIZE", 1 << 15)
    monkeypatch.setattr(catalogue, "_TRANSACTION", 500)
    make(numbered(1000, prefix="s" * 100), parse_seqids=True)
    assert len(table("db.pdb", b"acc2oid")) == 2000
    assert Path("db.pdb").stat().st_size > 4 << 15
