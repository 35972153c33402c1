from libc.stdint cimport uint8_t
from libcpp.vector cimport vector

from cyblast.core.hits.hsp cimport Hsp, Step


cdef void reduce_gaps(const uint8_t* query, const uint8_t* subject, Hsp* hsp, vector[Step]& steps) noexcept nogil
cdef str path_as_text(const Hsp& hsp, const vector[Step]& steps)
