"""Lets Ctrl-C, or the failure of another thread, into a loop that runs without the GIL."""

from libc.stdint cimport int64_t, uint32_t
from posix.time cimport CLOCK_MONOTONIC, clock_gettime, timespec

cdef enum:
    BEATS_PER_LOOK = 32  # at the clock, which costs about as much as a short extension's first row
    MILLISECONDS_APART = 50


cdef struct Pulse:  # all zero to begin with
    uint32_t beats
    int64_t due  # in milliseconds


cdef inline int beat(Pulse* pulse) except -1 nogil:
    """Call this for each step of about a microsecond to a few milliseconds. It raises if the work is to stop."""
    pulse.beats += 1
    return 0 if pulse.beats % BEATS_PER_LOOK else check_in_if_due(pulse)


cdef inline int check_in_if_due(Pulse* pulse) except -1 nogil:
    cdef timespec clock
    clock_gettime(CLOCK_MONOTONIC, &clock)
    cdef int64_t now = <int64_t> clock.tv_sec * 1000 + clock.tv_nsec // 1000000
    if now >= pulse.due:
        if pulse.due:
            check_in_now()
        pulse.due = now + MILLISECONDS_APART
    return 0


cdef inline int check_in_now() except -1 with gil:
    """A function of its own: with such a block inside, the caller would take the GIL each time that it returned."""
    from cyblast.core.division.work import check_in
    check_in()
    return 0
