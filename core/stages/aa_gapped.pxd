from libc.stdint cimport int32_t

from cyblast.core.gapalign cimport Pair
from cyblast.core.hits.hsp cimport Hsp


cdef void choose_seed(const Pair* pair, Hsp* hsp, int32_t length) noexcept nogil
