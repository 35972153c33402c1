"""The examples of the manual and of the docstrings print what they say, and what the manual names exists."""

import doctest
import importlib
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from cases.common import transcript
from cyblast.api.option_types import AnyOptions
from cyblast.api.reports.tabular import FIELDS
from cyblast.apps.commands import COMMANDS, NOT_BUILT
from cyblast.apps.flags import PROGRAMS
from support.command import run_cyblast
from support.examples import ROOT
from support.manual import PAGES, anchors, blocks, commands, links, prose, text_of

SESSIONS = ("console", "pycon")  # the languages of the blocks that are run
# How each other block begins, and why it is not run.
NOT_RUN = {
    "tools/install": "builds the package, as CI does before the tests",
    "tools/test\n": "runs these tests",
    ". .venv/bin/activate": "builds the package and lints it",
    "apt-get install g++-aarch64": "needs a cross compiler and an emulator",
    "tools/check_packages.py": "builds the package three times",
    "tools/benchmark.py": "needs BLAST+",
    "tools/random_comparison.py": "needs BLAST+",
    "dask scheduler": "takes a fixed port; tests/api/cluster does the same on free ones",
    "from dask_jobqueue": "needs SLURM",
    "command = NcbiblastnCommandline": "needs BLAST+ and an old Biopython",
    "blastp(queries, database": "is a signature",
}
SOURCE_FOLDERS = ("core", "api", "apps", "tests", "tools")
PATH = re.compile(rf"(?<![\w/.-])(?:{'|'.join(SOURCE_FOLDERS)}|docs|examples|\.ci)/[\w/.*-]*(?<!\.)")
SOURCE_NAME = re.compile(r"`([\w/]+\.(?:py|pyx|pxd|h|cpp))`")


def all_blocks():
    return [block for page in PAGES for block in blocks(page)]


def modules_with_examples():
    paths = sorted(path for folder in ("api", "apps", "core") for path in (ROOT / folder).rglob("*.py"))
    return [str(path.relative_to(ROOT)) for path in paths if " >>> " in path.read_text(encoding="utf-8")]


@pytest.fixture
def beside_the_examples():
    """As in the checkout, which is spared the files that an example writes."""
    Path("examples").symlink_to(ROOT / "examples")


def run_python(block, names):
    session = doctest.DocTestParser().get_doctest(block.text, names, block.page, block.page, block.line)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(session, clear_globs=False)
    assert attempted and not failed
    names.update(session.globs)


def run_shell(block, capfd):
    """In what a command prints, "..." stands for any text. Blanks at the ends of lines do not count."""
    for command, shown in commands(block.text):
        if command.startswith("cyblast ") and not {"|", ">", "<", "&&"}.intersection(shlex.split(command)):
            code, out, err = run_cyblast(command.removeprefix("cyblast "), capfd)  # saves starting Python
        else:
            code = subprocess.run(["bash", "-o", "pipefail", "-c", command]).returncode
            out, err = capfd.readouterr()
        expected, printed = (re.sub(r" +\n", "\n", transcript("", each, Path.cwd())) for each in (shown, err + out))
        assert code == 0, f"{command}\n{err}"
        assert doctest.OutputChecker().check_output(expected, printed, doctest.ELLIPSIS), f"{command}\n{printed}"


@pytest.mark.usefixtures("beside_the_examples")
@pytest.mark.parametrize("page", sorted({block.page for block in all_blocks() if block.language in SESSIONS}))
def test_the_sessions_of_a_page(page, capfd, monkeypatch):
    monkeypatch.setenv("PATH", os.path.dirname(sys.executable), prepend=os.pathsep)
    names = {}
    for block in blocks(page):
        if block.language == "pycon":
            run_python(block, names)
        elif block.language == "console":
            run_shell(block, capfd)


def test_every_other_block_has_a_reason_not_to_run():
    others = [block for block in all_blocks() if block.language not in SESSIONS]
    assert [block for block in others if not block.text.lstrip().startswith(tuple(NOT_RUN))] == []
    assert [start for start in NOT_RUN if not any(block.text.lstrip().startswith(start) for block in others)] == []


def test_the_tools_have_the_flags_that_are_shown():
    calls = [call for page in PAGES for call in re.findall(r"(tools/\w+(?:\.py)?) ([^`\n#]*)", text_of(page))]
    flags = {(tool, flag) for tool, arguments in calls for flag in re.findall(r"(?<!\S)--[a-z-]+", arguments)}
    assert flags
    assert [(tool, flag) for tool, flag in flags if flag != "--help" and flag not in text_of(tool)] == []


@pytest.mark.usefixtures("beside_the_examples")
@pytest.mark.parametrize("source", modules_with_examples())
def test_docstrings(source):
    name = source.removesuffix(".py").removesuffix("/__init__").replace("/", ".")
    failed, attempted = doctest.testmod(importlib.import_module(f"cyblast.{name}"), optionflags=doctest.ELLIPSIS)
    assert attempted and not failed


def leads_somewhere(page, link):
    name, _, anchor = link.partition("#")
    target = Path(page).parent / name if name else page
    return (ROOT / target).exists() and (not anchor or anchor in anchors(target))


def test_links_resolve():
    assert [(page, link) for page in PAGES for link in links(page) if not leads_somewhere(page, link)] == []


def test_the_readme_links_to_every_page():
    assert set(PAGES) - {link.partition("#")[0] for link in links("README.md")} == {"README.md"}


def test_paths_exist():
    paths = [(page, path) for page in PAGES for path in PATH.findall(text_of(page))]
    assert paths
    assert [(page, path) for page, path in paths if not any(ROOT.glob(path.rstrip("/")))] == []


def test_source_files_exist():
    """They may be named without their folders."""
    sources = [*ROOT.glob("*.py"), *(path for folder in SOURCE_FOLDERS for path in (ROOT / folder).rglob("*.*"))]
    listing = "".join(f"{path}\n" for path in sources)
    names = [(page, name) for page in PAGES for name in SOURCE_NAME.findall(prose(page))]
    assert names
    assert [(page, name) for page, name in names if f"/{name}\n" not in listing] == []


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
    text = text_of(f"docs/{page}")
    assert [name for name in names if not re.search(f"`{name}[` ]", text)] == []
