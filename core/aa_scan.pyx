"""Protein seeding through the lookup table.

Whether a subject word has hits, how many, and what each does to its diagonal are all unpredictable, so none of that
is decided by a branch. A stretch of the subject goes through three tight loops: find its words, flatten their hits
into one list, and update the diagonals by arithmetic. Only a hit that starts an extension leaves the last loop.

The diagonals and lists of a long query would not fit in the cache, so its table comes in bands, and a much longer
stretch goes through one band after another. Each diagonal still gets its hits in order.
"""

cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

from cyblast.core.aa_ungapped cimport LONG_AGO, Diagonal, LastHit, diagonal_of, take_hit
from cyblast.core.hsp cimport Segment
from cyblast.core.lookup cimport COPY_WIDTH, LookupTable
from cyblast.core.sequence cimport Sequence
from cyblast.core.stages cimport Seeder
from cyblast.core.words cimport QueryWords

cdef enum:
    STRETCH = 1024  # words at a time
    BANDED_STRETCH = 1 << 16  # enough to pay for fetching each band's lists
    HIT_BATCH = 2048
    LAST_COLUMN = 1 << 28  # the subjects seen so far are numbered straight through, up to here


cdef struct Word:
    uint32_t number
    int32_t position


@cython.final
cdef class WordScanner(Seeder):
    cdef LookupTable table
    cdef QueryWords words
    cdef vector[Word] found
    cdef vector[int32_t] hit_rows  # positions in the block of queries
    cdef vector[int32_t] hit_columns  # subject positions, plus first_column
    # By diagonal, in a ring: a LastHit as 2 * column + blocks. What earlier subjects left there is too old to matter.
    cdef vector[int32_t] marks
    cdef int32_t first_column
    cdef int32_t window

    def __init__(self, LookupTable table not None):
        self.table, self.words = table, table.words
        rows = table.words.least_scores.size()
        self.window = min(table.words.rule.window, <int32_t> rows)
        self.found.resize(BANDED_STRETCH if table.band_count > 1 else STRETCH)
        in_use = rows + self.window + (BANDED_STRETCH if table.band_count > 1 else 0)
        self.marks.assign(1 << int(in_use).bit_length(), 2 * LONG_AGO + 1)
        self.hit_rows.resize(HIT_BATCH + table.longest_list + COPY_WIDTH)
        self.hit_columns.resize(self.hit_rows.size())

    cdef int find(self, const vector[Sequence]& subjects, vector[Segment]& segments) except -1 nogil:
        cdef size_t subject
        for subject in range(subjects.size()):
            if self.first_column > LAST_COLUMN:
                self.marks.assign(self.marks.size(), 2 * LONG_AGO + 1)
                self.first_column = 0
            self.scan(subjects.const_data(), subject, segments)
            self.first_column += subjects[subject].length + self.window
        return 0

    cdef int scan(self, const Sequence* subjects, int32_t subject, vector[Segment]& segments) except -1 nogil:
        cdef int32_t band, hit_count, start = 0, stop = subjects[subject].length - self.words.rule.size + 1
        cdef const Word* word
        cdef const Word* end
        while start < stop:
            end = self.find_words(&subjects[subject], start, min(start + <int32_t> self.found.size(), stop))
            for band in range(self.table.band_count):
                word = self.found.data()
                while word < end:
                    word = self.flatten_hits(band, word, end, &hit_count)
                    self.update_diagonals(hit_count, subjects, subject, segments)
            start += self.found.size()
        return 0

    cdef Word* find_words(self, const Sequence* subject, int32_t start, int32_t stop) noexcept nogil:
        """List the words that have hits, and return the end of the list."""
        cdef const uint8_t* letters = subject.letters
        cdef const uint8_t* classes = self.words.rule.classes
        cdef const uint64_t* presence = self.table.presence.data()
        cdef uint32_t number = 0, base = self.words.rule.class_count, first_digit = 1
        cdef Py_ssize_t position, last = self.words.rule.size - 1
        cdef Word* word = self.found.data()
        for position in range(start, start + last):
            number = number * base + classes[letters[position]]
            first_digit *= base
        for position in range(start, stop):
            number = number * base + classes[letters[position + last]]
            word[0] = Word(number, position)
            word += presence[number // 64] >> number % 64 & 1
            number -= classes[letters[position]] * first_digit
        return self.drop_masked_words(subject, word) if subject.mask_count else word

    cdef Word* drop_masked_words(self, const Sequence* subject, const Word* end) noexcept nogil:
        cdef Word* kept = self.found.data()
        cdef Word word
        for word in self.found.data()[:end - self.found.data()]:
            kept[0] = word
            kept += self.words.allows(subject, word.position)
        return kept

    cdef const Word* flatten_hits(
        self, int32_t band, const Word* word, const Word* end, int32_t* hit_count
    ) noexcept nogil:
        """List the hits of as many words as fit, and return the first word left."""
        cdef const uint32_t* list_starts = self.table.starts_of_band(band)
        cdef const int32_t* positions = self.table.positions.data()
        cdef int32_t* rows = self.hit_rows.data()
        cdef int32_t* columns = self.hit_columns.data()
        cdef Py_ssize_t k, entry, stop, to, count = 0
        cdef int32_t column, first_column = self.first_column
        while word < end and count < HIT_BATCH:
            entry, stop, column = list_starts[word.number], list_starts[word.number + 1], first_column + word.position
            to = count
            count += stop - entry
            while entry < stop:  # whole blocks, whatever the length: the next list overwrites the excess
                memcpy(rows + to, positions + entry, COPY_WIDTH * sizeof(int32_t))
                for k in range(COPY_WIDTH):
                    columns[to + k] = column
                entry += COPY_WIDTH
                to += COPY_WIDTH
            word += 1
        hit_count[0] = count
        return word

    cdef int update_diagonals(
        self, int32_t hit_count, const Sequence* subjects, int32_t subject, vector[Segment]& segments
    ) except -1 nogil:
        """The table of `take_hit`, as far as it needs no extension."""
        cdef const int32_t* rows = self.hit_rows.data()
        cdef const int32_t* columns = self.hit_columns.data()
        cdef int32_t* marks = self.marks.data()
        cdef int32_t* mark
        cdef uint32_t ring_mask = self.marks.size() - 1, beyond_word
        cdef int32_t gap, ignored, overlap = 2 * self.words.rule.size
        cdef uint32_t trigger_range = max(self.window - self.words.rule.size, 0)
        cdef bint one_hit = self.window == 0
        cdef Py_ssize_t hit
        for hit in range(hit_count):
            mark = &marks[(columns[hit] - rows[hit]) & ring_mask]
            gap = 2 * columns[hit] - mark[0]  # twice the distance, less one if the mark blocks
            beyond_word = gap - overlap
            # Rotating by one bit turns the odd gaps of blocking marks, like negative gaps, into huge numbers.
            if gap >= -1 if one_hit else (beyond_word >> 1 | beyond_word << 31) < trigger_range:
                mark[0] = self.extend(mark[0], rows[hit], columns[hit], subjects, subject, segments)
            else:
                ignored = (gap - (overlap | -(gap & 1))) >> 31  # all ones or all zeros
                mark[0] += gap & ~ignored
        return 0

    cdef int32_t extend(
        self, int32_t mark, int32_t row, int32_t column, const Sequence* subjects, int32_t subject,
        vector[Segment]& segments,
    ) except? -1 nogil:
        """Take one hit, and return the new mark of its diagonal."""
        cdef int32_t context = self.words.queries.context_at(row), position = column - self.first_column
        cdef int32_t shift = row - self.words.queries.contexts[context].offset - position
        cdef Diagonal diagonal = diagonal_of(self.words, context, subjects, subject, shift)
        cdef LastHit last = LastHit((mark >> 1) - self.first_column, mark & 1)
        if last.position < diagonal.cells.start:  # that hit was in the context before
            last = LastHit(LONG_AGO, True)
        take_hit(&diagonal, &last, position, segments)
        return 2 * (last.position + self.first_column) + last.blocks
