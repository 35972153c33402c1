from libc.stdint cimport int32_t, int64_t

from cyblast.core.hsp cimport Hsp
from cyblast.core.scoring cimport NucleotideScoring
from cyblast.core.sequence cimport Range


cdef int64_t most_gap_letters(NucleotideScoring scoring, int32_t query_length, int32_t drop) noexcept nogil
cdef Range diagonal_stretch(
    int64_t diagonal, int32_t query_length, int32_t subject_length, int64_t margin
) noexcept nogil
