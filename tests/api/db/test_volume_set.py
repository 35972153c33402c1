from pathlib import Path

import pytest

from cyblast.api.db import volume_set
from cyblast.api.db.names import resolve_name
from cyblast.api.db.volume_set import VolumeSet
from cyblast.api.errors import DatabaseError
from cyblast.api.inputs.molecules import PROTEIN
from cyblast.api.subjects.on_disk import BlastDatabase
from cyblast.core.options import RELEASES
from support.databases import defline, local, seqid, write_alias, write_oid_bitmap, write_volume


def database(name, release="2.17"):
    return BlastDatabase(VolumeSet(resolve_name(name, PROTEIN, pytest.fail), PROTEIN), RELEASES[release])


def contents(opened):
    """The ids of the entries that take part, those of one entry joined by +."""
    oids = (oid for oid in range(opened.source.oid_count) if oid in opened.source)
    return " ".join("+".join(line.accver for line in opened.deflines(oid)) for oid in oids)


@pytest.fixture(autouse=True)
def volumes(empty_search_path):
    merged = [
        defline("", seqid("gi", 1), local("a"), taxid=11),
        defline("", seqid("gi", 2), local("b"), taxid=22, memberships=[2]),
    ]
    others = [([defline("", seqid("gi", 3), local("c"), taxid=22)], "K" * 30), ([defline("", local("d"))], "V" * 40)]
    write_volume("v.00", [(merged, "M" * 20), *others], version=5, title="first")
    write_volume("v.01", [("e", "L" * 5), ("f", "A" * 6)], title="second")
    write_oid_bitmap("bits", {0, 2}, 3)
    for name, text in {"gis": "2\n3\n", "ids": "a\nc\n", "taxids": "22\n"}.items():
        Path(name).write_text(text)


def test_volumes_are_ordered_by_file_name_and_titles_as_given():
    Path("z").mkdir()
    write_volume("z/u", [("g", "W")], title="third")
    opened = database("v.01 z/u v.00 v.01")
    assert (contents(opened), opened.size, opened.title) == ("g a+b c d e f", (102, 6, 10), "second; third; first")
    assert opened.deflines(5)[0].ids[0].label == "BL_ORD_ID:5"


@pytest.mark.parametrize(
    ("settings", "expected", "size"),
    [
        ({}, "a+b c d e f", (101, 5, 10)),
        ({"NSEQ": 7, "LENGTH": 700}, "a+b c d e f", (700, 7, 10)),
        ({"STATS_TOTLEN": 900, "LENGTH": 700}, "a+b c d e f", (900, 5, 10)),
        ({"FIRST_OID": 3, "LAST_OID": 4}, "d e", (101, 5, 10)),
        ({"FIRST_OID": 5}, "f", (101, 5, 10)),
        ({"OIDLIST": "bits"}, "a+b d e", (65, 3, 5)),
        ({"DBLIST": "v.00", "OIDLIST": "bits", "LAST_OID": 1, "MEMB_BIT": 2}, "b", (20, 1, 20)),
        ({"MEMB_BIT": 2}, "b", (101, 5, 10)),
        ({"GILIST": "gis"}, "b c", (50, 2, 20)),
        ({"GILIST": "gis", "NSEQ": 7}, "b c", (50, 2, 20)),
        ({"GILIST": "gis", "NSEQ": 7, "LENGTH": 700}, "b c", (700, 7, 10)),
        ({"GILIST": "gis", "STATS_NSEQ": 9}, "b c", (50, 9, 20)),
        ({"SEQIDLIST": "ids"}, "a c", (50, 2, 20)),
        ({"TAXIDLIST": "taxids", "FIRST_OID": 2}, "c", (30, 1, 30)),
        ({"GILIST": "gis", "FIRST_OID": 3}, "", (0, 0, 10)),
    ],
)
def test_alias_keys(settings, expected, size):
    opened = database(write_alias("v", **{"DBLIST": "v.01 v.00", "TITLE": "all of it"} | settings))
    assert (contents(opened), opened.size, opened.title) == (expected, size, "all of it")
    assert opened.volumes.is_empty == (not expected)


def test_the_older_release_does_not_recount_an_oid_list():
    assert database(write_alias("v", DBLIST="v.00", OIDLIST="bits"), "2.12").size == (90, 3, 10)


def test_nested_filters_intersect_and_parallel_ones_unite():
    write_alias("some", DBLIST="v.00", GILIST="gis")
    write_alias("bitmap", DBLIST="v.00", OIDLIST="bits")
    write_alias("named", DBLIST="v.00", SEQIDLIST="ids")
    assert contents(database(write_alias("both", DBLIST="some", OIDLIST="bits"))) == "b"
    assert contents(database("some named")) == "a+b c"
    assert contents(database("some bitmap")) == contents(database("some v.00")) == "a+b c d"


def test_a_volume_reached_through_two_aliases_counts_twice():
    opened = database(f"{write_alias('x', DBLIST='v.01')} {write_alias('y', DBLIST='v.01')}")
    assert (contents(opened), opened.size) == ("e f", (22, 4, 10))


@pytest.mark.parametrize(
    ("limit", "value", "message"),
    [
        ("MOST_VOLUMES", 1, "has more than 1 volumes"),
        ("MOST_ROUTES", 1, "reaches the volume .*v.01 in more than 1 ways"),
        ("LONGEST_TITLE", 16, "has a title of more than 16 characters"),
        ("MOST_LETTERS", 111, "has a LENGTH of more than 111"),
    ],
)
def test_limits(limit, value, message, monkeypatch):
    write_alias("all", DBLIST=f"v.00 v.01 {write_alias('x', DBLIST='v.01')}")
    monkeypatch.setattr(volume_set, limit, value + 1)
    database("all")
    monkeypatch.setattr(volume_set, limit, value)
    with pytest.raises(DatabaseError, match=f"all.pal {message}"):
        database("all")


def test_only_an_empty_database_may_state_no_letters():
    assert database(write_alias("v", DBLIST="v.00", LENGTH=0, FIRST_OID=9)).size.letters == 0
    with pytest.raises(DatabaseError, match=r"v\.pal has a LENGTH of 0"):
        database(write_alias("v", DBLIST="v.00", LENGTH=0))


def test_volumes_are_not_joined_by_an_alias_that_has_just_been_replaced():
    root = resolve_name(write_alias("v", DBLIST="v.00"), PROTEIN, pytest.fail)
    Path(write_alias("new", DBLIST="v.00 v.01") + ".pal").replace("v.pal")
    with pytest.raises(DatabaseError, match=r"v\.pal was replaced"):
        VolumeSet(root, PROTEIN)


def test_a_damaged_header_names_its_file():
    Path("v.01.phr").write_bytes(bytes(Path("v.01.phr").stat().st_size))
    with pytest.raises(DatabaseError, match=r"v\.01\.phr is damaged: in header 1"):
        database("v.00 v.01").deflines(4)
