"""SeqSrc: where the engine gets its subjects."""


cdef class SeqSrc:
    """Subjects numbered 0 .. oid_count - 1, which any number of threads may read at once."""

    cdef int fetch(self, int32_t oid, Sequence* sequence) except -1 nogil:
        """View one subject. Its codes must all be valid, and stay in place for as long as the source lives."""
        raise NotImplementedError

    cdef bint includes(self, int32_t oid) noexcept nogil:
        """Whether the subject takes part in searches."""
        return True

    def __getitem__(self, int32_t oid):
        """The codes of one subject."""
        cdef Sequence sequence
        if not 0 <= oid < self.oid_count:
            raise IndexError(oid)
        self.fetch(oid, &sequence)
        return sequence.original[:sequence.length]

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
