import subprocess
from pathlib import Path

import pytest

from cyblast.api import Database
from support.building import contents, files, make, numbered
from support.command import CYBLAST, run_cyblast


@pytest.fixture(autouse=True)
def inputs():
    Path("a.fa").write_text(">a\nMKW\n>nothing\n")
    Path("b c.fa").write_text(">b\nMVW\n")
    Path("empty").touch()


def limited(limit, flags, fasta):
    """Build from standard input under one of the shell's limits."""
    command = [*CYBLAST, *f"makeblastdb -dbtype prot -out db -title T {flags}".split()]
    shell = ["sh", "-c", f'ulimit {limit} && exec "$@"', "sh", *command]
    return subprocess.run(shell, input=fasta, capture_output=True, text=True)


def test_the_input_names_the_database_even_with_a_blank(capfd):
    assert run_cyblast("makeblastdb -dbtype prot -in 'b c.fa'", capfd).code == 0
    database = Database(Path("b c.fa"))
    assert (database.title, contents(database)) == ("b c.fa", [("b", "MVW")]) and "b c.fa.pin" in files()


def test_the_log_takes_status_and_errors(capfd):
    assert run_cyblast("""makeblastdb -dbtype prot -in 'a.fa "b c.fa"' -out db -logfile log""", capfd) == (0, "", "")
    assert run_cyblast("makeblastdb -dbtype prot -in empty -logfile log", capfd) == (1, "", "")
    text = Path("log").read_text()
    assert text.count("added 1 sequences") == 2 and text.endswith("\n\nBLAST options error: File empty is empty\n")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("-in absent", "BLAST options error: File absent does not exist"),
        ("-in 'a.fa a.fa'", "BLAST options error: Please provide a database name using -out"),
        ("-out db", "BLAST options error: Please provide a title using -title"),
        ("-in a.fa -input_type blastdb", "BLAST options error: Cannot create a BLAST database from an existing one"),
        ("-in a.fa -input_type asn1_txt", "BLAST Database creation error: a.fa, line 1: this is not ASN.1"),
        ("-in a.fa -parse_seqids -gi_mask", "Error: -gi_mask is not supported"),
    ],
)
def test_failures_exit_with_1(flags, message, capfd):
    code, _, err = run_cyblast(f"makeblastdb -dbtype prot {flags}", capfd)
    assert code == 1 and err.startswith(message)


@pytest.mark.unsanitized
def test_a_build_needs_little_address_space():
    done = limited("-v 500000", "-parse_seqids", numbered(3))
    assert (done.returncode, done.stderr, len(Database("db"))) == (0, "", 3)


@pytest.mark.parametrize("fasta", [numbered(1, "MKW" * 9000), numbered(1)], ids=["volume", "lmdb"])
def test_a_disk_that_fills_leaves_the_old_database(fasta):
    old, before = contents(make(numbered(2))), files()
    done = limited("-f 16", "", fasta)
    assert done.returncode == 6 and done.stderr.startswith("BLAST failed to write output")
    assert files() == before and contents(Database("db")) == old
