"""Recognising a lack of memory. This imports nothing of cyblast, since that may be what has failed."""

import errno

OUT_OF_MEMORY = 4, "BLAST ran out of memory"  # the exit code and the message

_NO_ROOM_FOR_LIBRARY = (
    "failed to map segment",
    "cannot allocate memory",
    "cannot map zero-fill pages",
    "out of memory",
)


def is_lack_of_memory(error: BaseException | None) -> bool:
    """It may come as a file that cannot be mapped or a module that cannot be loaded, and be the cause of another."""
    while error is not None:
        if isinstance(error, MemoryError) or (isinstance(error, OSError) and error.errno == errno.ENOMEM):
            return True
        if isinstance(error, ImportError) and any(words in str(error).lower() for words in _NO_ROOM_FOR_LIBRARY):
            return True
        if isinstance(error, SystemError) and "without setting an exception" in str(error):  # from Python's compiler
            return True
        error = error.__context__
    return False
