"""Settings of the whole process that suit a search on several threads. A library must leave them to its user."""

import sys
from contextlib import suppress

SWITCH_INTERVAL = 0.0005  # seconds that a thread waits for the GIL between two pieces, while another reads or reports
M_TRIM_THRESHOLD, M_MMAP_THRESHOLD, M_ARENA_MAX = -1, -3, -8  # of glibc's mallopt
LARGE_BLOCK = 2 << 20  # bytes


def tune_for_threads(threads: int) -> None:
    """Left to itself, glibc keeps the freed tables of a batch in the arena of whichever thread built them."""
    sys.setswitchinterval(SWITCH_INTERVAL)
    if sys.platform == "linux":
        with suppress(ImportError, OSError, AttributeError):  # a Python without ctypes, or another C library
            from ctypes import CDLL

            mallopt = CDLL(None).mallopt
            mallopt(M_MMAP_THRESHOLD, LARGE_BLOCK)
            mallopt(M_TRIM_THRESHOLD, 2 * LARGE_BLOCK)
            mallopt(M_ARENA_MAX, threads)  # those that only wait would otherwise get arenas too
