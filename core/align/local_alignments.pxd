cimport cython
from libc.stdint cimport int32_t, uint8_t
from libcpp.map cimport map
from libcpp.vector cimport vector

from cyblast.core.align.local_scores cimport LocalScorer
from cyblast.core.division.pulse cimport Pulse
from cyblast.core.hits.hsp cimport Hsp, Step
from cyblast.core.sequence cimport Range


cdef struct Band:  # the cells of one column that a search for a path has visited
    int32_t first_row
    size_t first_move


cdef struct Cell:
    int32_t score
    int32_t gap  # the score with a subject letter against a gap


cdef struct Sweep:  # how far that search has come
    Range live  # rows of the latest column
    int32_t best
    int32_t drop
    int32_t goal
    bint arrived  # in the last live row


@cython.final
cdef class LocalAligner:
    cdef LocalScorer scorer
    cdef const uint8_t* query
    cdef const uint8_t* subject
    cdef int32_t columns
    cdef map[int32_t, vector[int32_t]] used  # the rows that alignments have paired with each column
    cdef int32_t block_size
    cdef vector[int32_t] block_scores
    cdef vector[uint8_t] checkpoints  # the scorer's state before each block
    cdef vector[Cell] cells
    cdef vector[int32_t] pair_scores
    cdef vector[uint8_t] moves
    cdef vector[Band] bands
    cdef Pulse pulse

    cdef int start(self, const uint8_t* query, int32_t rows, const uint8_t* subject, int32_t columns) except -1 nogil
    cdef int next(self, int32_t least_score, Hsp* hsp, vector[Step]& steps) except -1 nogil
    cdef size_t best_block(self) noexcept nogil
    cdef int score_blocks(self, Range changed) except -1 nogil
    cdef int32_t score_block(self, size_t block, int32_t goal, int32_t* stop) except -1 nogil
    cdef uint8_t* checkpoint(self, size_t block) noexcept nogil
    cdef int find_start(self, Hsp* hsp, int32_t drop) except -1 nogil
    cdef int fill_column(self, Sweep* sweep, int32_t diagonal) except -1 nogil
    cdef int set_pair_scores(self, const Hsp* hsp, int32_t column, Range rows) except -1 nogil
    cdef int follow_moves(self, Hsp* hsp, vector[Step]& steps) except -1 nogil
