from libc.stdint cimport int32_t, int64_t

from cyblast.core.stats.scoring cimport NucleotideScoring


cdef int64_t most_gap_letters(NucleotideScoring scoring, int32_t query_length, int32_t drop) noexcept nogil
