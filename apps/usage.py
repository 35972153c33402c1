"""Help and version texts. Pipelines parse the first line of -version and the line after DESCRIPTION."""

import sys
from collections.abc import Iterable, Iterator

from cyblast.api import __version__
from cyblast.api.environment import find_release
from cyblast.apps.flags import OUTPUT, Flag, Program
from cyblast.core.backend import available_backends

WIDTH = 80


def version(program: Program) -> str:
    return f"{program.name}: {find_release().name}+\n Package: cyblast {__version__}, an independent implementation"


def full_version(program: Program) -> str:
    python, backends = sys.version.split()[0], ", ".join(available_backends())
    return f"{version(program)}\n Python: {python}\n Instruction sets: {backends}"


def synopsis(program: Program) -> str:
    # No-break spaces keep a flag and its value on one line.
    items = (_signature(flag) if flag.required else f"[{_signature(flag)}]" for flag in program.flags.values())
    line = " ".join((program.name, *(item.replace(" ", "\xa0") for item in items)))
    usage = _wrapped(line, indent=2, hang=2).replace("\xa0", " ")
    return f"USAGE\n{usage}\n\nDESCRIPTION\n   {program.description} {find_release().name}+"


def short_help(program: Program) -> str:
    return f"{synopsis(program)}\n\nUse -help to see what each flag does."


def manual(program: Program) -> str:
    sections = {title: "\n".join(map(_entry, flags)) for title, flags in program.sections.items()}
    sections.update((title, "\n".join(map(_wrapped, text.splitlines()))) for title, text in _notes(program))
    return "\n\n".join((synopsis(program), *(f" *** {title}\n{text}" for title, text in sections.items())))


ANSWERS = {"version": version, "version-full": full_version, "h": short_help, "help": manual}  # by flag


def _notes(program: Program) -> Iterator[tuple[str, str]]:
    if set(OUTPUT) <= set(program.flags.values()):
        from cyblast.api.reports.tabular import FIELDS, STANDARD_FIELDS

        yield "Fields of tables", f"{' '.join(sorted(FIELDS))}\nThe default, std, is: {' '.join(STANDARD_FIELDS)}"
    yield from program.notes
    if program.refused:
        yield "Not supported, and refused", ", ".join(program.refused)


def _signature(flag: Flag) -> str:
    return f"-{flag.name} <{flag.kind.label}>" if flag.kind.label else f"-{flag.name}"


def _entry(flag: Flag) -> str:
    text = flag.help + _mention("Not with", flag.excludes) + _mention("Needs", flag.requires)
    return f" {_signature(flag)}\n{_wrapped(text)}"


def _mention(heading: str, names: Iterable[str]) -> str:
    listed = " or ".join(f"-{name}" for name in names)
    return listed and f" {heading} {listed}."


def _wrapped(text: str, indent: int = 3, hang: int = 0) -> str:
    from textwrap import fill

    first, rest = " " * indent, " " * (indent + hang)
    return fill(text, WIDTH, initial_indent=first, subsequent_indent=rest, break_on_hyphens=False)
