"""From a program's arguments to the values of its flags, with the flags that all programs share dealt with."""

from collections.abc import Sequence
from typing import Any, NoReturn

from cyblast.apps import usage
from cyblast.apps.arguments import parse_arguments, parse_legacy_arguments
from cyblast.apps.failures import Answered
from cyblast.apps.flags import Program
from cyblast.apps.streams import log, print_text


def read_command_line(program: Program, arguments: Sequence[str]) -> dict[str, Any]:
    """The value of each flag that was typed in BLAST+'s syntax, but for those of `flags.INFORMATION`.

    Raises `Answered`, which ends the program with success, after help, a version or a dry run.
    """
    if "-version" in arguments:
        _answer(usage.version(program))
    if "-version-full" in arguments:
        _answer(usage.full_version(program))
    given = parse_arguments(program, arguments)
    if "h" in given:
        _answer(f"{usage.synopsis(program)}\n\nUse -help to see what each flag does.")
    if "help" in given:
        _answer(usage.manual(program))
    if "dryrun" in given:
        raise Answered
    if (path := given.pop("logfile", "-")) != "-":
        log.open(path, inputs=[value for value in given.values() if isinstance(value, str) and value != "-"])
    return given


def read_legacy_command_line(program: Program, arguments: Sequence[str]) -> dict[str, Any]:
    """Likewise for the one-letter flags of legacy BLAST, where no argument or a lone dash asks for help."""
    requests = {"-help", "--help"} if "h" in program.flags else {"-h", "-help", "--help"}
    if requests.intersection(arguments) or list(arguments) in ([], ["-"]):
        _answer(usage.manual(program))
    if {"-version", "--version"}.intersection(arguments):
        _answer(usage.version(program))
    return parse_legacy_arguments(program, arguments)


def _answer(text: str) -> NoReturn:
    print_text(text)
    raise Answered
