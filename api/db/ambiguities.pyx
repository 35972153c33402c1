"""The block that follows a sequence's packed bases in a database, and lists its runs of ambiguous letters.

Its first word counts the words after it. If that word's top bit is set, a run takes two words instead of one.
"""

from cyblast.api.db.files cimport WORD_SIZE, word_at
from cyblast.core.letters.packed cimport Ambiguity, restore


cdef struct StoredRun:  # wide enough for whatever a damaged file holds
    int64_t start
    int64_t stop
    uint8_t bases  # as bits: A 1, C 2, G 4, T 8


cdef RunOrder inspect_runs(const uint8_t* block, int64_t size, int64_t length) noexcept nogil:
    """Check a block of so many bytes against the length of its sequence."""
    cdef RunOrder order = ORDERED
    cdef int64_t index, reached = 0
    if size < WORD_SIZE or size < (1 + word_count(block)) * WORD_SIZE:
        return DAMAGED
    for index in range(run_count(block)):
        run = run_at(block, index)
        if run.stop > length:
            return DAMAGED
        if run.start < reached:
            order = UNORDERED
        reached = run.stop
    return order


cdef void restore_runs(const uint8_t* block, bint is_ordered, Range part, uint8_t* codes) noexcept nogil:
    """Write the true letters over the stand-ins in an unpacked part. The block must have passed inspection."""
    cdef int64_t index
    for index in range(first_run_past(block, part.start) if is_ordered else 0, run_count(block)):
        run = run_at(block, index)
        if is_ordered and run.start >= part.stop:
            break
        restore(Ambiguity(run.start, run.stop, code_of(run.bases)), part, codes)


cdef int64_t first_run_past(const uint8_t* block, int64_t position) noexcept nogil:
    cdef int64_t middle, low = 0, high = run_count(block)
    while low < high:
        middle = (low + high) // 2
        if run_at(block, middle).stop <= position:
            low = middle + 1
        else:
            high = middle
    return low


cdef inline bint has_long_runs(const uint8_t* block) noexcept nogil:
    return block[0] >> 7


cdef inline int64_t word_count(const uint8_t* block) noexcept nogil:
    return word_at(block, 0) & 0x7FFFFFFF


cdef inline int64_t run_count(const uint8_t* block) noexcept nogil:
    return word_count(block) >> has_long_runs(block)


cdef inline StoredRun run_at(const uint8_t* block, int64_t index) noexcept nogil:
    """Four bits of bases come first, then the length less one in 4 or 12 bits. The start has 24 bits, or a word."""
    cdef int64_t word, start, length
    if has_long_runs(block):
        word = word_at(block, 1 + 2 * index)
        start, length = word_at(block, 2 + 2 * index), (word >> 16 & 0xFFF) + 1
    else:
        word = word_at(block, 1 + index)
        start, length = word & 0xFFFFFF, (word >> 24 & 0xF) + 1
    return StoredRun(start, start + length, word >> 28)


cdef inline uint8_t code_of(uint8_t bases) noexcept nogil:
    """The inverse of bases_of. A gap, which allows no base, is read as N, since its own code ends a sequence."""
    return (<const char*> "\x0e\x00\x01\x06\x02\x04\x09\x0d\x03\x08\x05\x0c\x07\x0b\x0a\x0e")[bases]
