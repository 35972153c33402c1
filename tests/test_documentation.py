"""The examples in the documentation run, and print what they say."""

import doctest
import importlib
import re
from pathlib import Path

import pytest

from cases.common import transcript
from cyblast.api.options import AnyOptions
from cyblast.api.reports.tabular import FIELDS
from cyblast.apps.commands import COMMANDS, NOT_BUILT
from cyblast.apps.flags import PROGRAMS
from support.command import run_cyblast
from support.examples import ROOT

DOCTEST_FLAGS = doctest.ELLIPSIS


def containing(text, *patterns):
    paths = (path for pattern in patterns for path in sorted(ROOT.glob(pattern)))
    return [str(path.relative_to(ROOT)) for path in paths if text in path.read_text()]


@pytest.fixture(autouse=True)
def beside_the_examples():
    """As in the checkout, which is spared the files that an example writes."""
    Path("examples").symlink_to(ROOT / "examples")


@pytest.mark.parametrize("page", containing("\n>>> ", "README.md", "docs/*.md"))
def test_python_sessions(page):
    text = re.sub("```.*", "", (ROOT / page).read_text())
    session = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=DOCTEST_FLAGS).run(session)
    assert attempted and not failed


@pytest.mark.parametrize("source", containing(" >>> ", "api/**/*.py", "apps/*.py", "core/**/*.py"))
def test_docstrings(source):
    name = source.removesuffix(".py").removesuffix("/__init__").replace("/", ".")
    failed, attempted = doctest.testmod(importlib.import_module(f"cyblast.{name}"), optionflags=DOCTEST_FLAGS)
    assert attempted and not failed


@pytest.mark.parametrize("page", containing("\n$ cyblast ", "README.md", "docs/*.md"))
def test_shell_sessions(page, capfd, tmp_path):
    """In what a command prints, "..." stands for any text. Blanks at the ends of lines do not count."""
    text = (ROOT / page).read_text().replace("\\\n", "")
    for command, shown in re.findall(r"^\$ cyblast (.*)\n((?:(?!\$ |```).*\n)*)", text, re.MULTILINE):
        code, out, err = run_cyblast(command, capfd)
        expected, printed = (re.sub(r" +\n", "\n", transcript("", each, tmp_path)) for each in (shown, err + out))
        assert code == 0, err
        assert doctest.OutputChecker().check_output(expected, printed, DOCTEST_FLAGS), f"{command}\n{printed}"


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("python-api.md", AnyOptions.__annotations__),
        ("reports.md", FIELDS),
        ("command-line.md", [*COMMANDS, *(f"-{name}" for program in PROGRAMS.values() for name in program.flags)]),
        ("compatibility.md", [*NOT_BUILT, *(f"-{name}" for program in PROGRAMS.values() for name in program.refused)]),
    ],
)
def test_the_reference_is_complete(page, names):
    text = (ROOT / "docs" / page).read_text()
    assert [name for name in names if not re.search(f"`{name}[` ]", text)] == []
