"""The words of protein subjects, by their numbers in a lookup table. A word with a sentinel has no hits."""

cimport cython
from libc.stdint cimport int32_t, uint16_t, uint64_t

from cyblast.core.letters.alphabet cimport ALPHABET_SIZE
from cyblast.core.sequence cimport Sequence, first_mask_past
from cyblast.core.simd.word_tasks cimport WORD_GROUP


@cython.final
cdef class SubjectWords:
    """One for each thread."""

    def __init__(self, LookupTable table not None, SubjectColumns columns not None):
        cdef int32_t position
        self.table, self.columns = table, columns
        self.is_dense = table.words.rule.class_count == ALPHABET_SIZE and table.words.rule.size == 3
        for position in range(WORDS_AT_ONCE):
            self.positions[position] = position

    cdef Py_ssize_t read(self, Range part) noexcept nogil:
        """List at least the words in these columns that have hits, and return their number: whole groups."""
        cdef Py_ssize_t count = part.stop - part.start
        if self.is_dense:
            number_triplets(self.columns.letters + part.start, count, self.numbers)
        else:
            self.number_words(self.columns.letters + part.start, count)
        if self.columns.has_masks:
            self.erase_masked(part)
        if not self.is_dense:
            count = self.keep_present(count)
        while count % WORD_GROUP:
            self.numbers[count], count = 0, count + 1
        return count

    cdef void number_words(self, const uint8_t* letters, Py_ssize_t count) noexcept nogil:
        cdef const uint8_t* classes = self.table.words.rule.classes
        cdef uint32_t number = 0, base = self.table.words.rule.class_count, first_digit = 1
        cdef Py_ssize_t position, last = self.table.words.rule.size - 1
        for position in range(last):
            number = number * base + classes[letters[position]]
            first_digit *= base
        for position in range(count):
            number = number * base + classes[letters[position + last]]
            self.numbers[position] = number
            number -= classes[letters[position]] * first_digit

    cdef void erase_masked(self, Range part) noexcept nogil:
        """Only to save work: the oddities at the ends of masks and of subjects are left to QueryWords.allows."""
        cdef const Sequence* subject
        cdef const Range* mask
        cdef int32_t index, first, column
        for index in range(self.columns.subject_at(part.start), self.columns.subject_at(part.stop - 1) + 1):
            subject, first = &self.columns.subjects[index], self.columns.starts[index]
            mask = first_mask_past(subject, part.start - first)
            while mask < subject.masks + subject.mask_count and first + mask.start < part.stop:
                for column in range(max(first + max(mask.start, 1), part.start), min(first + mask.stop - 1, part.stop)):
                    self.numbers[column - part.start] = 0
                mask += 1

    cdef Py_ssize_t keep_present(self, Py_ssize_t count) noexcept nogil:
        cdef const uint64_t* presence = self.table.presence.data()
        cdef Py_ssize_t position, kept = 0
        cdef uint32_t number
        for position in range(count):
            number = self.numbers[position]
            self.numbers[kept], self.positions[kept] = number, position
            kept += presence[number // 64] >> number % 64 & 1
        return kept


cdef void number_triplets(const uint8_t* letters, Py_ssize_t count, uint32_t* numbers) noexcept nogil:
    """In the full alphabet a letter is its own class. The compiler makes a vector loop of this."""
    cdef Py_ssize_t k
    for k in range(count):
        numbers[k] = <uint16_t> ((letters[k] * ALPHABET_SIZE + letters[k + 1]) * ALPHABET_SIZE + letters[k + 2])
