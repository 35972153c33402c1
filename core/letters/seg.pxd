cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t
from libcpp.vector cimport vector

from cyblast.core.letters.alphabet cimport ALPHABET_SIZE
from cyblast.core.sequence cimport Range

cdef enum:
    MAX_UNUSUAL = 2  # letters other than the 20 amino acids that a window may hold


cdef struct EntropyLimit:
    double bits
    # By the number of unusual letters: a window whose weight is under `doubtful` has more entropy than `bits`, and
    # one whose weight is over `certain` has less. The last entries are out of reach.
    int64_t doubtful[MAX_UNUSUAL + 2]
    int64_t certain[MAX_UNUSUAL + 2]


cdef struct SegTables:
    int32_t window
    EntropyLimit low
    EntropyLimit high
    uint8_t slots[ALPHABET_SIZE]  # where each letter is counted
    vector[int64_t] weight_steps
    vector[double] log_factorials


@cython.final
cdef class SegMasker:
    cdef SegTables tables

    cdef int find(self, const uint8_t* letters, int32_t length, vector[Range]& masks) except -1 nogil
