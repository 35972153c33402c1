"""What can go wrong with a user's options and files."""

from collections.abc import Callable

Warn = Callable[[str], None]  # receives the plain text of each warning


class BlastError(Exception):
    """The base of all errors that cyblast raises for bad input."""


class OptionError(BlastError, ValueError):
    """An option, or a combination of options, cannot be used."""


class PatternError(OptionError):
    """A pattern is malformed, or too large."""


class SequenceError(BlastError, ValueError):
    """Query or subject sequences cannot be read."""


class PssmError(SequenceError):
    """A PSSM, or the multiple alignment for one, is malformed or cannot be used."""


class DatabaseError(BlastError):
    """A BLAST database is missing, of the wrong kind or damaged."""


class SearchError(BlastError):
    """The input was read, but leaves nothing to search."""


class ClusterError(BlastError):
    """A cluster cannot be reached, or could not finish the search."""


class MissingExtraError(BlastError, ImportError):
    """A feature needs a library that is not installed."""


class BlastWarning(UserWarning):
    """Something in the input was skipped or changed, and the search went on."""
