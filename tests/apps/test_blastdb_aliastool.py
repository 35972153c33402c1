from pathlib import Path

import pytest

from cyblast.api import Database
from support.building import make, numbered
from support.command import run_cyblast


@pytest.fixture(autouse=True)
def volumes():
    make(numbered(2, prefix="a"), "db.00", parse_seqids=True, taxid=5)
    make(numbered(1, prefix="b"), "db.01", parse_seqids=True, taxid=6)
    Path("ids").write_text("a1\nb0\n")


@pytest.mark.parametrize("flags", ["-num_volumes 2", "-dblist 'db.00 db.01'", "-dblist_file names"])
def test_databases_are_joined(flags, capfd):
    Path("names").write_text("db.00\n\ndb.01\n")
    outcome = run_cyblast(f"blastdb_aliastool {flags} -out db -dbtype prot -title T", capfd)
    assert outcome == (0, "", "Created protein BLAST (alias) database db with 3 sequences\n")
    assert list(Database("db").ids()) == ["a0", "a1", "b0"]


def test_a_binary_list_of_ids_is_described_and_selects(capfd):
    assert run_cyblast("blastdb_aliastool -seqid_file_in ids -seqid_db 'db.00 db.01'", capfd) == (0, "", "")
    info = run_cyblast("blastdb_aliastool -seqid_file_info ids.bsl", capfd).out
    assert info.startswith("Num of Ids: 2\nTitle: ids\n") and "Total Vol Length: 12\n" in info
    assert info.endswith("DB Vols: \n\t\tdb.00\n\t\tdb.01\n")
    run_cyblast("blastdb_aliastool -db db.00 -seqidlist ids.bsl -out part", capfd)
    part = Database("part")
    assert (part.title, list(part.ids())) == ("db.00 limited by ids.bsl", ["a1"])


@pytest.mark.parametrize(
    ("flags", "code", "cause"),
    [
        ("", 1, "one of -db"),
        ("-db db.00 -out x", 1, "Either gilist"),
        ("-db db.00 -out x -gilist ids", 2, "ids, line 1"),
        ("-seqid_file_in ids -seqid_file_out ids", 1, "also an input"),
        ("-gi_file_in ids -seqid_file_in ids", 1, "cannot be combined"),
    ],
)
def test_failures(flags, code, cause, capfd):
    outcome = run_cyblast(f"blastdb_aliastool {flags}", capfd)
    assert outcome.code == code and cause in outcome.err
