"""One strand of a translated query or subject, for alignments that change frame. Positions are bases along it."""

cimport cython
from libc.stdlib cimport abs


@cython.final
cdef class Strand:
    """One for each thread."""

    def __init__(self, QueryInfo queries not None, FrameReader frames=None):
        self.queries, self.frames, self.is_query = queries, frames, queries.is_translated()
        if frames is None and not self.is_query:
            raise ValueError("frame shifts need translated queries or subjects")

    cdef int32_t turn_to(self, const Hsp* hsp, int32_t oid, int32_t subject_length) noexcept nogil:
        """Become the strand of an HSP, and return the base at which its frame starts."""
        cdef int frame = hsp.query_frame if self.is_query else hsp.subject_frame
        self.sign, self.first_context = 1 if frame > 0 else -1, hsp.context - hsp.context % 3
        self.index = self.queries.contexts[hsp.context].query if self.is_query else oid
        self.length = self.queries.contexts[hsp.context].query_length if self.is_query else subject_length
        return abs(frame) - 1

    cdef const uint8_t* in_frame(self, int32_t base, int32_t count) except NULL nogil:
        """The residues of so many codons from a base on. They last until the next call."""
        if self.frames is not None:
            return self.frames.read(self.index, self.sign * (base % 3 + 1), Range(base // 3, base // 3 + count))
        return self.queries.contexts[self.first_context + base % 3].sequence.letters + base // 3

    cdef int interleave(self, Range starts, vector[uint8_t]& residues) except -1 nogil:
        """Append the residue of the codon that starts at each of these bases."""
        cdef Py_ssize_t offset, k, count, first = residues.size(), size = starts.stop - starts.start
        cdef const uint8_t* frame
        residues.resize(first + size)
        for offset in range(min(size, 3)):
            count = (size - offset + 2) // 3
            frame = self.in_frame(starts.start + offset, count)
            for k in range(count):
                residues[first + offset + 3 * k] = frame[k]
        return 0
