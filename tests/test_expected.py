"""Whole commands, against the output of BLAST+ 2.12 that tools/regenerate_expected.py stored."""

import re
from pathlib import Path

import pytest

from cases.common import steps, transcript
from cyblast.apps import job
from cyblast.apps.main import main
from cyblast.core.backend import available_backends
from support.examples import ROOT

TABULAR_SEARCH = re.compile(r"(?!.* && ).* -query .*-outfmt '?6\b")


def runs():
    """A search for a table tests the engine, so it runs with every backend, and on several threads too."""
    for path in sorted((ROOT / "tests/expected").glob("*/*.txt")):
        first, _, expected = path.read_text().partition("\n")
        if not first.startswith("$ "):
            continue  # an input
        case, name = first.removeprefix("$ "), f"{path.parent.name}/{path.stem}"
        if TABULAR_SEARCH.match(case):
            for backend in available_backends():
                yield pytest.param(case, backend, expected, id=f"{name}-{backend}")
            yield pytest.param(f"{case} -num_threads 3", None, expected, id=f"{name}-threads")
        else:
            yield pytest.param(case, None, expected, id=name)


@pytest.mark.parametrize(("case", "backend", "expected"), list(runs()))
def test_the_output_is_that_of_blast_plus(case, backend, expected, capfd, monkeypatch, tmp_path):
    monkeypatch.chdir(ROOT)
    monkeypatch.setenv("CYBLAST_RELEASE", "2.12")
    if backend:
        monkeypatch.setenv("CYBLAST_SIMD", backend)
    monkeypatch.setattr(job, "processor_count", lambda: 3)
    text = ""
    for words in steps(case, tmp_path):
        if words[0] == "cat":
            out, err = "".join(Path(name).read_text() for name in words[1:]), ""
        else:
            code = main(words)
            out, err = capfd.readouterr()
            assert code == 0, err
        text += transcript(err, out, tmp_path)
    assert text.splitlines() == expected.splitlines()
