"""Whole searches, against the output of BLAST+ 2.12 that tools/regenerate_expected.py stored."""

import pytest

from cyblast.apps import job
from cyblast.core.backend import available_backends
from support.command import run_cyblast
from support.examples import ROOT

CASES = sorted((ROOT / "tests/expected").glob("*.txt"))


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("backend", available_backends())
@pytest.mark.parametrize("case", CASES, ids=lambda path: path.stem)
def test_the_output_is_that_of_blast_plus(case, backend, threads, capfd, monkeypatch):
    command, *lines = case.read_text().splitlines()
    monkeypatch.chdir(ROOT)
    monkeypatch.setenv("CYBLAST_RELEASE", "2.12")
    monkeypatch.setenv("CYBLAST_SIMD", backend)
    monkeypatch.setattr(job, "processor_count", lambda: threads)
    code, out, err = run_cyblast(f"{command.removeprefix('$ ')} -num_threads {threads}", capfd)
    assert [f"! {line}" for line in err.splitlines()] + out.splitlines() == lines
    assert code == 0
