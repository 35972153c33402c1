"""Protein seeding through the lookup table.

Whether a subject word has hits, how many, and what each does to its diagonal are all unpredictable, so none of that
is decided by a branch. The words of a stretch of the subject are listed, their hits are flattened into one list unless
each has many, and the diagonals are updated by arithmetic. Only a hit that may start an extension leaves that loop.

The diagonals and lists of a long query would not fit in the cache, so its table comes in bands, and a much longer
stretch goes through one band after another. Each diagonal still gets its hits in order.
"""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from cyblast.core.aa_ungapped cimport LONG_AGO, Diagonal, LastHit, diagonal_of, take_hit
from cyblast.core.division.pulse cimport Pulse, beat
from cyblast.core.hits.hsp cimport Segment
from cyblast.core.letters.alphabet cimport ALPHABET_SIZE
from cyblast.core.lookup cimport LookupTable
from cyblast.core.seeding.words cimport QueryWords
from cyblast.core.sequence cimport Sequence
from cyblast.core.stages.base cimport Seeder


cdef extern from "word_hits.h" namespace "cyblast" nogil:
    enum:
        WORDS_AHEAD
        FLAT_HITS
        FLAT_BLOCK

    cdef struct WordScan:
        const uint32_t* numbers
        const int32_t* positions
        Py_ssize_t count
        int32_t first_column
        const uint32_t* list_starts
        int32_t* marks
        uint32_t ring_mask
        int32_t least
        uint32_t reach
        int (*trigger)(void* owner, uint32_t diagonal, int32_t column) except -1 nogil
        void* owner

    bint scan_lists(WordScan scan, const int32_t* rows) except False
    bint scan_flattened(WordScan scan, const uint16_t* rows, uint16_t* diagonals, uint16_t* half_columns) except False

cdef enum:
    STRETCH = 1024  # words at a time
    BANDED_STRETCH = 1 << 16  # enough to pay for fetching each band's lists
    LONG_LIST = 8  # on average, over all words of the alphabet; the frequent ones have three times as many
    CONTEXT_STEP = 32  # rows
    LAST_COLUMN = 1 << 28  # the subjects seen so far are numbered straight through, up to here


@cython.final
cdef class WordScanner(Seeder):
    """The state of a diagonal is its mark: twice the column of a word that waits for a second hit.

    A diagonal that is blocked up to a column has the mark of a word that ends there, plus one. Either way the hits
    that overlap that word are ignored, and only those within the window need a closer look.
    """

    cdef LookupTable table
    cdef QueryWords words
    cdef bint is_dense  # words have three letters, and most have hits
    cdef vector[uint16_t] short_rows  # the table's positions, if lists are flattened
    cdef vector[uint16_t] hit_diagonals
    cdef vector[uint16_t] hit_columns
    cdef vector[uint32_t] numbers
    cdef vector[int32_t] positions
    cdef vector[int32_t] contexts  # of every CONTEXT_STEP-th row
    cdef vector[int32_t] marks  # by diagonal, in a ring; what earlier subjects left there is too old to matter
    cdef int32_t first_column
    cdef int32_t window
    cdef WordScan task
    cdef Pulse pulse
    cdef bint counts_words
    cdef readonly int64_t word_hits
    cdef readonly int64_t ungapped_tried

    # The call at hand
    cdef const Sequence* subjects
    cdef int32_t subject
    cdef vector[Segment]* segments

    def __init__(self, LookupTable table not None, bint counts_words=False):
        self.table, self.words, self.counts_words = table, table.words, counts_words
        rows, rule = table.words.least_scores.size(), table.words.rule
        list_length = <double> table.positions.size() / table.list_starts.size()
        self.is_dense = rule.class_count == ALPHABET_SIZE and rule.size == 3 and list_length > 0.5
        self.window = min(rule.window, <int32_t> rows)
        self.positions.resize(BANDED_STRETCH if table.band_count > 1 else STRETCH)
        self.numbers.resize(self.positions.size() + WORDS_AHEAD)
        in_use = rows + self.window + (BANDED_STRETCH if table.band_count > 1 else 0)
        self.marks.assign(1 << int(in_use).bit_length(), 2 * LONG_AGO)
        self.contexts = [table.words.queries.context_at(row) for row in range(0, rows + CONTEXT_STEP, CONTEXT_STEP)]
        if list_length < LONG_LIST and self.marks.size() <= 1 << 16:
            self.short_rows.assign(table.positions.begin(), table.positions.end())
            self.short_rows.resize(table.positions.size() + FLAT_BLOCK)
            self.hit_diagonals.resize(FLAT_HITS + table.longest_list + FLAT_BLOCK)
            self.hit_columns.resize(self.hit_diagonals.size())
        self.prepare_task()

    cdef void prepare_task(self) noexcept:
        self.task.numbers = self.numbers.data()
        self.task.positions = self.positions.data()
        self.task.marks, self.task.ring_mask = self.marks.data(), self.marks.size() - 1
        self.task.least = 2 * self.words.rule.size - 1
        self.task.reach = max(2 * self.window - self.task.least, 0) if self.window else 0x7FFFFFFF
        self.task.trigger = trigger
        self.task.owner = <void*> self

    cdef int find(self, const vector[Sequence]& subjects, vector[Segment]& segments) except -1 nogil:
        cdef size_t subject
        self.subjects = subjects.const_data()
        self.segments = &segments
        for subject in range(subjects.size()):
            self.subject = subject
            if self.first_column > LAST_COLUMN:
                self.marks.assign(self.marks.size(), 2 * LONG_AGO)
                self.first_column = 0
            self.scan(&self.subjects[self.subject])
            self.first_column += self.subjects[self.subject].length + self.window
        return 0

    cdef int scan(self, const Sequence* subject) except -1 nogil:
        cdef int32_t start = 0, stop = subject.length - self.words.rule.size + 1, stretch = self.positions.size()
        while start < stop:
            self.task.first_column = self.first_column + start
            self.task.count = self.find_words(subject, start, min(stretch, stop - start))
            self.scan_bands()
            start += stretch
        return 0

    cdef int scan_bands(self) except -1 nogil:
        cdef int32_t band
        for band in range(self.table.band_count):
            self.task.list_starts = self.table.starts_of_band(band)
            self.word_hits += count_hits(&self.task) if self.counts_words else 0
            beat(&self.pulse)
            if self.short_rows.empty():
                scan_lists(self.task, self.table.positions.data())
            else:
                scan_flattened(self.task, self.short_rows.data(), self.hit_diagonals.data(), self.hit_columns.data())
        return 0

    cdef Py_ssize_t find_words(self, const Sequence* subject, int32_t start, Py_ssize_t count) noexcept nogil:
        """List those of the next words that may have hits, and return their number."""
        cdef Py_ssize_t index, kept = 0
        if self.is_dense:
            number_triplets(subject.letters + start, count, self.numbers.data(), self.positions.data())
        else:
            count = self.list_present_words(subject.letters + start, count)
        if not subject.mask_count:
            return count
        for index in range(count):
            self.numbers[kept], self.positions[kept] = self.numbers[index], self.positions[index]
            kept += self.words.allows(subject, start + self.positions[index])
        return kept

    cdef Py_ssize_t list_present_words(self, const uint8_t* letters, Py_ssize_t count) noexcept nogil:
        cdef const uint8_t* classes = self.words.rule.classes
        cdef const uint64_t* presence = self.table.presence.data()
        cdef uint32_t number = 0, base = self.words.rule.class_count, first_digit = 1
        cdef Py_ssize_t position, kept = 0, last = self.words.rule.size - 1
        for position in range(last):
            number = number * base + classes[letters[position]]
            first_digit *= base
        for position in range(count):
            number = number * base + classes[letters[position + last]]
            self.numbers[kept], self.positions[kept] = number, position
            kept += presence[number // 64] >> number % 64 & 1
            number -= classes[letters[position]] * first_digit
        return kept

    cdef inline int look_closer(self, uint32_t ring_place, int32_t column) except -1 nogil:
        cdef int32_t row = (column - ring_place) & self.task.ring_mask, position = column - self.first_column
        cdef int32_t context = self.contexts[row // CONTEXT_STEP], size = self.words.rule.size
        cdef int32_t last_context = self.contexts[row // CONTEXT_STEP + 1]
        while context < last_context and self.words.queries.contexts[context + 1].offset <= row:
            context += 1
        cdef int32_t shift = row - self.words.queries.contexts[context].offset - position
        cdef Diagonal diagonal = diagonal_of(self.words, context, self.subjects, self.subject, shift)
        cdef int32_t mark = self.marks[ring_place]
        cdef LastHit last = LastHit((mark >> 1) + (mark & 1) * size - self.first_column, mark & 1)
        if last.position < diagonal.cells.start:  # that hit was in the context before
            last = LastHit(LONG_AGO, True)
        self.ungapped_tried += take_hit(&diagonal, &last, position, self.segments[0])
        self.marks[ring_place] = 2 * (last.position + self.first_column - last.blocks * size) + last.blocks
        return 0


cdef int trigger(void* scanner, uint32_t ring_place, int32_t column) except -1 nogil:
    return (<WordScanner> scanner).look_closer(ring_place, column)


cdef int64_t count_hits(const WordScan* task) noexcept nogil:
    cdef int64_t count = 0
    cdef uint32_t number
    for number in task.numbers[:task.count]:
        count += task.list_starts[number + 1] - task.list_starts[number]
    return count


cdef void number_triplets(
    const uint8_t* letters, Py_ssize_t count, uint32_t* numbers, int32_t* positions
) noexcept nogil:
    """In the full alphabet a letter is its own class. The compiler makes vector loops of these."""
    cdef Py_ssize_t k
    for k in range(count):
        numbers[k] = <uint16_t> ((letters[k] * ALPHABET_SIZE + letters[k + 1]) * ALPHABET_SIZE + letters[k + 2])
    for k in range(count):
        positions[k] = k
