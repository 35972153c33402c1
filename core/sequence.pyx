"""SequenceBlk: encoded sequences laid end to end, with a sentinel on both sides of each."""

cimport cython
from libc.stdint cimport INT32_MAX
from libcpp.algorithm cimport sort
from libcpp.utility cimport move

from cyblast.core.letters.alphabet cimport CODE_O, CODE_X
from cyblast.core.letters.comparison cimport highest

from cyblast.core.letters.alphabet import PROTEIN_ALPHABET


@cython.final
cdef class SequenceBlk:
    """Sequences as letter codes, each with its masked ranges."""

    def __cinit__(self, sequences=(), Alphabet alphabet not None=PROTEIN_ALPHABET):
        self.alphabet = alphabet
        self.letters.push_back(self.alphabet.sentinel)
        self.starts.push_back(1)
        self.first_masks.push_back(0)
        for codes in sequences:
            self.append(codes)

    def __len__(self):
        return self.count()

    def __getitem__(self, int32_t index):
        """The codes of one sequence, as they were given."""
        if not 0 <= index < self.count():
            raise IndexError(index)
        cdef Sequence sequence = self.get(index)
        return sequence.original[:sequence.length]

    def lengths(self):
        cdef int32_t index
        return [self.get(index).length for index in range(self.count())]

    def append(self, bytes codes not None, masks=()):
        """Add a sequence with masks given as 0-based, half-open (start, stop) pairs."""
        cdef vector[Range] ranges
        if len(codes) >= INT32_MAX:
            raise OverflowError(f"a sequence of {len(codes)} letters is too long")
        if highest(codes, len(codes)) >= len(self.alphabet.letters):
            raise ValueError("the sequence holds bytes that are not letter codes")
        for start, stop in masks:
            if not 0 <= start < stop <= len(codes):
                raise ValueError(f"mask {start}-{stop} is not a range within {len(codes)} letters")
            ranges.push_back(Range(start, stop))
        self.add(codes, len(codes), move(ranges))

    def replace_pyrrolysine(self):
        """Score O as X, as BLAST+ does in queries and in subject files."""
        cdef size_t position
        for position in range(self.letters.size()):
            if self.letters[position] == CODE_O:
                self.keep_original()
                self.letters[position] = CODE_X

    def harden_masks(self):
        """Score masked letters as X, or as N."""
        cdef int64_t index, mask, position
        for index in range(self.count()):
            for mask in range(self.first_masks[index], self.first_masks[index + 1]):
                self.keep_original()
                for position in range(self.masks[mask].start, self.masks[mask].stop):
                    self.letters[self.starts[index] + position] = self.alphabet.unknown

    def scored(self, int32_t index):
        """The codes of one sequence as they are scored, and its masks."""
        length = len(self[index])
        cdef Sequence sequence = self.get(index)
        return sequence.letters[:length], [(mask.start, mask.stop) for mask in sequence.masks[:sequence.mask_count]]

    cdef int add(self, const uint8_t* letters, int32_t length, vector[Range] masks) except -1 nogil:
        """Callers `move` the masks, since a copy made for the call could not raise MemoryError."""
        self.letters.insert(self.letters.end(), letters, letters + length)
        self.letters.push_back(self.alphabet.sentinel)
        if not self.original.empty():
            self.original.insert(self.original.end(), letters, letters + length)
            self.original.push_back(self.alphabet.sentinel)
        self.starts.push_back(self.letters.size())
        merge_ranges(masks)
        self.masks.insert(self.masks.end(), masks.begin(), masks.end())
        self.first_masks.push_back(self.masks.size())
        return 0

    cdef int keep_original(self) except -1 nogil:
        if self.original.empty():
            self.original.assign(self.letters.begin(), self.letters.end())
        return 0

    cdef Sequence get(self, int32_t index) noexcept nogil:
        cdef Sequence sequence
        cdef int64_t start = self.starts[index]
        sequence.letters = self.letters.data() + start
        sequence.original = sequence.letters if self.original.empty() else self.original.data() + start
        sequence.packed = NULL
        sequence.length = self.starts[index + 1] - start - 1
        sequence.masks = self.masks.data() + self.first_masks[index]
        sequence.mask_count = self.first_masks[index + 1] - self.first_masks[index]
        return sequence


cdef int part_of(const Sequence* sequence, Range part, vector[Range]& masks, Sequence* view) except -1 nogil:
    """View a part of a sequence as a sequence of its own, with its masks kept in `masks`.

    A part of a packed sequence must start at a multiple of four.
    """
    cdef const Range* mask = first_mask_past(sequence, part.start)
    masks.clear()
    while mask < sequence.masks + sequence.mask_count and mask.start < part.stop:
        masks.push_back(Range(max(mask.start, part.start) - part.start, min(mask.stop, part.stop) - part.start))
        mask += 1
    view[0] = sequence[0]
    if sequence.packed:
        view.packed += part.start // 4
    else:
        view.letters += part.start
        view.original += part.start
    view.length, view.masks, view.mask_count = part.stop - part.start, masks.data(), masks.size()
    return 0


cdef const Range* first_mask_past(const Sequence* sequence, int32_t position) noexcept nogil:
    """The first mask that holds the position or lies beyond it, or else the end of the masks."""
    cdef int32_t middle, low = 0, high = sequence.mask_count
    while low < high:
        middle = low + (high - low) // 2
        if sequence.masks[middle].stop <= position:
            low = middle + 1
        else:
            high = middle
    return sequence.masks + low


cdef bint starts_before(const Range& a, const Range& b) noexcept nogil:
    return a.start < b.start


cdef void merge_ranges(vector[Range]& ranges) noexcept nogil:
    """Sort the ranges, and unite those that overlap or touch."""
    cdef size_t index, kept = 0
    sort(ranges.begin(), ranges.end(), &starts_before)
    for index in range(ranges.size()):
        if kept and ranges[index].start <= ranges[kept - 1].stop:
            ranges[kept - 1].stop = max(ranges[kept - 1].stop, ranges[index].stop)
        else:
            ranges[kept] = ranges[index]
            kept += 1
    ranges.erase(ranges.begin() + kept, ranges.end())
