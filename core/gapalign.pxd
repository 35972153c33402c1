cimport cython
from libc.stdint cimport int32_t, uint8_t
from libcpp.vector cimport vector

from cyblast.core.align.kernel_buffers cimport KernelBuffers
from cyblast.core.backend cimport Kernels, XdropResult, XdropTask
from cyblast.core.hits.hsp cimport Hsp, Step
from cyblast.core.profiles.profile cimport Profile, ScoreRows, score_rows
from cyblast.core.query_info cimport Context
from cyblast.core.sequence cimport Range, Sequence
from cyblast.core.stats.scoring cimport GapCosts, ScoreMatrix, ScoringSystem


cdef struct Pair:  # two sequences, and how to score them against each other
    const ScoreMatrix* matrix
    GapCosts gaps
    const uint8_t* query
    int32_t query_length
    const uint8_t* subject
    int32_t subject_length
    const Profile* profile  # if not NULL, it scores the query in place of the matrix


@cython.final
cdef class GapAligner:
    cdef const Kernels* kernels
    cdef bint narrows
    cdef KernelBuffers buffers
    cdef vector[uint8_t] plain_moves
    cdef const uint8_t* moves  # of the latest traced extension

    cdef int score(self, const Pair* pair, int32_t drop, bint restricted, Hsp* hsp) except -1 nogil
    cdef int align(self, const Pair* pair, int32_t drop, Hsp* hsp, vector[Step]& steps) except -1 nogil
    cdef int align_from_start(self, const Pair* pair, int32_t drop, Hsp* hsp, vector[Step]& steps) except -1 nogil
    cdef int extend(self, XdropTask task, XdropResult* result) except -1 nogil
    cdef XdropTask outward(
        self, const Pair* pair, int32_t drop, int32_t query, int32_t subject, int direction
    ) noexcept nogil


cdef int add_moves(vector[Step]& steps, Range* path, const uint8_t* move, int32_t count, int step) except -1 nogil
cdef void remove_end_gaps(
    Hsp* hsp, const Step* steps, GapCosts gaps, int32_t query_unit, int32_t subject_unit
) noexcept nogil
cdef int32_t best_window(const Pair* pair, int32_t query, int32_t subject, int32_t length) noexcept nogil
cdef int32_t ungapped_score(const Pair* pair, int32_t query, int32_t subject, int32_t length) noexcept nogil

cdef enum:
    SEED_WINDOW = 11  # gapped extension starts within the best stretch of this many pairs
    # In a subject this long, each side of an alignment may use only so many more subject letters than query letters.
    LONG_SUBJECT = 90000
    MAX_GAP_LETTERS = 3000


cdef inline Pair pair_of(ScoringSystem scoring, const Sequence* query, const Sequence* subject) noexcept nogil:
    return Pair(&scoring.matrix, scoring.gaps, query.letters, query.length, subject.letters, subject.length, NULL)


cdef inline Pair context_pair(ScoringSystem scoring, const Context* context, const Sequence* subject) noexcept nogil:
    cdef Pair pair = pair_of(scoring, &context.sequence, subject)
    pair.profile = context.profile
    return pair


cdef inline ScoreRows rows_of(const Pair* pair, Py_ssize_t origin) noexcept nogil:
    """The scores of the query's positions, counted from `origin`."""
    return score_rows(pair.matrix, pair.query, pair.profile, origin)


cdef inline int32_t highest_score(const Pair* pair) noexcept nogil:
    return pair.profile.highest if pair.profile else pair.matrix.highest
