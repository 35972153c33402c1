from libc.stdint cimport int32_t, int64_t

from cyblast.core.blast_stat cimport FiniteSizeBlk
from cyblast.core.hits.hsp cimport Hit
from cyblast.core.query_info cimport Context, QueryInfo
from cyblast.core.stats.scoring cimport ScoringSystem


cdef class Parameters:
    cdef readonly object options
    cdef readonly ScoringSystem scoring
    cdef readonly object size
    cdef readonly double gapped_lambda  # what turns bits into raw scores
    cdef readonly int32_t gapped_drop  # raw scores, like the final drop
    cdef readonly int32_t final_drop
    cdef readonly double preliminary_evalue  # the limit before the traceback
    cdef readonly int32_t preliminary_hitlist_size
    cdef double evalue_limit
    cdef bint corrects_for_size
    cdef FiniteSizeBlk correction
    cdef int64_t database_letters
    cdef int32_t shortest_subject
    cdef bint gapped

    cdef int set_ungapped_block(self, Context* context) except -1
    cdef int set_statistics(self, Context* context) except -1
    cdef int set_cutoffs(self, QueryInfo queries, Context* context) except -1
    cdef int32_t preliminary_length(self, int32_t subject_length) noexcept nogil
    cdef double evalue(self, const Context* context, double score, int32_t subject_length) noexcept nogil
    cdef int set_evalues(self, QueryInfo queries, Hit& hit, int32_t scale, int32_t length, bint final) except -1 nogil
    cdef int keep_significant(self, QueryInfo queries, Hit& hit, int32_t scale, int32_t length) except -1 nogil


cdef int32_t raw_score(double score) noexcept nogil
