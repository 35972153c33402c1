import os
from pathlib import Path

import pytest

from cyblast.apps.commands import COMMANDS, NCBI_COMMANDS

SEARCH = "blastp -query q.fa -subject s.fa -outfmt 6 -evalue 1e-5"


@pytest.mark.parametrize("name", COMMANDS)
def test_every_program_explains_itself(cyblast, name):
    code, out, err = cyblast(f"{name} -help")
    assert (code, err) == (0, "")
    assert name in out
    if name in NCBI_COMMANDS:
        assert cyblast(f"{name} -version").out.startswith(f"{name}: 2.17.0+\n")


def test_the_full_version_continues_the_short_one(cyblast):
    full = cyblast("blastn -version-full").out
    assert full.startswith(cyblast("blastn -version").out)
    assert "scalar" in full


def test_a_dry_run_checks_the_syntax_and_touches_no_file(cyblast):
    assert cyblast("blastp -query missing.fa -db missing -out report -logfile log -dryrun") == (0, "", "")
    assert sorted(os.listdir()) == ["q.fa", "s.fa"]
    assert cyblast("blastp -evalue small -dryrun").code == 1


def test_the_log_gathers_warnings_and_errors_for_its_run_only(cyblast):
    warned = cyblast(f"{SEARCH} -max_target_seqs 1 -logfile log")
    assert (warned.out[:4], warned.err) == ("q\ts\t", "")
    assert cyblast(f"{SEARCH} -matrix none -logfile log") == (1, "", "")
    assert [line.split(":")[0] for line in Path("log").read_text().splitlines()] == [
        "Warning",
        "BLAST query/options error",
    ]
    assert "Warning" in cyblast(f"{SEARCH} -max_target_seqs 1").err
    assert "Warning" in cyblast(f"{SEARCH} -max_target_seqs 1 -logfile -").err


def test_the_log_may_not_be_an_input(cyblast):
    before = Path("q.fa").read_text()
    assert "also an input" in cyblast(f"{SEARCH} -max_target_seqs 1 -logfile ./q.fa").err
    assert Path("q.fa").read_text() == before
