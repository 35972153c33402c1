"""How each kind of failure is told to the user, with BLAST+'s exit codes."""

import errno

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
from cyblast.apps.memory import OUT_OF_MEMORY, is_lack_of_memory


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


CLOSED_PIPE = 141  # what a shell reports for a death by SIGPIPE
UNEXPECTED = 255

_FULL_DISK = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def explain(error: Exception) -> tuple[int, str]:
    """The exit code and the message."""
    if is_lack_of_memory(error):
        return OUT_OF_MEMORY
    if isinstance(error, Failure):
        return error.code, str(error)
    if isinstance(error, OSError) and error.errno in _FULL_DISK:
        error = OutputError(f"{error.filename}: {error.strerror}" if error.filename else error.strerror)
    for kind, (code, heading) in _failures().items():
        if isinstance(error, kind):
            return code, f"{heading}: {error}"
    if isinstance(error, OSError):
        subject = "A file" if error.filename is None else f"File {error.filename!r}"
        return 1, f"Command line argument error: {subject} is not accessible: {error.strerror or error}"
    return UNEXPECTED, f"Error: cyblast failed unexpectedly with {error!r}; set PYTHONDEVMODE=1 to see where"


def _failures() -> dict[type[Exception], tuple[int, str]]:
    """The first that fits applies."""
    from cyblast.api.scoring.nucleotides import UntabulatedError

    return {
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
