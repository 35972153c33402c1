import shutil
from pathlib import Path

import pytest

from cyblast.api.db.lists import NumberList
from cyblast.api.db.oid_sets import members
from cyblast.api.errors import BlastWarning, DatabaseError
from support.indexed import make, make_mixed, make_numbered, opened

ANSWERS = {
    "NP_000509.1": [0],
    "np_000509": [0],
    "sp|P68871|": [0],
    "gi|6|sp|P68871.2|HBB_HUMAN": [0],
    "P68871.1": [],
    "6": [0],
    "gi|6": [0],
    "gi|123": [],
    "MYID": [1],
    "lcl|myid": [1],
    "myi": [],
    "gnl|db|tag": [2],
    "db:tag": [2],
    "1abc": [3, 4],
    "1ABC_A": [3],
    "pdb|1ABC|a": [4],
    "S12345": [5],
    "pir||S12345": [5],
    "123": [6],
    "USRE33188_1": [7],
    "NP_000510": [8, 9],
    "NP_000510.2": [9],
    "gnl|BL_ORD_ID|7": [7],
    "BL_ORD_ID:10": [],
    "": [],
    "gi|x": [],
    "9" * 5000: [],
    "²": [],
}


def remove_indexes():
    for path in Path().glob("db.p*"):
        if path.suffix not in (".pin", ".phr", ".psq"):
            path.unlink()


@pytest.mark.filterwarnings("ignore:Duplicate seq_ids")
@pytest.mark.parametrize("version", [4, 5])
def test_every_spelling_of_an_id_is_found_with_and_without_indexes(version):
    make_mixed(version)
    for _ in range(2):
        database = opened()
        assert {text: database.find(text) for text in ANSWERS} == ANSWERS
        assert all(database.find(database.deflines(oid)[0].given_id) == [oid] for oid in database.oids())
        remove_indexes()


@pytest.mark.parametrize("version", [4, 5])
def test_long_duplicate_and_case_differing_ids(version):
    ids = ["x" * 200, "y" * 600, "abc", "ABC", "Abc", "twin", "twin", "naïve"]
    text = "".join(f">{name} title\nMKV\n" for name in ids)
    with pytest.warns(BlastWarning, match="Duplicate"):
        parsed = make(text, blastdb_version=version)
    for name in (parsed, make(text, "plain", parse_seqids=False, blastdb_version=version)):
        database = opened(name)
        for _ in range(3):  # a database without indexes changes its method after a few
            assert [database.find(each) for each in ids] == [[0], [1], [2], [3], [4], [5, 6], [5, 6], [7]]
            assert (database.find("aBC"), database.find("title"), database.find("x" * 199)) == ([2, 3, 4], [], [])


@pytest.mark.parametrize("version", [4, 5])
def test_volumes_are_found_together_alone_and_beside_other_databases(version):
    make_numbered(60, blastdb_version=version, max_file_sz=1000)
    make_numbered(2, "a", blastdb_version=9 - version)
    for name in ("db", "db.01", "db.02 a db.00"):
        database = opened(name)
        names = [database.deflines(oid)[0].accver for oid in database.oids()]
        for n in range(60):
            expected = [oid for oid, name in enumerate(names) if name == f"s{n}"]
            assert sorted(database.find(f"s{n}")) == sorted(database.find(str(100 + n))) == expected
        with_taxid = [oid for oid, name in enumerate(names) if int(name[1:]) % 3 == 1]
        assert list(members(database.lookup.select(NumberList("taxid", {11, 99})))) == with_taxid
        assert list(members(database.lookup.select(NumberList("taxid", {10, 12}, negative=True)))) == with_taxid
        assert database.lookup.taxids() == {10, 11, 12}


def test_gis_are_found_in_a_volume_that_has_lost_their_index():
    make_numbered(60, max_file_sz=1000)
    for ending in ("pni", "pnd"):
        Path(f"db.01.{ending}").unlink()
    database = opened()
    assert [database.find(str(100 + n)) for n in range(60)] == [[n] for n in range(60)]
    assert database.lookup.select(NumberList("gi", set(range(100, 160)))) == 2**60 - 1


def test_the_indexes_are_those_that_were_opened_although_the_database_is_replaced():
    old = opened(make_numbered(3))
    make(">s2\nMK\n", taxid=11)
    assert (old.find("s1"), old.find("102"), old.lookup.select(NumberList("taxid", {11}))) == ([1], [2], 0b10)


def test_a_copy_under_another_name_does_not_use_the_indexes_of_the_original():
    make(">a\nMK\n>b\nMV\n")
    for ending in ("pin", "phr", "psq"):
        shutil.copy(f"db.{ending}", f"copy.{ending}")
    make(">b\nMK\n>a\nMV\n")
    assert opened("copy").find("a") == [0]


@pytest.mark.parametrize(
    ("version", "endings", "other", "message"),
    [
        (5, ["pdb"], ">b\nMK\n>a\nMV\n", r"db\.pdb does not match the headers"),
        (5, ["pdb"], ">a\nMK\n", r"db\.pdb does not match .*db\.pin"),
        (4, ["psi", "psd"], ">b\nMK\n>a\nMV\n", r"db\.psd does not match the headers"),
        (4, ["psi", "psd"], ">c\nMK\n>b\nMK\n>a\nMV\n", r"db\.psd does not match the index"),
    ],
)
def test_the_index_of_another_build_is_refused(version, endings, other, message):
    make(">a\nMK\n>b\nMV\n", blastdb_version=version)
    make(other, "other/db", blastdb_version=version)
    for ending in endings:
        shutil.copy(f"other/db.{ending}", ".")
    with pytest.raises(DatabaseError, match=message):
        opened().find("a")


def test_the_missing_half_of_an_index_is_named():
    make_numbered(3)
    Path("db.pnd").unlink()
    with pytest.raises(DatabaseError, match=r"db\.pnd cannot be read"):
        opened().find("102")
