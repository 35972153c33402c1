"""SeqSrc: where the engine gets its subjects."""

cimport cython
from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport INT32_MAX, int64_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

from cyblast.core.division.pulse cimport Pulse, beat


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
        return self.part(oid, 0, self.length(oid))

    def part(self, int32_t oid, int32_t start, int32_t stop):
        """The codes of a 0-based, half-open part of one subject."""
        if not 0 <= start <= stop <= self.length(oid):
            raise IndexError((start, stop))
        cdef bytes codes = PyBytes_FromStringAndSize(NULL, stop - start)
        self.read(oid, Range(start, stop), codes)
        return codes

    def tally(self, volume_starts=()):
        """The letters, the number, and the shortest and longest length of the subjects that take part.

        Given the first OID of each volume, it guesses as BLAST+ does, whose E-values follow from the guess: that the
        last byte of a packed subject holds as many bases as its OID within the volume leaves when divided by four.
        """
        cdef Sequence sequence
        cdef int64_t length, letters = 0, count = 0, shortest = INT32_MAX, longest = 0
        cdef int32_t oid
        cdef vector[int32_t] starts = volume_starts
        cdef size_t volumes = 0  # that have begun
        cdef Pulse pulse = Pulse(0, 0)
        with nogil:
            for oid in range(self.oid_count):
                beat(&pulse)
                while volumes < starts.size() and starts[volumes] <= oid:
                    volumes += 1
                if self.includes(oid):
                    self.fetch(oid, &sequence)
                    length = sequence.length
                    if sequence.packed and volumes:
                        length += (oid - starts[volumes - 1]) % 4 - length % 4
                    letters += length
                    count += 1
                    shortest, longest = min(shortest, length), max(longest, length)
        return letters, count, min(shortest, longest), longest

    def selection(self):
        """The subjects that take part, as the bitmap of a SelectedSeqSrc."""
        cdef bytearray bitmap = bytearray(self.oid_count // 8 + 1)
        cdef uint8_t* bits = bitmap
        cdef int32_t oid
        cdef Pulse pulse = Pulse(0, 0)
        with nogil:
            for oid in range(self.oid_count):
                beat(&pulse)
                if self.includes(oid):
                    bits[oid >> 3] |= 1 << (oid & 7)
        return bytes(bitmap)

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


@cython.final
cdef class SelectedSeqSrc(SeqSrc):
    """Another source, of whose subjects only those take part that have their bit set, lowest bit first."""

    cdef SeqSrc whole
    cdef vector[uint8_t] bitmap

    def __init__(self, SeqSrc whole not None, bytes bitmap not None):
        if 8 * len(bitmap) < whole.oid_count:
            raise ValueError(f"the bitmap is too short for {whole.oid_count} subjects")
        self.bitmap.resize(len(bitmap))
        memcpy(self.bitmap.data(), <const char*> bitmap, len(bitmap))
        self.whole, self.oid_count = whole, whole.oid_count

    cdef int fetch(self, int32_t oid, Sequence* sequence) except -1 nogil:
        return self.whole.fetch(oid, sequence)

    cdef int read(self, int32_t oid, Range part, uint8_t* codes) except -1 nogil:
        return self.whole.read(oid, part, codes)

    cdef bint includes(self, int32_t oid) noexcept nogil:
        return self.bitmap[oid >> 3] >> (oid & 7) & 1 and self.whole.includes(oid)
