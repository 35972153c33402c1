import os
import subprocess
import sys
from pathlib import Path

import pytest

from cyblast.api import __version__
from cyblast.apps import job
from support.command import CYBLAST
from support.examples import GENE

SEARCH = "blastp -query q.fa -subject s.fa -outfmt 6 -comp_based_stats 0 -evalue 1e-5"
ROW = "q\ts\t55.046\t109\t42\t2\t1\t106\t1\t105\t7.17e-38\t110\n"


def test_a_successful_run_prints_the_report_and_nothing_else(cyblast):
    assert cyblast(SEARCH) == (0, ROW, "")


def test_the_version_is_where_pipelines_look_for_it(cyblast, monkeypatch):
    first, second = cyblast("blastp -nonsense -version").out.splitlines()
    assert first == "blastp: 2.17.0+"
    assert f"cyblast {__version__}" in second
    monkeypatch.setenv("CYBLAST_RELEASE", "2.12")
    assert "\nDESCRIPTION\n   Protein-Protein BLAST 2.12.0+\n" in cyblast("blastp -h").out


@pytest.mark.parametrize(
    ("command", "text"),
    [("", "blastall"), ("--version", __version__), ("blastp -help", "\n -mt_mode "), ("blastall -", "\n -F <filter>")],
)
def test_help(cyblast, command, text):
    code, out, err = cyblast(command)
    assert (code, err) == (0, "")
    assert text in out


@pytest.mark.parametrize(
    ("command", "code", "message"),
    [
        ("deltablast -query q.fa", 1, "deltablast is not supported"),
        ("blastn -query q.fa -subject s.fa -outfmt 6", 1, "looks like a protein"),
        ("blastn -query q.fa -db s.fa -outfmt 6 -use_index true", 1, "-use_index true is not supported"),
        ("blastn -query q.fa -db s.fa -outfmt 6 -window_masker_db x", 1, "-window_masker_db is not supported"),
        ("blastn -query q.fa -db s.fa -outfmt 6 -seg no", 1, 'Unknown argument: "seg"'),
        ("blastn -query q.fa -db s.fa -outfmt 6 -dust T", 1, "three numbers such as '20 64 1'"),
        ("blastn -query q.fa -db s.fa -outfmt 6 -reward 9", 3, "supported are 1/-1"),
        ("blsatp", 1, "did you mean blastp"),
        ("blastp -query q.fa -db s.fa -outfmt 22", 255, "Formatting choice is out of range"),
        ("blastp -query q.fa -db s.fa -outfmt 6 -num_alignments 0", 1, "No hits are being saved"),
        ("blastp -query q.fa -db s.fa -outfmt tabular", 1, "'tabular' is not a valid output format"),
        ("blastp -query q.fa -outfmt 6", 1, "Either a BLAST database or subject"),
        ("blastp -subject - -outfmt 6", 1, "cannot both come from standard input"),
        ("blastp -query no.fa -db s.fa -outfmt 6", 1, "'no.fa' is not accessible: No such file"),
        ("blastp -query bad.fa -db s.fa -outfmt 6", 1, "BLAST query error: bad.fa, line 2"),
        ("blastp -query q.fa -db nosuch -outfmt 6", 2, "protein database [nosuch]"),
        ("blastp -query q.fa -subject empty.fa -outfmt 6", 3, "BLAST engine error"),
        (f"{SEARCH} -gapopen 3", 1, "supported values are"),
        (f"{SEARCH} -query_loc 9-5", 3, "query_loc 9-5 is not a range"),
        (f"{SEARCH} -subject_loc 9", 3, "-subject_loc '9': expected a range"),
        (f"{SEARCH} -query_loc 500-600", 3, "no query in q.fa has any letters to search"),
    ],
)
def test_a_failure_is_one_line_and_spares_the_old_report(cyblast, command, code, message):
    for name, text in {"bad.fa": ">q\n??????\n", "empty.fa": "", "old.tsv": "precious"}.items():
        Path(name).write_text(text)
    outcome = cyblast(f"{command} -out old.tsv")
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (code, "", 1)
    assert message in outcome.err
    assert Path("old.tsv").read_text() == "precious"


def test_an_empty_query_file_is_a_warning(cyblast):
    Path("q.fa").write_text("\n")
    assert cyblast(SEARCH) == (0, "", "Warning: [blastp] Query is Empty!\n")


def test_a_closed_standard_input_is_named(cyblast, monkeypatch):
    monkeypatch.setattr(sys, "stdin", None)
    assert "standard input, but it is closed" in cyblast("blastp -db s.fa -outfmt 6").err


def test_more_threads_than_processors_are_reduced(cyblast, monkeypatch):
    monkeypatch.setattr(job, "processor_count", lambda: 2)
    code, out, err = cyblast(f"{SEARCH} -num_threads 100000")
    assert (code, out) == (0, ROW)
    assert "reduced to 2" in err


def test_a_fault_of_cyblast_itself_is_named(cyblast, monkeypatch):
    monkeypatch.setattr(job, "Search", lambda *arguments, **keywords: 1 / 0)
    code, _, err = cyblast(SEARCH)
    assert code == 255
    assert "failed unexpectedly with ZeroDivisionError" in err


@pytest.mark.usefixtures("cyblast")
def test_a_closed_pipe_is_silent():
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as closed:
        run = subprocess.run([*CYBLAST, *SEARCH.split()], stdout=closed, stderr=subprocess.PIPE)
    assert (run.returncode, run.stderr) == (141, b"")


def test_only_a_terminal_gets_the_hint_about_primers(cyblast, monkeypatch):
    Path("q.fa").write_text(f">primer\n{GENE[:20]}\n")
    Path("s.fa").write_text(f">gene\n{GENE}\n")
    command = "blastn -query q.fa -subject s.fa -outfmt 6"
    assert cyblast(command) == (0, "", "")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert "blastn-short" in cyblast(command).err
