from libc.stdint cimport int32_t
from libcpp.vector cimport vector

from cyblast.core.aa_ungapped cimport LONG_AGO, Diagonal, LastHit
from cyblast.core.hits.hsp cimport Segment
from cyblast.core.seeding.words cimport QueryWords

cdef enum:
    AMPLE_SCORE = 1 << 29  # a walk to the right that starts with this can end only at a wall


cdef struct Replay:  # how far one diagonal has been taken
    LastHit last
    int32_t next_word
    int32_t settled  # every segment that holds a cell before this one has been found


cdef int replay_through(
    QueryWords words, const Diagonal* diagonal, Replay* replay, int32_t cell, vector[Segment]& segments
) except -1 nogil


cdef inline Replay new_replay(const Diagonal* diagonal) noexcept nogil:
    return Replay(LastHit(LONG_AGO, True), diagonal.cells.start, diagonal.cells.start)
