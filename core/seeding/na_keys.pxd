cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

cdef enum:
    SPARE_KEYS = 24  # `make` may write this many keys beyond those asked for


@cython.final
cdef class KeyMaker:
    cdef readonly int32_t span  # letters that a key depends on
    cdef readonly int32_t bits
    cdef readonly bint hashes  # so that equal keys do not prove a match
    cdef int32_t per_position  # keys: two for a pair of templates, else one
    cdef uint64_t multiplier
    cdef vector[uint32_t] shares  # templates only: [byte][its value][position in the first byte][template]

    cdef const uint32_t* make(
        self, const uint8_t* bases, int32_t start, int32_t stride, int32_t count, uint32_t* room
    ) noexcept nogil
