"""The random comparison's draws, and its verdicts on shell scripts that stand in for both programs."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import random_cases
from cyblast.api.options import LIST_OPTIONS
from cyblast.api.reports.tabular import FIELDS
from cyblast.apps.flags import PROGRAMS
from random_comparison import Outcome, Run, verdict
from random_sequences import real_sequences
from support.examples import ROOT

# The tool sets the number of threads by itself, and the others do not reach a report.
NOT_DRAWN = {"h", "help", "version", "out", "num_threads", "mt_mode", "num_descriptions", "use_index"}
NOT_DRAWN |= {"version-full", "dryrun", "logfile", "import_search_strategy", "export_search_strategy"}
NOT_DRAWN |= {"frame_shift_penalty", "smith_waterman", "calibrate", "calibration", "html"}  # cyblast's own
NOT_DRAWN |= {"scheduler", "split_by"}  # they need a cluster
NOT_DRAWN |= {*LIST_OPTIONS, "no_taxid_expansion", "in_pssm"}  # they need files that a draw does not make


def draws(program, seeds):
    real = real_sequences(ROOT / "examples", random_cases.PROGRAMS[program].ancestry)
    return [random_cases.draw_case(program, seed, real, ["scalar"]) for seed in seeds]


def compare(blastp, cyblast, *arguments):
    scripts = {
        "blastp": f'[ "$1" = -version ] && echo "blastp: 2.12.0+" && exit; {blastp}',
        "cyblast": cyblast,
        "makeblastdb": "true",
        "convert2blastmask": "true",
    }
    for name, script in scripts.items():
        Path(name).write_text(f"#!/bin/sh\n{script}\n")
        Path(name).chmod(0o755)
    environment = {**os.environ, "PATH": f"{Path.cwd()}{os.pathsep}{os.environ['PATH']}"}
    command = [sys.executable, ROOT / "tools/random_comparison.py", "--program=blastp", "--draws=1", "--keep=kept"]
    run = subprocess.run([*command, *arguments], env=environment, capture_output=True, text=True)
    return run, environment


@pytest.mark.parametrize("program", PROGRAMS)
def test_every_flag_can_be_drawn(program):
    texts = [text for _, texts in random_cases.PROGRAMS[program].choices for text in texts]
    drawn = {flag[1:] for flag in random_cases.parse_flags(" ".join(texts).split())}
    assert drawn | NOT_DRAWN | {"outfmt"} == PROGRAMS[program].flags.keys() | NOT_DRAWN


def test_every_field_can_be_drawn():
    assert sorted(random_cases.FIELDS.split()) == sorted(FIELDS)


@pytest.mark.parametrize("program", PROGRAMS)
def test_a_seed_decides_its_draw(program):
    first, again, other = draws(program, [1, 1, 2])
    assert first == again != other


def test_negative_numbers_are_values_and_later_flags_win():
    words = ["-penalty", "-3", "-ungapped", "-penalty", "-5", "-no_greedy"]
    assert random_cases.parse_flags(words) == {"-penalty": "-5", "-ungapped": None, "-no_greedy": None}


@pytest.mark.parametrize(
    ("theirs", "ours", "expected"),
    [
        ("echo 2.12", "echo $CYBLAST_RELEASE", "identical"),
        ("exit 1", "exit 1", "refused by both"),
        ("kill -SEGV $$", "echo hit", "BLAST+ crashes"),
        ("kill -XCPU $$", "echo hit", "BLAST+ takes too long"),
        ("echo hit", "echo other", "DIFFERENT"),
        ("echo warning >&2", "true", "DIFFERENT"),
        ("true", "exit 1", "DIFFERENT"),
        ("kill -SEGV $$", "kill -SEGV $$", "DIFFERENT"),
    ],
)
def test_verdicts(theirs, ours, expected):
    seed = next(seed for seed, case in enumerate(draws("blastp", range(20))) if "-subject" in case.flags)
    run, _ = compare(theirs, ours, f"--seed={seed}")
    assert f"1 blastp: {expected}" in run.stdout
    assert run.returncode == (expected == "DIFFERENT")


def test_a_difference_is_shrunk_and_can_be_repeated():
    seed = next(seed for seed, case in enumerate(draws("blastp", range(20))) if len(case.files["subjects"]) > 3)
    _, environment = compare("grep -c '>' subjects.fa", "echo 0", "--shrink", f"--seed={seed}")
    repeated = subprocess.run(["sh", f"kept/blastp-{seed}/repeat.sh"], env=environment, capture_output=True, text=True)
    assert repeated.stdout == "1c1\n< 1\n---\n> 0\n"


@pytest.mark.parametrize(
    ("flags", "length", "our_end", "explained"),
    [
        ("-template_type coding", 4000, "50 4AT-T4", True),
        ("-template_type coding", 4000, "51 4AT-T4", False),
        ("-template_type coding", 3000, "50 4AT-T4", False),
        ("-task dc-megablast", 4000, "50 4AT-T4", False),
    ],
)
def test_a_moved_gap_is_explained_only_where_diagonals_are_forgotten(flags, length, our_end, explained):
    case = random_cases.Case(
        "blastn", random_cases.parse_flags(flags.split()), {"queries": [("q", "A" * length)], "subjects": []}, (), 1, ""
    )
    runs = (Run(0, ["\t".join(["field"] * 12 + end.split())], []) for end in ("50 3-T1AT4", our_end))
    assert (verdict(Outcome(case, *runs)) != "DIFFERENT") == explained


@pytest.mark.parametrize(
    ("program", "other", "explained"),
    [
        ("tblastx", "147 b 36", True),
        ("tblastx", "148 b 36", False),
        ("tblastx", "147 b 39", False),
        ("blastp", "147 b 36", False),
    ],
)
def test_another_order_is_explained_only_among_linked_sets_with_one_evalue(program, other, explained):
    lines = ["\t".join(["field"] * 10 + end.split()) for end in ("147 a 39", other)]
    case = random_cases.Case(program, {}, {"queries": [], "subjects": []}, (), 1, "")
    assert (verdict(Outcome(case, Run(0, lines, []), Run(0, lines[::-1], []))) != "DIFFERENT") == explained
