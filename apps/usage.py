"""Help and version texts. Pipelines parse the first line of -version and the line after DESCRIPTION."""

from collections.abc import Iterable

from cyblast.api import __version__
from cyblast.api.reports.tabular import FIELDS, STANDARD_FIELDS
from cyblast.api.settings import find_release
from cyblast.apps.flags import Flag, Program

WIDTH = 80


def version(program: Program) -> str:
    return f"{program.name}: {find_release().name}+\n Package: cyblast {__version__}, an independent implementation"


def synopsis(program: Program) -> str:
    # No-break spaces keep a flag and its value on one line.
    items = (f"[{_signature(flag)}]".replace(" ", "\xa0") for flag in program.flags.values())
    usage = _wrapped(" ".join((program.name, *items)), indent=2, hang=2).replace("\xa0", " ")
    return f"USAGE\n{usage}\n\nDESCRIPTION\n   {program.description} {find_release().name}+"


def manual(program: Program) -> str:
    sections = {title: "\n".join(map(_entry, flags)) for title, flags in program.sections.items()}
    if "outfmt" in program.flags:
        standard = _wrapped(f"The default, std, is: {' '.join(STANDARD_FIELDS)}")
        sections["Fields of -outfmt 6"] = f"{_wrapped(' '.join(sorted(FIELDS)))}\n{standard}"
    sections["Not supported, and refused"] = _wrapped(", ".join(program.refused))
    return "\n\n".join((synopsis(program), *(f" *** {title}\n{text}" for title, text in sections.items())))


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
