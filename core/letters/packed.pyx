"""Nucleotides at four to a byte, as they are searched: with a random stand-in base for each ambiguous letter."""

cimport cython
from libc.stdint cimport INT32_MAX
from libcpp.algorithm cimport lower_bound

from cyblast.core.letters.alphabet cimport BASE_COUNT, CODE_N, bases_of, packed_base
from cyblast.core.letters.comparison cimport highest
from cyblast.core.letters.random_bases cimport Generator, draw, seeded_generator
from cyblast.core.sequence cimport merge_ranges


cdef enum:
    STRETCH = 256  # letters that are checked for ambiguity at once


@cython.final
cdef class PackedSeqSrc(SeqSrc):
    """Nucleotide subjects in memory, held as a BLAST database would hold them. None may be added during a search."""

    def __cinit__(self, sequences=()):
        self.packed.reserve(1)  # even an empty sequence needs an address to count as packed
        self.extents.push_back(Extent(0, 0, 0, 0))
        for codes in sequences:
            self.append(codes)

    def append(self, bytes codes not None, masks=()):
        """Add a sequence with masks given as 0-based, half-open (start, stop) pairs."""
        cdef vector[Range] ranges
        if len(codes) >= INT32_MAX:
            raise OverflowError(f"a sequence of {len(codes)} letters is too long")
        if highest(codes, len(codes)) > CODE_N:
            raise ValueError("the sequence holds bytes that are not nucleotide codes")
        for start, stop in masks:
            if not 0 <= start < stop <= len(codes):
                raise ValueError(f"mask {start}-{stop} is not a range within {len(codes)} letters")
            ranges.push_back(Range(start, stop))
        self.add(codes, len(codes), ranges)

    cdef int add(self, const uint8_t* codes, int32_t length, vector[Range]& masks) except -1 nogil:
        cdef Extent* extent = &self.extents[self.oid_count]
        extent.length = length
        self.packed.resize(extent.first_byte + (<int64_t> length + 3) // 4)
        cdef uint8_t* packed = self.packed.data() + extent.first_byte
        pack(codes, length, packed)
        find_ambiguities(codes, length, self.ambiguities)
        if <int64_t> self.ambiguities.size() > extent.first_ambiguity:
            draw_stand_ins(
                self.ambiguities.data() + extent.first_ambiguity,
                self.ambiguities.size() - extent.first_ambiguity,
                seeded_generator(length),
                packed,
            )
        merge_ranges(masks)
        self.masks.insert(self.masks.end(), masks.begin(), masks.end())
        self.extents.push_back(Extent(self.packed.size(), self.ambiguities.size(), self.masks.size(), 0))
        self.oid_count += 1
        return 0

    cdef int fetch(self, int32_t oid, Sequence* sequence) except -1 nogil:
        cdef const Extent* extent = &self.extents[oid]
        sequence.letters = sequence.original = NULL
        sequence.packed = self.packed.data() + extent.first_byte
        sequence.length = extent.length
        sequence.masks = self.masks.data() + extent.first_mask
        sequence.mask_count = extent[1].first_mask - extent.first_mask
        return 0

    cdef int read(self, int32_t oid, Range part, uint8_t* codes) except -1 nogil:
        cdef const Extent* extent = &self.extents[oid]
        cdef Ambiguity* end = self.ambiguities.data() + extent[1].first_ambiguity
        cdef Ambiguity* run = lower_bound(self.ambiguities.data() + extent.first_ambiguity, end, part.start, &ends_by)
        unpack(self.packed.data() + extent.first_byte, part, codes)
        while run < end and run.start < part.stop:
            restore(run[0], part, codes)
            run += 1
        return 0


cdef void unpack(const uint8_t* packed, Range part, uint8_t* codes) noexcept nogil:
    """One code a byte, stand-ins included. Reads only the bytes that hold the part."""
    cdef Py_ssize_t index, position = part.start
    cdef uint8_t byte
    while position < part.stop and position % 4:
        codes[position - part.start] = packed_base(packed, position)
        position += 1
    cdef Py_ssize_t whole_bytes = (part.stop - position) // 4
    cdef const uint8_t* source = packed + position // 4
    cdef uint8_t* target = codes + (position - part.start)
    for index in range(whole_bytes):  # the compiler makes a vector loop of this
        byte = source[index]
        target[4 * index] = byte >> 6
        target[4 * index + 1] = byte >> 4 & 3
        target[4 * index + 2] = byte >> 2 & 3
        target[4 * index + 3] = byte & 3
    for index in range(position + 4 * whole_bytes, part.stop):
        codes[index - part.start] = packed_base(packed, index)


cdef void pack(const uint8_t* codes, Py_ssize_t length, uint8_t* packed) noexcept nogil:
    """Fill zeroed bytes. Ambiguous letters get an arbitrary base."""
    cdef Py_ssize_t index
    cdef const uint8_t* four
    for index in range(length // 4):
        four = codes + 4 * index
        packed[index] = (four[0] & 3) << 6 | (four[1] & 3) << 4 | (four[2] & 3) << 2 | four[3] & 3
    for index in range(length - length % 4, length):
        set_base(packed, index, codes[index] & 3)


cdef inline void set_base(uint8_t* packed, size_t position, uint8_t base) noexcept nogil:
    packed[position // 4] ^= (packed_base(packed, position) ^ base) << (6 - 2 * (position % 4))


cdef int find_ambiguities(const uint8_t* codes, Py_ssize_t length, vector[Ambiguity]& runs) except -1 nogil:
    cdef Py_ssize_t start, stretch_end, position = 0
    while position < length:
        stretch_end = min(position + STRETCH, length)
        if highest(codes + position, stretch_end - position) < BASE_COUNT:
            position = stretch_end
        while position < stretch_end:
            start = position
            position += 1
            if codes[start] >= BASE_COUNT:
                while position < length and codes[position] == codes[start]:
                    position += 1
                runs.push_back(Ambiguity(start, position, codes[start]))
    return 0


cdef void draw_stand_ins(const Ambiguity* runs, size_t count, Generator generator, uint8_t* packed) noexcept nogil:
    """As makeblastdb does: from left to right, each letter takes one draw among the bases that it allows."""
    cdef uint8_t[BASE_COUNT] allowed
    cdef uint8_t base
    cdef unsigned choices
    cdef Py_ssize_t position
    for run in runs[:count]:
        choices = 0
        for base in range(BASE_COUNT):
            allowed[choices] = base
            choices += bases_of(run.code) >> base & 1
        for position in range(run.start, run.stop):
            set_base(packed, position, allowed[draw(&generator) % choices])


cdef bint ends_by(const Ambiguity& run, int32_t position) noexcept nogil:
    return run.stop <= position


def view(SeqSrc source not None, int32_t oid, int32_t start, int32_t stop):
    """A part of a subject of any packed source: its codes with stand-ins, and its true codes."""
    cdef Sequence sequence
    if not 0 <= start <= stop <= source.length(oid):
        raise IndexError((start, stop))
    source.fetch(oid, &sequence)
    if not sequence.packed:
        raise TypeError("the source is not packed")
    searched, true = bytearray(stop - start), bytearray(stop - start)
    unpack(sequence.packed, Range(start, stop), searched)
    source.read(oid, Range(start, stop), true)
    return bytes(searched), bytes(true)


def masks_of(SeqSrc source not None, int32_t oid):
    """The masks of a subject of any source."""
    cdef Sequence sequence
    if not 0 <= oid < source.oid_count:
        raise IndexError(oid)
    source.fetch(oid, &sequence)
    return [(mask.start, mask.stop) for mask in sequence.masks[:sequence.mask_count]]
