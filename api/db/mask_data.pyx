"""The masked ranges that a volume stores for each sequence (.pab, .nab)."""

from cyblast.api.errors import DatabaseError

cimport cython

from cyblast.api.db.files cimport WORD_SIZE, word_at
from cyblast.core.sequence cimport merge_ranges


@cython.final
cdef class MaskReader:
    """The ranges of one algorithm.

    A sequence's record is empty, or a count of algorithms and for each its number, a count of ranges and the ranges.
    """

    def __cinit__(self, index, int64_t algorithm):
        self.index, self.data = index.volume.files["aa"], index.volume.files["ab"]
        self.sequences = index.volume.sequences
        self.index.require_size(index.table + (self.sequences + 1) * WORD_SIZE)
        self.starts = self.index.data + <int64_t> index.table
        self.data.require_size(word_at(self.starts, self.sequences))
        self.algorithm = algorithm

    def ranges(self, int32_t oid, int64_t length, bint merged):
        """The masks of a sequence of this length, as 0-based, half-open pairs; ascending and disjoint if merged."""
        cdef vector[Range] masks
        if not 0 <= oid < self.sequences:
            raise IndexError(oid)
        self.read(oid, length, masks)
        if merged:
            merge_ranges(masks)
        return [(mask.start, mask.stop) for mask in masks]

    cdef int read(self, int32_t oid, int64_t length, vector[Range]& masks) except -1:
        """Set the masks of a sequence of this length. They are as stored, so they may overlap."""
        cdef int64_t start = word_at(self.starts, oid), stop = word_at(self.starts, oid + 1)
        if not start <= stop <= self.data.size:
            raise DatabaseError(f"{self.index.path} is damaged: the masks of sequence {oid} lie outside their file")
        cdef const uint8_t* record = self.data.data + start
        cdef int64_t first, word, position = 1, words = (stop - start) // WORD_SIZE
        masks.clear()
        for _ in range(word_at(record, 0) if words else 0):
            first = position + 2
            if first > words or first + 2 * word_at(record, first - 1) > words:
                self.refuse(oid, "are cut short")
            position = first + 2 * word_at(record, first - 1)
            if word_at(record, first - 2) != self.algorithm:
                continue
            for word in range(first, position, 2):
                start, stop = word_at(record, word), word_at(record, word + 1)
                if not start <= stop <= length:
                    self.refuse(oid, f"include {start}-{stop}, which is not a range within {length} letters")
                if start < stop:
                    masks.push_back(Range(start, stop))
        if position < words:
            self.refuse(oid, "do not fill their record")
        return 0

    cdef int refuse(self, int32_t oid, str fault) except -1:
        raise DatabaseError(f"{self.data.path} is damaged: the masks of sequence {oid} {fault}")
