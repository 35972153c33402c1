import os
import shutil
import sqlite3
import struct
from contextlib import closing
from pathlib import Path

import pytest

from cyblast.api import Database, blastp
from cyblast.api.db.writer.isam import write_numeric_isam
from cyblast.api.errors import BlastWarning, DatabaseError, OptionError
from cyblast.api.options import Restriction
from cyblast.api.subjects import open_database
from cyblast.core.options import RELEASES
from support.databases import fields, local, write_alias, write_volume
from support.indexed import MIXED, make, make_mixed

pytestmark = pytest.mark.filterwarnings("ignore:Duplicate seq_ids")


def restricted(kind, value, negative=False, name="db", warn=pytest.fail, expands=False):
    if isinstance(value, str):
        Path("list").write_text(value)
        value = "list"
    restriction = Restriction(kind, negative, value, expands)
    return open_database(name, release=RELEASES["2.17"], warn=warn, restriction=restriction)


def shown(database, first=4):
    return " ".join(["+".join(line.accver for line in database.deflines(oid)) for oid in database.oids()][:first])


def write_tree(*pairs):
    with closing(sqlite3.connect("taxonomy4blast.sqlite3")) as file, file:
        file.execute("PRAGMA synchronous = OFF")
        file.execute("CREATE TABLE TaxidInfo (taxid INTEGER, parent INTEGER)")
        file.executemany("INSERT INTO TaxidInfo VALUES (?, ?)", pairs)


@pytest.mark.parametrize("version", [4, 5])
def test_lists_select_entries_headers_and_the_size(version):
    make_mixed(version)
    for kind, value, negative, expected, size in [
        ("gi", "6\n77", False, "P68871.2", (50, 1, 50)),
        ("gi", "5\n6", True, "AAA12345.1 myid db:tag 1ABC_A", (154, 10, 4)),
        ("seqid", "aaa12345\n>myid\n6", False, "AAA12345.1 myid", (83, 2, 33)),
        ("seqid", "1ABC_a", False, "1ABC_a", (7, 1, 7)),
        ("taxid", (9606, 561, 2**40), False, "NP_000509.1+AAA12345.1 123", (61, 2, 11)),
        ("taxid", "9606\n562\n0", True, "P68871.2 123", (61, 2, 11)),
    ]:
        database = restricted(kind, value, negative)
        assert (shown(database), database.size, database.parts[0].letters) == (expected, size, 154)
    database = restricted("seqid", "myid 1ABC_A P68871", negative=True)
    assert shown(database) == "NP_000509.1+AAA12345.1 db:tag 1ABC_a S12345"
    assert database.size.sequences == 8


def test_a_list_and_an_alias_must_admit_the_same_header():
    Path("gis").write_text("6")
    write_alias("some", DBLIST=make_mixed(), GILIST="gis", STATS_NSEQ=99)
    assert restricted("taxid", (9598,), name="some").size == (50, 99, 50)
    empty = restricted("taxid", (9606,), name="some")
    assert (shown(empty), empty.query_warnings) == ("", ("Filtering resulted in an empty database.",))


def test_ipgs():
    write_volume("db", [([fields("", [local(f"s{n}")], 0, None, None, [40 + n])], "MKV") for n in range(3)])
    for _ in range(2):  # from the headers, then from an index
        assert (shown(restricted("ipg", "41")), shown(restricted("ipg", "41", negative=True))) == ("s1", "s0 s2")
        write_numeric_isam("db.pp", [struct.pack(">II", 40 + n, n) for n in range(3)])


def test_taxids_bring_their_descendants_if_there_is_a_tree():
    make_mixed()
    warnings = []
    assert shown(restricted("taxid", (561,), expands=True, warn=warnings.append)) == "123"
    assert "taxonomy4blast.sqlite3 was not found" in warnings[0]
    write_tree((1, 1), (543, 1), (561, 543), (562, 561), (9606, 1))
    assert shown(restricted("taxid", (543,), expands=True)) == "myid 123"
    assert shown(restricted("taxid", (1,), negative=True, expands=True), 2) == "P68871.2 db:tag"
    Path("taxonomy4blast.sqlite3").write_text("not a database of any kind")
    with pytest.raises(DatabaseError, match=r"taxonomy4blast\.sqlite3 cannot be read"):
        restricted("taxid", (543,), expands=True)


@pytest.mark.parametrize("name", ["v4", "v5", "db.fa"])
@pytest.mark.parametrize(
    ("kind", "value", "message"),
    [("taxid", (562,), "Taxonomy ID"), ("taxid", "# none", "is empty"), ("gi", "5", "there is no GI in the")],
)
def test_a_filter_that_cannot_apply_fails(name, kind, value, message):
    Path("db.fa").write_text(">gi|5\nMKV\n")
    if name != "db.fa":
        make(">gi|5\nMKV\n", name, parse_seqids=False, blastdb_version=int(name[1]))
    with pytest.raises(DatabaseError, match=message):
        restricted(kind, value, name=name)


def test_a_negative_taxid_that_is_not_there_is_warned_of():
    warnings = []
    assert restricted("taxid", (7,), True, make_mixed(), warnings.append).size.sequences == 10
    assert warnings == ["Taxonomy ID(s) not found in the db database."]


def test_a_stale_taxid_index_gives_no_unfiltered_hit():
    make(">a\nMKV\n", taxid=1)
    make(">a\nMKV\n", "other/db", taxid=2)
    shutil.copy("other/db.ptf", ".")
    with pytest.raises(DatabaseError, match=r"db\.ptf does not match the headers"):
        shown(restricted("taxid", (2,)))


def test_a_list_is_sought_along_the_search_path_and_may_be_a_pipe(monkeypatch):
    make_mixed(name="folder/db")
    Path("folder/ids").write_text("myid")
    monkeypatch.setenv("BLASTDB", "folder")
    reading_end, writing_end = os.pipe()
    os.write(writing_end, b"myid\r\n")
    os.close(writing_end)
    query = [MIXED.split("\n")[1] + MIXED.split("\n")[3]]
    for path in ("ids", f"/dev/fd/{reading_end}"):
        assert [hit.id for result in blastp(query, "db", seqidlist=path) for hit in result.hits] == ["myid"]
    os.close(reading_end)
    with pytest.raises(OptionError, match="not accessible: gone"):
        blastp(query, "db", seqidlist="gone")


def test_one_database_serves_differently_restricted_searches():
    Path("db.fa").write_text(">a\nMKTAYIAKQRQISFVKSHFSRQ\n>b\nMKTAYIAKQRQISFVKSHF\n")
    Path("a").write_text("a")
    Path("c").write_text("c")
    database = Database("db.fa")

    def hits(**options):
        return [hit.id for result in blastp(["MKTAYIAKQRQISFVKSHFSRQ"], database, **options) for hit in result.hits]

    assert (hits(seqidlist="a"), hits(negative_seqidlist="a"), hits()) == (["a"], ["b"], ["a", "b"])
    with pytest.warns(BlastWarning, match="Filtering resulted in an empty database"):
        assert hits(seqidlist="c") == []
