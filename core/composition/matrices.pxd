cimport cython
from libc.stdint cimport int32_t, uint8_t

from cyblast.core.composition.dual_solver cimport DualSolver
from cyblast.core.composition.real_scores cimport RealScores
from cyblast.core.letters.alphabet cimport STANDARD_COUNT
from cyblast.core.stats.scoring cimport ScoreMatrix, ScoringSystem

cdef enum:
    SCALE = 32  # composition-based scores are in 1/32 raw units

cdef enum:  # how a matrix was made, numbered as in BLAST+'s reports
    RESCALED = 1
    ADJUSTED = 2


cdef struct Composition:
    int32_t counts[STANDARD_COUNT]  # in the order of ScoringSystem.joint
    int32_t total  # standard letters
    int32_t length  # all letters on this side of the window; only the choice in mode 2 reads it


cdef Composition count_composition(const uint8_t* letters, int32_t length) noexcept nogil


@cython.final
cdef class MatrixAdjuster:
    cdef ScoringSystem scoring
    cdef int mode
    cdef DualSolver dual_solver  # None to use the reference iteration alone
    cdef readonly double ideal_lambda  # per scaled unit
    cdef RealScores start_scores  # ln(frequency ratio) / ideal_lambda
    cdef ScoreMatrix start  # the same, rounded
    cdef int32_t lowest_start_score

    # Both totals must be positive. Fills the whole matrix, and returns RESCALED or ADJUSTED.
    cdef int adjust(self, const Composition* query, const Composition* subject, ScoreMatrix* matrix) except -1 nogil
