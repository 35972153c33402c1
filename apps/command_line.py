"""From a program's arguments to the values of its flags, with the flags that all programs share dealt with."""

from collections.abc import Sequence
from typing import Any, NoReturn

from cyblast.api.overwrites import protect_inputs
from cyblast.apps.arguments import parse_arguments, parse_legacy_arguments
from cyblast.apps.failures import Answered
from cyblast.apps.flags import Program
from cyblast.apps.streams import log, print_text


def read_command_line(program: Program, arguments: Sequence[str]) -> dict[str, Any]:
    """The value of each flag that was typed in BLAST+'s syntax, but for those of `flags.INFORMATION`.

    Raises `Answered`, which ends the program with success, after help, a version or a dry run.
    """
    if "-version" in arguments:
        _answer(program, "version")
    if "-version-full" in arguments:
        _answer(program, "version-full")
    given = parse_arguments(program, arguments)
    if "h" in given:
        _answer(program, "h")
    if "help" in given:
        _answer(program, "help")
    if "dryrun" in given:
        raise Answered
    if (path := given.pop("logfile", "-")) != "-":
        _open_log(path, given)
    return given


def read_legacy_command_line(program: Program, arguments: Sequence[str]) -> dict[str, Any]:
    """Likewise for the one-letter flags of legacy BLAST, where no argument or a lone dash asks for help."""
    requests = {"-help", "--help"} if "h" in program.flags else {"-h", "-help", "--help"}
    if requests.intersection(arguments) or list(arguments) in ([], ["-"]):
        _answer(program, "help")
    if {"-version", "--version"}.intersection(arguments):
        _answer(program, "version")
    return parse_legacy_arguments(program, arguments)


def _open_log(path: str, given: dict[str, Any]) -> None:
    """Any value may name a file, and those of -db and -in may name several."""
    values = [value for value in given.values() if isinstance(value, str) and value != "-"]
    words = [word for value in values for word in value.replace(",", " ").split()]
    stdin = [] if given.get("query", given.get("in", "-")) != "-" else ["-"]
    protect_inputs(path, [*values, *words, *stdin], [given.get("db"), given.get("filtering_db")])
    log.open(path)


def _answer(program: Program, request: str) -> NoReturn:
    from cyblast.apps.usage import ANSWERS

    print_text(ANSWERS[request](program))
    raise Answered
