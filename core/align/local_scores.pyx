"""The Smith-Waterman scores of one query, a subject letter at a time, in the narrowest lanes that hold them."""

cimport cython
from libc.stdint cimport INT8_MAX, INT16_MAX, INT32_MAX, int8_t, int16_t

from cyblast.core.backend cimport VECTOR_ALIGNMENT, Backend, aligned
from cyblast.core.containers cimport refill
from cyblast.core.letters.alphabet cimport ALPHABET_SIZE, ROW_WIDTH
from cyblast.core.simd.local_tasks cimport local_zero, run_local_task
from cyblast.core.stats.scoring cimport FORBIDDEN

cdef enum:
    VECTOR_BYTES = 32  # of the kernel in every backend: 64 measured slower


@cython.final
cdef class LocalScorer:
    """Scratch space for one thread. The plain twin has the kernel's layout, with a single lane of 32 bits."""

    def __init__(self, ScoringSystem scoring not None, Backend backend not None):
        if scoring.gaps.open < 0 or scoring.gaps.extend < 1:
            raise ValueError("Smith-Waterman alignment needs a cost for each letter of a gap")
        self.kernels, self.scoring = backend.kernels, scoring
        self.task.gap_open, self.task.gap_extend = scoring.gaps.open, scoring.gaps.extend

    def scan(self, bytes query not None, bytes subject not None, int32_t goal):
        """The columns up to the first that reaches the goal, and their best score, or the goal if that is less."""
        cdef int32_t count = len(subject)
        if not query or goal < 1 or max(query + subject) >= ALPHABET_SIZE:
            raise ValueError("there must be a query of codes, and a positive goal")
        self.set_query(query, len(query), goal)
        score = self.advance(subject, &count, goal)
        return count, min(score, goal)

    cdef int set_query(self, const uint8_t* query, int32_t length, int32_t goal) except -1 nogil:
        """Start with lanes that are exact until a score reaches the goal.

        Up to then no score exceeds the ceiling, so clipping the matrix at plus and minus that changes nothing.
        """
        cdef int32_t width = 4 if self.kernels == NULL or goal > INT16_MAX else 2 if goal > INT8_MAX else 1
        self.ceiling = INT32_MAX if width == 4 else INT16_MAX if width == 2 else INT8_MAX
        self.lanes = 1 if self.kernels == NULL else VECTOR_BYTES // width
        self.task.width, self.task.stripes = width, (length + self.lanes - 1) // self.lanes
        refill(self.striped, <size_t> self.task.stripes * self.lanes, ROW_WIDTH - 1)  # which nothing may pair with
        self.places.resize(length)
        cdef int32_t row
        for row in range(length):
            self.places[row] = row % self.task.stripes * self.lanes + row // self.task.stripes
            self.striped[self.places[row]] = query[row]
        self.state_size = (2 * self.striped.size() + self.lanes) * width
        self.state.resize(self.state_size + VECTOR_ALIGNMENT)
        self.profile.resize(ALPHABET_SIZE * self.striped.size() * width + VECTOR_ALIGNMENT)
        self.task.state, self.task.profile = aligned(self.state.data()), aligned(self.profile.data())
        cdef uint8_t letter
        for letter in range(ALPHABET_SIZE):
            self.fill_profile(letter)
        self.restart()
        return 0

    cdef void fill_profile(self, uint8_t letter) noexcept nogil:
        cdef int32_t scores[ROW_WIDTH]
        cdef int32_t width = self.task.width
        cdef const uint8_t* striped = self.striped.data()
        cdef void* lanes = self.profile_of(letter)
        cdef size_t index
        for index in range(<size_t> ROW_WIDTH):
            scores[index] = self.pair_score(index, letter)
        for index in range(self.striped.size()):
            put(lanes, width, index, scores[striped[index]])

    cdef int32_t pair_score(self, uint8_t query_letter, uint8_t letter) noexcept nogil:
        cdef int32_t score = self.scoring.matrix.scores[query_letter][letter]
        return -self.ceiling if score == FORBIDDEN else max(-self.ceiling, min(score, self.ceiling))

    cdef void* profile_of(self, uint8_t letter) noexcept nogil:
        return <uint8_t*> self.task.profile + letter * self.striped.size() * self.task.width

    cdef void restart(self) noexcept nogil:
        """For another subject."""
        cdef size_t index, count = self.state_size // self.task.width
        cdef int32_t width = self.task.width
        cdef void* state = self.task.state
        for index in range(count):
            put(state, width, index, local_zero(width))

    cdef int32_t advance(self, const uint8_t* letters, int32_t* count, int32_t goal) noexcept nogil:
        """The best score in these columns. They stop after one that reaches the goal; `count` gets their number."""
        self.task.letters, self.task.columns, self.task.goal = letters, count[0], min(goal, self.ceiling)
        best = plain_columns(&self.task) if self.kernels == NULL else run_local_task(self.kernels, &self.task)
        count[0] = self.task.columns
        return best

    cdef int32_t advance_without(self, uint8_t letter, const vector[int32_t]& rows) noexcept nogil:
        """The best score in one column, whose letter may not be paired with these rows."""
        cdef int32_t place, count = 1
        cdef void* lanes = self.profile_of(letter)
        cdef size_t index
        for index in range(rows.size()):
            put(lanes, self.task.width, self.places[rows[index]], -self.ceiling)
        cdef int32_t best = self.advance(&letter, &count, self.ceiling)
        for index in range(rows.size()):
            place = self.places[rows[index]]
            put(lanes, self.task.width, place, self.pair_score(self.striped[place], letter))
        return best

    cdef int32_t first_row_with(self, int32_t score) noexcept nogil:
        """In the latest column, for which this must be the best score."""
        cdef size_t place, row = 0
        for row in range(self.places.size()):
            place = self.places[row]
            place += place & -<size_t> self.lanes  # each stripe of scores is followed by one of gaps
            if get(self.task.state, self.task.width, place) - local_zero(self.task.width) == score:
                break
        return row


cdef inline void put(void* lanes, int32_t width, size_t index, int32_t value) noexcept nogil:
    if width == 1:
        (<int8_t*> lanes)[index] = value
    elif width == 2:
        (<int16_t*> lanes)[index] = value
    else:
        (<int32_t*> lanes)[index] = value


cdef inline int32_t get(const void* lanes, int32_t width, size_t index) noexcept nogil:
    if width == 1:
        return (<const int8_t*> lanes)[index]
    return (<const int16_t*> lanes)[index] if width == 2 else (<const int32_t*> lanes)[index]


cdef int32_t plain_columns(LocalTask* task) noexcept nogil:
    cdef int32_t extend = task.gap_extend, first_letter = task.gap_open + task.gap_extend
    cdef int32_t diagonal, down, across, score, opened, best = 0
    cdef int32_t* cells = <int32_t*> task.state
    cdef const int32_t* pairs
    cdef Py_ssize_t row, rows = task.stripes, column = 0
    while column < task.columns and best < task.goal:
        pairs, diagonal, down = <int32_t*> task.profile + task.letters[column] * rows, 0, 0
        for row in range(rows):
            across = cells[2 * row + 1]
            score = max(diagonal + pairs[row], across)
            best, opened, diagonal = max(best, score), max(score - first_letter, 0), cells[2 * row]
            cells[2 * row], cells[2 * row + 1] = max(score, down), max(across - extend, opened)
            down = max(down - extend, opened)
        column += 1
    task.columns = column
    return best
