"""A batch of queries and a run of subjects as one grid, so that seeding need not know where each sequence ends.

A row is a position in the block of queries. The subjects lie end to end along the columns, with a sentinel after each.
"""

cimport cython
from libc.stdint cimport INT16_MAX

from cyblast.core.aa_ungapped cimport diagonal_of
from cyblast.core.letters.alphabet cimport ALPHABET_SIZE, ROW_WIDTH, SENTINEL


@cython.final
cdef class QueryRows:
    """Shared by all threads. A row's cutoff is 0 where gapless scores say nothing about its segments."""

    def __init__(self, QueryWords words not None):
        cdef const int16_t* matrix = &words.rule.scoring.matrix.scores[0][0]
        cdef size_t index
        self.words, self.count = words, words.queries.block.letters.size()
        self.scores.assign(matrix, matrix + ROW_WIDTH * ROW_WIDTH)
        self.offset_room.resize(self.count + 2 * BORDER, SENTINEL * ROW_WIDTH)
        self.limit_room.resize(self.count + 2 * BORDER, RowLimits(NEVER, 0))
        self.offsets, self.limits = self.offset_room.data() + BORDER, self.limit_room.data() + BORDER
        for index in range(words.queries.contexts.size()):
            if words.queries.contexts[index].valid:
                self.add_context(&words.queries.contexts[index])
        if not words.rule.window and not words.all_score_positive:
            self.open_odd_words()

    @property
    def are_bounded(self):
        """Whether gapless scores can rule out segments in every row."""
        return all([self.limits[row].cutoff > 0 for row in range(self.count)])

    def repetitiveness(self):
        """How many earlier rows begin the same three letters as a row, on average. Runs of X do not count."""
        cdef const uint8_t* letters = self.words.queries.block.letters.data()
        cdef vector[int32_t] seen
        cdef int32_t row, word
        cdef double repeats = 0
        seen.resize(ALPHABET_SIZE * ALPHABET_SIZE * ALPHABET_SIZE)
        for row in range(self.count - 2):
            if self.score(row, letters[row]) > 0:
                word = (letters[row] * ALPHABET_SIZE + letters[row + 1]) * ALPHABET_SIZE + letters[row + 2]
                repeats += seen[word]
                seen[word] += 1
        return repeats / self.count

    cdef int add_context(self, const Context* context) except -1:
        cdef RowLimits limits = RowLimits(min(context.ungapped_cutoff, NEVER - 1), max(context.ungapped_drop, 1))
        cdef int32_t k, first = BORDER + context.offset, length = context.sequence.length, pssm = self.scores.size()
        if context.ungapped_drop > INT16_MAX:  # not even a sentinel would end a walk
            limits = RowLimits(0, INT16_MAX)
        if context.profile:
            self.scores.insert(self.scores.end(), context.profile.scores, context.profile.scores + length * ROW_WIDTH)
        for k in range(length):
            self.offset_room[first + k] = (
                pssm + k * ROW_WIDTH if context.profile else context.sequence.letters[k] * ROW_WIDTH
            )
            self.limit_room[first + k] = limits
        return 0

    cdef void open_odd_words(self) noexcept:
        """From a word without a positive letter the one-hit method skips cells, so its score is not a gapless one."""
        cdef int32_t word, row
        for word in range(self.count):
            if self.words.least_scores[word] <= 0:
                for row in range(word - self.words.rule.size + 1, word + 1):
                    self.limit_room[BORDER + row].cutoff = 0


@cython.final
cdef class SubjectColumns:
    """One for each thread."""

    cdef int lay_out(self, const vector[Sequence]& subjects) except -1 nogil:
        cdef Sequence subject
        self.subjects, self.has_masks = subjects.const_data(), False
        self.starts.clear()
        self.room.resize(BORDER, SENTINEL)
        for subject in self.subjects[:subjects.size()]:
            self.starts.push_back(self.room.size() - BORDER)
            self.room.insert(self.room.end(), subject.letters, subject.letters + subject.length)
            self.room.push_back(SENTINEL)
            self.has_masks |= subject.mask_count > 0
        self.count = self.room.size() - BORDER
        self.room.resize(self.room.size() + BORDER, SENTINEL)
        self.letters = self.room.data() + BORDER
        return 0

    cdef int32_t subject_at(self, int32_t column) noexcept nogil:
        """The last subject that begins at or before a column."""
        cdef int32_t half, first = 0, count = self.starts.size()
        while count > 1:  # without a branch on the comparison, which could not be predicted
            half = count // 2
            first += half if self.starts[first + half] <= column else 0
            count -= half
        return first

    cdef Diagonal diagonal_at(self, QueryWords words, int32_t row, int32_t column) noexcept nogil:
        cdef int32_t subject = self.subject_at(column), context = words.queries.context_at(row)
        cdef int32_t shift = row - words.queries.contexts[context].offset - (column - self.starts[subject])
        return diagonal_of(words, context, self.subjects, subject, shift)
