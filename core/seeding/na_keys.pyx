"""The keys under which nucleotide words are filed and looked up."""

cimport cython
from libc.string cimport memcpy

from cyblast.core.seeding.na_bits cimport PADDING, load_word, padded_bases

cdef enum:
    TEMPLATE_BYTES = 6  # hold the longest template, wherever in the first it starts

cdef uint64_t SCRAMBLER = 0x9E3779B97F4A7C15  # 2 ** 64 over the golden ratio


@cython.final
cdef class KeyMaker:
    """Keys of `span` consecutive letters (at most 16), hashed if they need more than `bits`, or keys by templates.

    Templates are read at every position. The keys of the second of a pair follow all those of the first.
    """

    def __init__(self, int32_t span, int32_t bits, templates=()):
        self.span, self.per_position = span, max(len(templates), 1)
        if templates:
            self.bits = 2 * templates[0].count("1") + len(templates) - 1
            tabulate_shares(templates, self.shares)
        else:
            self.bits, self.hashes = min(bits, 2 * span), bits < 2 * span
            self.multiplier = SCRAMBLER >> 38 - self.bits << 6 if self.hashes else <uint64_t> 1 << 32

    def keys(self, bytes codes not None, int32_t start, int32_t stride):
        """The keys of the words at `start`, `start + stride` and so on."""
        cdef vector[uint8_t] bases = padded_bases(codes)
        cdef int32_t count = len(range(start, len(codes) - self.span + 1, stride))
        cdef vector[uint32_t] room = vector[uint32_t](count * self.per_position + SPARE_KEYS)
        cdef const uint32_t* keys = self.make(&bases[PADDING], start, stride, count, room.data())
        return [key for key in keys[:count * self.per_position]]

    cdef const uint32_t* make(
        self, const uint8_t* bases, int32_t start, int32_t stride, int32_t count, uint32_t* room
    ) noexcept nogil:
        """Write the keys of `count` positions into the room, and return the first."""
        cdef int32_t first, groups = (start % 4 + count + 3) // 4
        if self.shares.empty() and stride == 1 and not self.hashes:
            dense_keys((1 << self.bits) - 1, bases + start // 4, groups, room)
        elif self.shares.empty():
            for first in range(4):
                contiguous_keys(self, bases, start + first * stride, stride, (count - first + 3) // 4, room + first)
            return room
        elif self.per_position == 1:
            template_keys(self.shares.data(), 4, bases + start // 4, groups, room)
        else:
            template_keys(self.shares.data(), 8, bases + start // 4, groups, room)
        return room + start % 4 * self.per_position


cdef inline void contiguous_keys(
    KeyMaker maker, const uint8_t* bases, Py_ssize_t start, Py_ssize_t stride, Py_ssize_t count, uint32_t* keys
) noexcept nogil:
    """Every fourth key. Those words all lie alike in their bytes, so the multiplier can do the shifting."""
    cdef int32_t shift = 2 * (start & 3)
    cdef uint64_t word_mask = (<uint64_t> 1 << 2 * maker.span) - 1 << shift, multiplier = maker.multiplier >> shift
    cdef uint32_t key_mask = (<uint64_t> 1 << maker.bits) - 1
    cdef Py_ssize_t index
    bases += start >> 2
    for index in range(count):
        keys[4 * index] = (load_word(bases + index * stride) & word_mask) * multiplier >> 32 & key_mask


cdef inline void dense_keys(uint32_t mask, const uint8_t* bases, Py_ssize_t groups, uint32_t* keys) noexcept nogil:
    """The words at all positions, sixteen from each load."""
    cdef uint64_t word
    cdef Py_ssize_t block, first
    for block in range((groups + 3) // 4):
        word = load_word(bases + 4 * block)
        for first in range(16):
            keys[16 * block + first] = word >> 2 * first & mask


cdef inline void template_keys(
    const uint32_t* shares, Py_ssize_t lanes, const uint8_t* bases, Py_ssize_t groups, uint32_t* keys
) noexcept nogil:
    """The keys of the four positions of a byte are made together, from the share of each byte that they reach."""
    cdef uint32_t group_keys[8]
    cdef const uint32_t* share
    cdef Py_ssize_t group, byte, lane
    for group in range(groups):
        for lane in range(lanes):
            group_keys[lane] = 0
        for byte in range(TEMPLATE_BYTES):
            share = shares + (256 * byte + bases[group + byte]) * lanes
            for lane in range(lanes):
                group_keys[lane] |= share[lane]
        memcpy(keys + group * lanes, group_keys, lanes * sizeof(uint32_t))


cdef int tabulate_shares(templates, vector[uint32_t]& shares) except -1:
    cdef int32_t lane, value, digit, offset, position, lanes = 4 * len(templates)
    cdef uint32_t tag
    shares.resize(TEMPLATE_BYTES * 256 * lanes)
    for lane in range(lanes):
        first, number = divmod(lane, len(templates))
        offsets = [offset for offset, sign in enumerate(templates[number]) if sign == "1"]
        tag = number << 2 * len(offsets)
        for digit, offset in enumerate(offsets):
            position = first + offset
            for value in range(256):
                shares[(position // 4 * 256 + value) * lanes + lane] |= (
                    tag | (value >> 2 * (position % 4) & 3) << 2 * digit
                )
    return 0
