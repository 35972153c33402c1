"""A batch of nucleotide queries, packed for seeding."""

cimport cython
from libc.stdint cimport INT32_MAX, int64_t, uint16_t
from libc.string cimport memcpy

from cyblast.core.query_info cimport Context
from cyblast.core.seeding.na_bits cimport HIGH_BITS, LOW_BITS, PADDING, WINDOW, bases_from, load_word, zeros_ahead


@cython.final
cdef class PackedQueries:
    """The cutoffs of the queries must be set. Strands that are not valid count as masked."""

    def __init__(self, QueryInfo queries not None):
        cdef const Context* context
        cdef Range mask, letters
        cdef size_t index, size = queries.block.letters.size() // 4 + 2 * PADDING
        self.queries, self.letters, self.length = queries, queries.block.letters.data(), queries.block.letters.size()
        with nogil:
            self.storage.resize(2 * size)
            self.bases, self.flaws = &self.storage[PADDING], &self.storage[size + PADDING]
            self.pack()
            self.mark_masked(0, 1)
            for index in range(queries.contexts.size()):
                context = &queries.contexts[index]
                letters = Range(context.offset, context.offset + context.sequence.length)
                self.strands.push_back(Strand(letters, context.ungapped_drop, context.ungapped_cutoff))
                self.mark_masked(letters.stop if context.valid else letters.start, letters.stop + 1)
                for mask in context.sequence.masks[:context.sequence.mask_count]:
                    self.mark_masked(letters.start + mask.start, letters.start + mask.stop)
            self.index_regions()

    def extent(self):
        """What BLAST+ sizes its table by: the sum of (length - 1) over unmasked stretches, and where the last ends."""
        cdef const Context* context
        cdef int64_t size = 0, last = 0
        cdef int32_t mask, start, stop
        cdef size_t index
        for index in range(self.strands.size()):
            context = &self.queries.contexts[index]
            for mask in range(context.sequence.mask_count + 1):
                start = context.sequence.masks[mask - 1].stop if mask else 0
                stop = context.sequence.length
                if mask < context.sequence.mask_count:
                    stop = context.sequence.masks[mask].start
                if start < stop:
                    size += stop - start - 1
                    last = context.offset + stop - 2  # BLAST+ has no sentinel before the first strand
        return size, last

    def start_of(self, size_t strand):
        """Where a strand begins in the block. Past the last strand, that is where the block ends."""
        return self.strands[strand].letters.start if strand < self.strands.size() else self.length

    def loosest_limits(self):
        """The largest X-drop and the smallest cutoff of the valid strands."""
        cdef int32_t drop = 0, cutoff = INT32_MAX
        cdef size_t index
        for index in range(self.strands.size()):
            if self.queries.contexts[index].valid:
                drop, cutoff = max(drop, self.strands[index].drop), min(cutoff, self.strands[index].cutoff)
        return drop, cutoff

    def clean_stretches(self, int32_t shortest):
        cdef vector[Range] stretches
        self.list_clean_stretches(Range(0, self.length), shortest, stretches)
        return [(stretch.start, stretch.stop) for stretch in stretches]

    cdef void pack(self) noexcept nogil:
        cdef const uint8_t* letters = self.letters
        cdef uint8_t* bases = self.bases
        cdef uint8_t* flaws = self.flaws
        cdef uint64_t codes = 0
        cdef Py_ssize_t group, whole = self.length // 8
        for group in range(whole):
            pack_eight(load_word(letters + 8 * group), bases + 2 * group, flaws + 2 * group)
        memcpy(&codes, letters + 8 * whole, self.length % 8)
        pack_eight(codes, bases + 2 * whole, flaws + 2 * whole)

    cdef void mark_masked(self, int32_t start, int32_t stop) noexcept nogil:
        cdef int32_t position
        for position in range(start, stop):
            self.flaws[position >> 2] |= MASKED << 2 * (position & 3)

    cdef int index_regions(self) except -1 nogil:
        cdef int32_t region, position, strand = 0, count = (self.length >> REGION_BITS) + 1
        cdef const uint8_t* flaws
        self.first_strands.resize(count)
        self.near_ambiguity.resize(count + 1)
        for position in self.queries.block.starts:  # no extension crosses a sentinel, so its score does not matter
            self.flaws[position - 1 >> 2] &= ~(AMBIGUOUS << 2 * (position - 1 & 3))
        for region in range(count):
            position = region << REGION_BITS
            while strand + 1 < <int32_t> self.strands.size() and self.strands[strand].letters.stop <= position:
                strand += 1
            self.first_strands[region] = strand
            flaws = self.flaws + position // 4
            if (load_word(flaws) | load_word(flaws + 8)) & LOW_BITS:
                for position in range(max(region - 1, 0), region + 2):
                    self.near_ambiguity[position] = True
        return 0

    cdef int32_t next_flaw(self, int32_t position, uint64_t kinds) noexcept nogil:
        """`kinds` has the bits of the flaws to look for in every base, and must include masks."""
        cdef int32_t clean = WINDOW
        while clean == WINDOW:
            clean = zeros_ahead(bases_from(self.flaws, position) & kinds)
            position += clean
        return position

    cdef int list_clean_stretches(self, Range part, int32_t shortest, vector[Range]& stretches) except -1 nogil:
        """Append the stretches without any flaw. The part must end where a strand begins or the block ends."""
        cdef int32_t stop, start = part.start
        while start < part.stop:
            stop = self.next_flaw(start, LOW_BITS | HIGH_BITS)
            if stop - start >= shortest:
                stretches.push_back(Range(start, stop))
            start = stop + 1
        return 0


cdef inline void pack_eight(uint64_t codes, uint8_t* bases, uint8_t* flaws) noexcept nogil:
    cdef uint16_t packed = low_bits_of_bytes(codes)
    memcpy(bases, &packed, 2)
    packed = low_bits_of_bytes((codes >> 2 | codes >> 3) & 0x0101010101010101ULL)
    memcpy(flaws, &packed, 2)


cdef inline uint16_t low_bits_of_bytes(uint64_t bytes) noexcept nogil:
    bytes &= 0x0303030303030303ULL
    bytes = (bytes | bytes >> 6) & 0x000F000F000F000FULL
    bytes = (bytes | bytes >> 12) & 0x000000FF000000FFULL
    return bytes | bytes >> 24
