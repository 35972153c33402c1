"""The rules that hold the tree in shape. They are read from the text, so they cover Cython and lazy imports too."""

import re

import pytest

from support.examples import ROOT

LONGEST_FUNCTION = 100  # lines
FORBIDDEN_IMPORTS = {"core": r"cyblast\.(api|apps)|Bio", "api": r"cyblast\.apps", "apps": r"Bio"}

FROM_IMPORT = re.compile(r"^[ \t]*from[ \t]+([\w.]+)[ \t]+c?import[ \t]+(\([^)]*\)|.*)", re.MULTILINE)
PLAIN_IMPORT = re.compile(r"^[ \t]*c?import[ \t]+(.*)", re.MULTILINE)
IMPORT_BY_NAME = re.compile(r"""(?:import_module|__import__|require)\(\s*f?["']([\w.]+)""")
FUNCTION_HEAD = re.compile(r"\s*(async def|def|cpdef|cdef(?! (class|cppclass|extern|struct|enum)\b))\s[^=]*\(")
KERNEL_HEAD = re.compile(r".*\)[\w ]* \{$")


def sources(*folders, suffixes=(".py", ".pyi", ".pyx", ".pxd")):
    return [path for folder in folders for path in sorted((ROOT / folder).rglob("*")) if path.suffix in suffixes]


def imports(text):
    names = {f"{module}.{name}" for module, rest in FROM_IMPORT.findall(text) for name in re.findall(r"\w+|\*", rest)}
    names.update(part.split()[0] for rest in PLAIN_IMPORT.findall(text) for part in rest.split(",") if part.strip())
    return names.union(IMPORT_BY_NAME.findall(text))


def indent(line):
    return len(line) - len(line.lstrip())


def function_lengths(text, head=FUNCTION_HEAD):
    """By first line. A function ends before the next line that is indented no further, unless that closes a bracket."""
    lines = [(number, line) for number, line in enumerate(text.splitlines(), 1) if line.strip()]
    for place, (first, line) in enumerate(lines):
        if head.match(line):
            last = first
            for number, later in lines[place + 1 :]:
                if indent(later) <= indent(line) and later.lstrip()[0] not in ")}":
                    break
                last = number
            yield first, last - first + 1


@pytest.mark.parametrize(
    "line",
    [
        "from cyblast.api.errors import Warn",
        "    from cyblast import (\n        core,\n        api,\n    )",
        "cimport cyblast.api.db.mapped as mapped",
        "from cyblast.api.db.mapped cimport Mapped",
        "    import os, Bio",
        'module = import_module(f"cyblast.apps.{name}")',
    ],
)
def test_every_spelling_of_an_import_is_seen(line):
    assert any(re.match(FORBIDDEN_IMPORTS["core"], name) for name in imports(line))


@pytest.mark.parametrize("layer", FORBIDDEN_IMPORTS)
def test_dependencies_go_one_way_and_core_needs_no_biopython(layer):
    """Relative imports are refused too, since they would hide from this test."""
    forbidden = re.compile(rf"\.|({FORBIDDEN_IMPORTS[layer]})\b")
    found = [(path, name) for path in sources(layer) for name in imports(path.read_text())]
    assert found
    assert [f"{path.relative_to(ROOT)}: {name}" for path, name in found if forbidden.match(name)] == []


def test_functions_are_measured_from_head_to_last_line():
    text = "cdef class A:\n    cdef int f(\n        self,\n    ) nogil:\n\n        return 0\n\n    def g(): pass\n"
    assert list(function_lengths(text)) == [(2, 5), (8, 1)]
    assert list(function_lengths("int f() {\n    return 0;\n}\n\nint x;\n", KERNEL_HEAD)) == [(1, 3)]


@pytest.mark.parametrize(
    ("suffixes", "head"),
    [((".py", ".pyx", ".pxd"), FUNCTION_HEAD), ((".h", ".cpp"), KERNEL_HEAD)],
    ids=["Python", "C++"],
)
def test_no_function_is_long(suffixes, head):
    paths = sources("core", "api", "apps", "tools", "tests", suffixes=suffixes)
    found = [(path, *function) for path in paths for function in function_lengths(path.read_text(), head)]
    assert found
    assert [f"{path.relative_to(ROOT)}:{line}" for path, line, length in found if length > LONGEST_FUNCTION] == []


def test_every_cython_module_has_its_stub_and_every_stub_its_module():
    modules, stubs = (sources("core", "api", "apps", suffixes=[suffix]) for suffix in (".pyx", ".pyi"))
    assert {path.with_suffix("") for path in modules} == {path.with_suffix("") for path in stubs} != set()
