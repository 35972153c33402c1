"""From the arguments of the `cyblast` command to a program, and from its failures to exit codes."""

import os
import sys
from collections.abc import Sequence

from cyblast.api import __version__
from cyblast.api.options import suggestion
from cyblast.apps.commands import COMMANDS, NOT_BUILT, SECTIONS, run_command
from cyblast.apps.failures import CLOSED_PIPE, UNEXPECTED, Answered, Failure, UsageError, explain
from cyblast.apps.streams import log, print_diagnostic, print_text

HELP = """\
usage: cyblast PROGRAM [FLAGS]

The programs of NCBI BLAST+, with its flags, in an independent implementation.

{programs}

example:
  cyblast blastp -query proteins.fa -db swissprot -outfmt 6

`cyblast PROGRAM -help` lists a program's flags, and `cyblast --version` prints the version.

environment:
  CYBLAST_RELEASE    the release of BLAST+ to behave as: 2.17 (default) or 2.12
  CYBLAST_SIMD       the instruction set, such as avx2 or scalar (default: the fastest)
  BLASTDB            the folders in which databases are looked for"""


def exit_code_of(arguments: Sequence[str]) -> int:
    """Run a program, and tell the user of any failure."""
    try:
        _dispatch(*arguments)
    except Answered:
        pass
    except BrokenPipeError:
        return CLOSED_PIPE
    except Exception as error:
        code, message = explain(error)
        if code == UNEXPECTED and not isinstance(error, Failure) and _shows_tracebacks():
            raise
        print_diagnostic(message)
        return code
    finally:
        log.close()
    return 0


def _dispatch(command: str = "--help", *arguments: str) -> None:
    if command in COMMANDS:
        run_command(command, arguments)
    elif command in ("--help", "-help", "-h"):
        print_text(HELP.format(programs="\n\n".join(map(_listing, SECTIONS))))
    elif command in ("--version", "-version"):
        print_text(f"cyblast {__version__}")
    elif command in NOT_BUILT:
        raise UsageError(f"{command} is not supported by cyblast; see cyblast --help for the programs that are")
    else:
        raise UsageError(f"{command!r} is not a program{suggestion(command, COMMANDS) or '; see cyblast --help'}")


def _shows_tracebacks() -> bool:
    """The commands that `cyblast link` makes have Python itself ignore the variable."""
    return bool(sys.flags.dev_mode or os.environ.get("PYTHONDEVMODE"))


def _listing(title: str) -> str:
    return f"{title}:" + "".join(f"\n  {name:<19}{summary}" for name, summary in SECTIONS[title].items())
