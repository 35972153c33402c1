"""The `cyblast` command as a process. Python's own start and end would otherwise take longer than a small search."""

import atexit
import gc
import os
import sys

from cyblast.apps.finder import hasten_imports
from cyblast.apps.memory import OUT_OF_MEMORY, is_lack_of_memory

INTERRUPTED = 130  # what a shell reports for a death by SIGINT


def main(arguments: list[str] | None = None) -> int:
    """Run a program and return its exit code. Without arguments, it takes those of the process, which must then end.

    The commands that `cyblast link` has made call this function by name.
    """
    if arguments is not None:
        return _run(arguments)
    codes: list[int] = []
    atexit.register(_leave, codes)  # before any library's handler, and so called after them all
    gc.disable()  # imports leave no garbage; `run_command` starts it again
    hasten_imports()
    codes.append(_run(sys.argv[1:], owns_process=True))
    return codes[0]


def _run(arguments: list[str], *, owns_process: bool = False) -> int:
    try:
        from cyblast.apps.dispatch import exit_code_of

        if owns_process:
            from cyblast.api.db.files import exit_on_failed_read
            from cyblast.apps.interrupts import limit_wait_after_interrupt

            limit_wait_after_interrupt()
            exit_on_failed_read(2, "BLAST Database error: ")
        return exit_code_of(arguments)
    except KeyboardInterrupt:
        return INTERRUPTED
    except Exception as error:
        if not is_lack_of_memory(error):
            raise
        code, message = OUT_OF_MEMORY  # before the modules that report failures could be loaded
        print(message, file=sys.stderr)
        return code


def _leave(codes: list[int]) -> None:
    """End the process without taking it apart object by object. Programs close their own files."""
    if not codes:  # a traceback has been printed
        return
    for stream in filter(None, (sys.stdout, sys.stderr)):
        stream.flush()
    if codes[0] == INTERRUPTED:  # a shell leaves its loop or script only if the signal itself ends the command
        import signal

        signal.signal(signal.SIGINT, signal.SIG_DFL)
        signal.raise_signal(signal.SIGINT)
    os._exit(codes[0])
