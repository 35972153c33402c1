from cyblast.core.gapalign cimport Pair
from cyblast.core.hits.hsp cimport Hit, Hsp


cdef int add_ungapped_paths(Hit& hit) except -1 nogil
cdef bint replace_seed(const Pair* pair, Hsp* hsp) noexcept nogil
