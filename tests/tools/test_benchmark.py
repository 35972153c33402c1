"""The benchmark's verdicts, on shell scripts that stand in for both programs."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from support.examples import ROOT


def benchmark(blastp, cyblast):
    scripts = {"blastp": f'[ "$1" = -version ] && echo "blastp: 2.12.0+" || {blastp}', "cyblast": cyblast}
    for name, script in scripts.items():
        Path(name).write_text(f"#!/bin/sh\n{script}\n")
        Path(name).chmod(0o755)
    environment = {**os.environ, "PATH": f"{Path.cwd()}{os.pathsep}{os.environ['PATH']}"}
    command = [sys.executable, ROOT / "tools/benchmark.py", ".", "--repeat", "2", "one-query"]
    return subprocess.run(command, env=environment, capture_output=True, text=True)


@pytest.mark.parametrize(("ours", "verdict"), [("echo $CYBLAST_RELEASE", "identical"), ("echo other", "DIFFERENT")])
def test_outputs_are_compared_with_cyblast_as_the_same_release(ours, verdict):
    row = benchmark("echo 2.12", ours).stdout.splitlines()[-1].split()
    assert (row[0], row[-3], row[-2]) == ("one-query", verdict, "4.0x")


def test_a_program_that_fails_is_not_measured():
    run = benchmark("true", "exit 2")
    assert run.returncode == 1
    assert "failed in .: cyblast blastp -query protein.fa" in run.stderr
