from pathlib import Path

import pytest

from cyblast.api import Database
from cyblast.api.db.writer.aliases import make_alias
from cyblast.api.errors import DatabaseError
from cyblast.api.inputs.molecules import PROTEIN
from support.building import files, make, numbered


def alias(name, *databases, **lists):
    return make_alias(name, PROTEIN, "A title", databases, lists, pytest.fail)


def test_an_alias_in_another_folder_finds_its_files_from_anywhere(monkeypatch):
    make(numbered(3), "my db", parse_seqids=True)
    Path("my ids").write_text("s2\n")
    assert alias("sub/part", "my db", SEQIDLIST="my ids")[:2] == (4, 1)
    monkeypatch.chdir("sub")
    assert list(Database("part").ids()) == ["s2"]


def test_a_database_of_the_search_path_keeps_its_name(monkeypatch):
    make(numbered(3), "store/db")
    monkeypatch.setenv("BLASTDB", "store")
    alias("all", "db")
    assert Path("all.pal").read_text().endswith('TITLE A title\nDBLIST "db" \nNSEQ 3\nLENGTH 12\n')


def test_an_alias_that_would_not_work_changes_nothing():
    make(numbered(2), max_file_sz=1, parse_seqids=True)
    Path("ids").write_text("absent\n")
    alias("outer", "db")
    before = files(), Path("db.pal").read_text()
    with pytest.raises(DatabaseError, match="loop"):
        alias("db", "outer")
    with pytest.raises(DatabaseError, match="Could not find volume"):
        alias("db", "db")
    with pytest.raises(DatabaseError, match="No seqs in SEQIDLIST"):
        alias("none", "db", SEQIDLIST="ids")
    with pytest.raises(DatabaseError, match=r"No alias or index file found for protein database \[missing\]"):
        alias("none", "missing")
    assert (files(), Path("db.pal").read_text()) == before
