"""The `cyblast` command."""

import sys
from collections.abc import Sequence

from cyblast.api import __version__
from cyblast.api.options import suggestion
from cyblast.apps import blastplus
from cyblast.apps.failures import CLOSED_PIPE, INTERRUPTED, UNEXPECTED, UsageError, explain
from cyblast.apps.flags import PROGRAMS
from cyblast.apps.streams import print_diagnostic, print_text

HELP = """\
usage: cyblast PROGRAM [FLAGS]

The searches of NCBI BLAST+, with its flags, in an independent implementation.

programs:
  blastp      proteins against proteins
  blastn      nucleotides against nucleotides
  blastx      translated nucleotides against proteins
  tblastn     proteins against translated nucleotides
  tblastx     translated nucleotides against translated nucleotides
  blastall    any of them, with the flags and defaults of legacy BLAST

example:
  cyblast blastp -query proteins.fa -db swissprot -outfmt 6

`cyblast PROGRAM -help` lists a program's flags, and `cyblast --version` prints the version.

environment:
  CYBLAST_RELEASE    the release of BLAST+ to behave as: 2.17 (default) or 2.12
  CYBLAST_SIMD       the instruction set, such as avx2 or scalar (default: the fastest)
  BLASTDB            the folders in which databases are looked for"""

NOT_BUILT = (
    *("psiblast", "deltablast", "rpsblast", "rpstblastn"),
    *("makeblastdb", "blastdbcmd", "blastdb_aliastool", "blast_formatter"),
    *("formatdb", "fastacmd", "bl2seq", "megablast", "blastpgp"),
)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a program and return its exit code."""
    try:
        _dispatch(*(sys.argv[1:] if arguments is None else arguments))
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        return CLOSED_PIPE
    except Exception as error:
        code, message = explain(error)
        if code == UNEXPECTED and sys.flags.dev_mode:
            raise
        print_diagnostic(message)
        return code
    return 0


def _dispatch(command: str = "--help", *arguments: str) -> None:
    if command in PROGRAMS:
        blastplus.run(PROGRAMS[command], arguments)
    elif command == "blastall":
        from cyblast.apps import blastall

        blastall.run(arguments)
    elif command in ("--help", "-help", "-h"):
        print_text(HELP)
    elif command in ("--version", "-version"):
        print_text(f"cyblast {__version__}")
    else:
        available = (*PROGRAMS, "blastall")
        if command in NOT_BUILT:
            raise UsageError(f"{command} is not supported by cyblast, which has {', '.join(available)}")
        raise UsageError(f"{command!r} is not a program{suggestion(command, available) or '; see cyblast --help'}")
