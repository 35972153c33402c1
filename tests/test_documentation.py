"""The examples in the documentation run, and print what they say."""

import doctest
import importlib
import re

import pytest

from cyblast.api.options import AnyOptions
from cyblast.api.reports.tabular import FIELDS
from cyblast.apps.flags import PROGRAMS
from support.command import run_cyblast
from support.examples import ROOT


@pytest.fixture(autouse=True)
def in_the_checkout(monkeypatch):
    monkeypatch.chdir(ROOT)


@pytest.mark.parametrize("page", ["README.md", "docs/python-api.md"])
def test_python_sessions(page):
    text = (ROOT / page).read_text().replace("```", "")
    failed, attempted = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, page, page, 0))
    assert attempted and not failed


@pytest.mark.parametrize("module", ["api.search", "api.reports.tabular", "apps.blastall"])
def test_docstrings(module):
    failed, attempted = doctest.testmod(importlib.import_module(f"cyblast.{module}"))
    assert attempted and not failed


def test_shell_sessions(capfd):
    text = (ROOT / "docs/command-line.md").read_text().replace("\\\n", "")
    sessions = re.findall(r"^\$ cyblast (.*)\n([^$`]*)", text, re.MULTILINE)
    assert sessions
    for command, output in sessions:
        assert run_cyblast(command, capfd) == (0, output, "")


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("python-api.md", AnyOptions.__annotations__),
        ("command-line.md", [*FIELDS, *(f"-{name}" for program in PROGRAMS.values() for name in program.flags)]),
        ("compatibility.md", [f"-{name}" for program in PROGRAMS.values() for name in program.refused]),
    ],
)
def test_the_reference_is_complete(page, names):
    text = (ROOT / "docs" / page).read_text()
    assert [name for name in names if not re.search(f"`{name}[` ]", text)] == []
