cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.string cimport memset
from libcpp.vector cimport vector

from cyblast.core.seqsrc cimport SeqSrc
from cyblast.core.sequence cimport Range, Sequence


cdef struct Ambiguity:  # a run of one ambiguous letter
    int32_t start
    int32_t stop
    uint8_t code


cdef struct Extent:  # a sequence's length, and where its data begin
    int64_t first_byte
    int64_t first_ambiguity
    int64_t first_mask
    int32_t length


@cython.final
cdef class PackedSeqSrc(SeqSrc):
    cdef vector[uint8_t] packed
    cdef vector[Ambiguity] ambiguities
    cdef vector[Range] masks
    cdef vector[Extent] extents  # one more than there are sequences

    cdef int add(self, const uint8_t* codes, int32_t length, vector[Range]& masks) except -1 nogil


cdef void unpack(const uint8_t* packed, Range part, uint8_t* codes) noexcept nogil


cdef inline void restore(Ambiguity run, Range part, uint8_t* codes) noexcept nogil:
    """Write the true letter over those of a run's stand-ins that lie in an unpacked part."""
    cdef int32_t start = max(run.start, part.start), stop = min(run.stop, part.stop)
    if start < stop:
        memset(codes + (start - part.start), run.code, stop - start)
