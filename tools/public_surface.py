"""Print all that cyblast promises by name: the Python API, the flags, the environment and the exit codes.

A test compares this with tests/public_surface.txt. A released line may gain words, but never loses or changes one.
After an addition: python tools/public_surface.py > tests/public_surface.txt
"""

import dataclasses
import errno
import inspect
import re
from collections.abc import Iterable, Iterator
from importlib import import_module
from pathlib import Path
from textwrap import fill
from types import ModuleType
from typing import Any, is_typeddict

from cyblast import api
from cyblast.api import statistics
from cyblast.api.results.writing import ReportKeywords
from cyblast.apps import failures, link
from cyblast.apps.commands import COMMANDS
from cyblast.apps.flags import PROGRAMS, Program
from cyblast.apps.main import INTERRUPTED

ROOT = Path(__file__).resolve().parents[1]
MADE_BY_USERS = ("Database", "Parameters", "Pattern")  # the constructors of the other classes are no promise
PROTOCOLS = ("array", "contains", "enter", "eq", "getitem", "iter", "len", "next", "reduce", "str")


def listing() -> str:
    sections = {
        "cyblast.api": [*names_of(api), entry("keywords of reports", ReportKeywords.__annotations__)],
        "cyblast.api.statistics": names_of(statistics),
        "commands": map(flags_of, COMMANDS),
        "environment": variables(),
        "exit codes": exit_codes(),
    }
    return "\n".join(f"[{title}]\n" + "".join(f"{line}\n" for line in lines) for title, lines in sections.items())


def entry(head: str, words: Iterable[str]) -> str:
    return fill(f"{head}: {' '.join(sorted(words))}", 120, subsequent_indent="    ", break_on_hyphens=False)


def names_of(module: ModuleType) -> Iterator[str]:
    for name in sorted(module.__all__):
        value = getattr(module, name)
        if is_typeddict(value):
            yield entry(name, value.__annotations__)
        elif isinstance(value, type):
            yield from members_of(value)
        else:
            yield name + signature_of(value)


def signature_of(function: Any) -> str:
    """Without annotations, whose text differs between versions of Python; but **options names its TypedDict."""
    parameters = []
    for parameter in inspect.signature(function).parameters.values():
        keywords = re.search(r"Unpack\[(\w+)\]", str(parameter.annotation))
        if parameter.name != "self":
            name = keywords[1] if keywords else parameter.name
            parameters.append(parameter.replace(name=name, annotation=parameter.empty))
    return str(inspect.Signature(parameters))


def members_of(kind: type) -> Iterator[str]:
    bases = [base.__name__ for base in kind.__mro__[1:-1] if base.__name__ in api.__all__ or is_built_in(base)]
    yield f"class {kind.__name__}" + (f"({', '.join(bases)})" if bases else "")
    if kind.__name__ in MADE_BY_USERS:
        yield f"    {kind.__name__}{signature_of(kind)}"
    names = {*vars(kind), *(each.name for each in dataclasses.fields(kind))} if is_dataclass(kind) else {*vars(kind)}
    names.update(re.findall(r"self\.(\w+)(?=(?:, self\.\w+)* = )", inspect.getsource(kind)))
    for name in sorted(names):
        if not name.startswith("_") or name.strip("_") in PROTOCOLS:
            is_method = inspect.isroutine(member := getattr(kind, name, None)) and hasattr(member, "__code__")
            yield f"    {name}{signature_of(member) if is_method and name[0] != '_' else ''}"


def is_built_in(kind: type) -> bool:
    return kind.__module__ == "builtins" and kind is not BaseException


def is_dataclass(kind: type) -> bool:
    return hasattr(kind, "__dataclass_fields__")


def flags_of(command: str) -> str:
    if command == "link":
        return entry(command, re.findall(r"^  (-\w+)", link.HELP, re.MULTILINE))
    flags = program_of(command).flags.values()
    return entry(command, (f"-{flag.name}" + (flag.kind.label and f"=<{flag.kind.label}>") for flag in flags))


def program_of(command: str) -> Program:
    candidates = PROGRAMS if command in PROGRAMS else vars(import_module(f"cyblast.apps.{command}"))
    return next(each for each in candidates.values() if isinstance(each, Program) and each.name == command)


def variables() -> list[str]:
    paths = (path for folder in ("core", "api", "apps") for path in (ROOT / folder).rglob("*.py*"))
    texts = (path.read_text() for path in paths if path.suffix in (".py", ".pyx"))
    return sorted(
        {name for text in texts for name in re.findall(r'(?:environ\.get\(|environ\[|getenv\()"(\w+)"', text)}
    )


def exit_codes() -> Iterator[str]:
    kinds = [getattr(api, name) for name in sorted(api.__all__) if name.endswith("Error") and name != "BlastError"]
    errors = {kind.__name__: kind() for kind in (*kinds, failures.UsageError, failures.OutputError, MemoryError)}
    errors["a missing file"], errors["a full disk"] = OSError(errno.ENOENT, ""), OSError(errno.ENOSPC, "")
    errors["anything else"] = Exception()
    codes = [(failures.explain(error)[0], cause) for cause, error in errors.items()]
    for code, cause in sorted([*codes, (INTERRUPTED, "Ctrl-C"), (failures.CLOSED_PIPE, "a closed pipe")]):
        yield f"{code} {cause}"


if __name__ == "__main__":
    print(listing(), end="")
