"""The two syntaxes of flags. In both, each flag comes at most once, and nothing is positional."""

from collections.abc import Container, Sequence
from typing import Any

from cyblast.api.options import LocationError, suggestion
from cyblast.apps.failures import UsageError
from cyblast.apps.flags import Flag, Program
from cyblast.apps.values import BOOLEAN, SWITCH


def parse_arguments(program: Program, arguments: Sequence[str]) -> dict[str, Any]:
    """BLAST+'s: one dash and exact names. Gives each typed flag's value, and ends at a request for help."""
    given: dict[str, Any] = {}
    words = list(reversed(arguments))
    while words and words != ["--"]:
        word = words.pop()
        name, equals, attached = word.removeprefix("-").partition("=")
        flag = find_flag(program, word, name, given)
        if name in ("h", "help"):
            return {name: True}
        if flag.kind is SWITCH and equals and attached.lower() != "true":
            raise UsageError(f"-{name} takes no value")  # BLAST+ would turn it on even for "=false"
        given[name] = parse_value(flag, attached if equals or flag.kind is SWITCH else pop_value(flag, words))
    _check_company(program, given)
    return given


def parse_legacy_arguments(program: Program, arguments: Sequence[str]) -> dict[str, Any]:
    """Flags are one letter, with the value attached or next; a boolean without a value is true."""
    given: dict[str, Any] = {}
    words = list(reversed(arguments))
    while words:
        word = words.pop()
        flag = find_flag(program, word, word[1:2], given)
        is_bare = flag.kind is BOOLEAN and (not words or words[-1].startswith("-"))
        given[flag.name] = parse_value(flag, word[2:] or ("T" if is_bare else pop_value(flag, words)))
    _check_company(program, given)
    return given


def find_flag(program: Program, word: str, name: str, given: Container[str]) -> Flag:
    """The flag called `name`, which the user typed as `word`."""
    if not word.startswith("-"):
        raise UsageError(f"{word!r} belongs to no flag; a value with blanks in it needs quotes")
    if name in given:
        raise UsageError(f"-{name} is given more than once")
    if name in program.refused:
        raise UsageError(f"-{name} is not supported by cyblast {program.name}")
    if name not in (flags := program.flags):
        offer = suggestion("-" + name.lstrip("-"), (f"-{known}" for known in flags))
        raise UsageError(f'Unknown argument: "{name}"{offer}')
    return flags[name]


def pop_value(flag: Flag, words: list[str]) -> str:
    """The next word, whatever it looks like. The words are in reverse order."""
    if not words:
        raise UsageError(f"-{flag.name} needs a value")
    return words.pop()


def parse_value(flag: Flag, text: str) -> Any:
    try:
        return flag.kind.parse(text)
    except ValueError as expected:
        error = LocationError if isinstance(expected, LocationError) else UsageError
        raise error(f"-{flag.name} {text!r}: expected {expected}") from None


def _check_company(program: Program, given: dict[str, Any]) -> None:
    for flag in program.flags.values():
        if flag.name not in given:
            if flag.required:
                raise UsageError(f"-{flag.name} is required. {flag.help}")
            continue
        for other in flag.excludes:
            if other in given:
                raise UsageError(f"-{flag.name} cannot be combined with -{other}")
        for other in flag.requires:
            if other not in given:
                raise UsageError(f"-{flag.name} requires -{other}")
