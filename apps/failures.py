"""How each kind of failure is told to the user, with BLAST+'s exit codes."""

from cyblast.api.errors import (
    BlastError,
    ClusterError,
    DatabaseError,
    MissingExtraError,
    OptionError,
    SearchError,
    SequenceError,
)
from cyblast.api.options import LocationError
from cyblast.api.scoring.nucleotides import UntabulatedError


class UsageError(BlastError):
    """The command line is malformed, or asks for something that cyblast lacks."""


class Failure(BlastError):
    """One that a program words in its own way."""

    def __init__(self, code: int, message: str) -> None:
        super().__init__(message)
        self.code = code


class Answered(Exception):
    """The command line asked for help or the like, and has had it."""


class OutputError(BlastError):
    """The report could not be written."""


INTERRUPTED = 130  # what a shell reports for a death by SIGINT
CLOSED_PIPE = 141  # likewise for SIGPIPE
UNEXPECTED = 255

_FAILURES: dict[type[Exception], tuple[int, str]] = {  # the first that fits applies
    UsageError: (1, "Error"),
    LocationError: (3, "BLAST engine error"),
    UntabulatedError: (3, "BLAST engine error"),
    OptionError: (1, "BLAST query/options error"),
    SequenceError: (1, "BLAST query error"),
    DatabaseError: (2, "BLAST Database error"),
    SearchError: (3, "BLAST engine error"),
    MissingExtraError: (1, "Error"),
    ClusterError: (5, "Cluster error"),
    OutputError: (6, "BLAST failed to write output"),
}


def explain(error: Exception) -> tuple[int, str]:
    """The exit code and the message."""
    if isinstance(error, Failure):
        return error.code, str(error)
    for kind, (code, heading) in _FAILURES.items():
        if isinstance(error, kind):
            return code, f"{heading}: {error}"
    if isinstance(error, MemoryError):
        return 4, "BLAST ran out of memory"
    if isinstance(error, OSError):
        subject = "A file" if error.filename is None else f"File {error.filename!r}"
        return 1, f"Command line argument error: {subject} is not accessible: {error.strerror or error}"
    return UNEXPECTED, f"Error: cyblast failed unexpectedly with {error!r}; set PYTHONDEVMODE=1 to see where"
