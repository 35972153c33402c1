"""The nucleotide lookup table: where in the queries each key occurs.

Most subject words are turned away by one bit. Only keys that are present have a cell, and most cells hold their only
position themselves, so the table is small and a hit costs few cache misses.
"""

cimport cython
from libcpp.algorithm cimport reverse

from cyblast.core.seeding.na_bits cimport prefetch
from cyblast.core.seeding.na_keys cimport SPARE_KEYS

cdef enum:
    BATCH = 128  # positions at a time


@cython.final
cdef class NucleotideTable:
    """Files the positions from `start` to `stop` in the block that are multiples of `stride`.

    Only stretches of at least `word_size` unmasked, unambiguous letters take part.
    """

    def __init__(
        self, PackedQueries queries not None, KeyMaker keys not None, int32_t start, int32_t stop, int32_t word_size,
        int32_t stride=1, bint falling=False,
    ):
        cdef vector[Range] stretches
        self.queries, self.keys, self.stride = queries, keys, stride
        with nogil:
            queries.list_clean_stretches(Range(start, stop), word_size, stretches)
            self.presence.resize((<size_t> 1 << keys.bits) // 64 + 1)
            self.run_pass(MARK_KEYS, stretches)
            self.rank_keys()
            self.run_pass(COUNT_WORDS, stretches)
            self.lay_out_lists()
            self.run_pass(FILE_WORDS, stretches)
            if falling:
                self.reverse_lists()

    def __getitem__(self, uint32_t key):
        """The positions of a key."""
        if key >> self.keys.bits or not self.presence[key // 64] >> key % 64 & 1:
            return []
        cdef int32_t cell = self.cells[rank_of(self.presence.data(), self.ranks.data(), key)]
        return [cell] if cell > 0 else [self.lists[1 - cell + index] for index in range(self.lists[-cell])]

    cdef int run_pass(self, Pass kind, const vector[Range]& stretches) except -1 nogil:
        cdef int32_t start, count, left
        cdef size_t index
        for index in range(stretches.size()):
            start = (stretches[index].start + self.stride - 1) // self.stride * self.stride
            left = (stretches[index].stop - self.keys.span - start + self.stride) // self.stride
            while left > 0:
                count = min(left, BATCH)
                self.take_words(kind, start, count)
                start += count * self.stride
                left -= count
        return 0

    cdef void take_words(self, Pass kind, int32_t start, int32_t count) noexcept nogil:
        cdef uint32_t room[2 * BATCH + SPARE_KEYS]
        cdef int32_t* cells[2 * BATCH]
        cdef const uint32_t* keys = self.keys.make(self.queries.bases, start, self.stride, count, room)
        cdef uint64_t* presence = self.presence.data()
        cdef int32_t* listed
        cdef int32_t position, pair = self.keys.per_position - 1
        cdef Py_ssize_t index, key_count = count << pair
        if kind == MARK_KEYS:
            for index in range(key_count):
                presence[keys[index] // 64] |= <uint64_t> 1 << keys[index] % 64
            return
        for index in range(key_count):
            cells[index] = self.cells.data() + rank_of(presence, self.ranks.data(), keys[index])
            prefetch(cells[index])
        if kind == COUNT_WORDS:
            for index in range(key_count):
                cells[index][0] += 1
            return
        for index in range(key_count):
            prefetch(self.lists.data() - cells[index][0])
        for index in range(key_count):
            position = start + (index >> pair) * self.stride
            if cells[index][0] == 0:
                cells[index][0] = position
            else:
                listed = self.lists.data() - cells[index][0]
                listed[0] += 1
                listed[listed[0]] = position

    cdef int rank_keys(self) except -1 nogil:
        cdef size_t word, count = 0
        self.ranks.resize(self.presence.size())
        for word in range(self.presence.size()):
            self.ranks[word] = count
            count += count_bits(self.presence[word])
        self.cells.resize(count)
        return 0

    cdef int lay_out_lists(self) except -1 nogil:
        """Turn the count in each cell into the place of an empty list, or into 0 if it needs none."""
        cdef int32_t* cells = self.cells.data()
        cdef int32_t count, several, longest = 1
        cdef size_t cell, size = 2
        for cell in range(self.cells.size()):
            count, several = cells[cell], -(cells[cell] > 1)
            cells[cell] = -<int32_t> size & several
            size += count + 1 & several
            longest = max(longest, count)
        if size >> 31:
            raise OverflowError("the queries of one batch have too many words")
        self.lists.resize(size + LIST_STEP)
        self.lists[0], self.longest_list = 1, longest
        return 0

    cdef void reverse_lists(self) noexcept nogil:
        cdef size_t place = 0
        while self.lists[place]:
            reverse(self.lists.begin() + place + 1, self.lists.begin() + place + 1 + self.lists[place])
            place += self.lists[place] + 1
