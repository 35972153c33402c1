"""The benchmark's verdicts, on shell scripts that stand in for both programs."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks import rivals
from benchmarks.measure import Bench, have_same_output
from support.examples import ROOT


def benchmark(blastp, cyblast, *names):
    scripts = {"blastp": f'[ "$1" = -version ] && echo "blastp: 2.12.0+" || {blastp}', "cyblast": cyblast}
    for name, script in scripts.items():
        Path(name).write_text(f"#!/bin/sh\n{script}\n")
        Path(name).chmod(0o755)
    environment = {**os.environ, "PATH": f"{Path.cwd()}{os.pathsep}{os.environ['PATH']}"}
    command = [sys.executable, ROOT / "tools/benchmark.py", ".", "--repeat", "2", *names]
    return subprocess.run(command, env=environment, capture_output=True, text=True)


def last_row(run):
    return run.stdout.splitlines()[-1].strip("| ").split(" | ")


@pytest.mark.parametrize(("ours", "verdict"), [("echo $CYBLAST_RELEASE", "identical"), ("echo other", "DIFFERENT")])
def test_outputs_are_compared_with_cyblast_as_the_same_release(ours, verdict):
    row = last_row(benchmark("echo 2.12", ours, "one-query"))
    assert (row[0], row[4][:3], row[-1]) == ("`one-query`", "4.0", verdict)


def test_output_that_depends_on_the_threads_fails_their_suite():
    run = benchmark("true", 'echo "$@"', "threads", "reads")
    assert (run.returncode, last_row(run)[-1]) == (1, "DIFFERENT")


def test_a_program_that_fails_is_not_measured():
    run = benchmark("true", "exit 2", "one-query")
    assert run.returncode == 1
    assert "failed in .: cyblast blastp -query protein.fa" in run.stderr


def test_sam_is_compared_without_its_command_line():
    def sam(command, record):
        return Bench(Path(), "").once(["printf", f"@HD\\n@SQ\\n@PG {command}\\n{record}\\n"])

    assert have_same_output(sam("one", "read"), sam("two", "read"))
    assert not have_same_output(sam("one", "read"), sam("one", "other"))


def test_hits_are_pairs_of_accessions():
    rows = [("sp|Q1|A", "P1", 1e-9), ("Q1", "tr|P1|B", 5), ("Q1", "P2", 5)]
    Path("hits").write_text("".join("\t".join([*names, *"0" * 8, str(evalue), "9\n"]) for *names, evalue in rows))
    assert rivals.hits_in(Path("hits")) == {("Q1", "P1"), ("Q1", "P2")}
    assert rivals.hits_in(Path("hits"), 1e-3) == {("Q1", "P1")}
