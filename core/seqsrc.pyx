"""SeqSrc: where the engine gets its subjects."""

from libc.string cimport memcpy


cdef class SeqSrc:
    """Subjects numbered 0 .. oid_count - 1, which any number of threads may read at once."""

    cdef int fetch(self, int32_t oid, Sequence* sequence) except -1 nogil:
        """View one subject. Its codes must all be valid, and stay in place for as long as the source lives."""
        raise NotImplementedError

    cdef int read(self, int32_t oid, Range part, uint8_t* codes) except -1 nogil:
        """Copy the true codes of a part of one subject. A source of packed sequences must override this."""
        cdef Sequence sequence
        self.fetch(oid, &sequence)
        memcpy(codes, sequence.original + part.start, part.stop - part.start)
        return 0

    cdef bint includes(self, int32_t oid) noexcept nogil:
        """Whether the subject takes part in searches."""
        return True

    def length(self, int32_t oid):
        cdef Sequence sequence
        if not 0 <= oid < self.oid_count:
            raise IndexError(oid)
        self.fetch(oid, &sequence)
        return sequence.length

    def __getitem__(self, int32_t oid):
        """The codes of one subject."""
        codes = bytearray(self.length(oid))
        self.read(oid, Range(0, len(codes)), codes)
        return bytes(codes)

    def __contains__(self, int32_t oid):
        return 0 <= oid < self.oid_count and self.includes(oid)


cdef class MemorySeqSrc(SeqSrc):
    """The sequences of a SequenceBlk, which must not change afterwards."""

    def __init__(self, SequenceBlk block not None):
        self.block = block
        self.oid_count = block.count()

    cdef int fetch(self, int32_t oid, Sequence* sequence) except -1 nogil:
        sequence[0] = self.block.get(oid)
        return 0
