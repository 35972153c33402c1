cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

from cyblast.core.letters.alphabet cimport BASE_COUNT
from cyblast.core.simd.greedy_task cimport GreedyResult, GreedyTask, Slide


cdef extern from * nogil:
    int leading_zeros "__builtin_clzll"(uint64_t word)
    int trailing_zeros "__builtin_ctzll"(uint64_t word)


cdef enum:
    DEAD = -(1 << 30)  # in place of a count of subject letters
    WORD_LETTERS = 8


cdef struct Champion:  # the furthest point of a row
    int64_t extent  # query and subject letters together; negative while the row has no live point
    int32_t diagonal


@cython.final
cdef class Wavefront:
    cdef const GreedyTask* task
    cdef GreedyResult result
    cdef int32_t cost  # of the current row, in units
    cdef int32_t best_cost  # of the end point
    cdef int64_t floor  # the least extent that is alive in the current row
    cdef Champion champion
    cdef vector[int64_t] bests  # the best value up to each row
    cdef vector[uint8_t] choices  # if traced: how each cell was reached
    cdef vector[int64_t] row_origins  # where diagonal 0 of each row would lie in `choices`
    cdef vector[uint8_t] edits

    cdef int begin(self, const GreedyTask* task) except -1 nogil
    cdef uint8_t* begin_row(self, int32_t low, int32_t high) except NULL nogil
    cdef int end_row(self, bint ties_win) except -1 nogil

    cdef inline int32_t advance(self, int32_t diagonal, int32_t j) noexcept nogil:
        """The subject letters that a candidate has used after its slide, or DEAD."""
        cdef int64_t extent = 2 * <int64_t> j + diagonal
        if extent < self.floor:
            return DEAD
        cdef int32_t length = slide(self.task, j + diagonal, j)
        if length > self.result.longest.length:
            self.result.longest = Slide(j + diagonal, j, length)
        extent += 2 * <int64_t> length
        if extent > self.champion.extent:
            self.champion = Champion(extent, diagonal)
        return j + length

    cdef inline uint8_t choice(self, int32_t cost, int32_t diagonal) noexcept nogil:
        return self.choices[self.row_origins[cost] + diagonal]

    cdef inline GreedyResult finish(self) noexcept nogil:
        self.result.edits, self.result.edit_count = self.edits.data(), self.edits.size()
        return self.result


cdef inline int32_t slide(const GreedyTask* task, Py_ssize_t i, Py_ssize_t j) noexcept nogil:
    """How many equal bases follow i query and j subject letters. An ambiguous letter equals nothing."""
    cdef Py_ssize_t length = 0, step = task.direction, room = min(task.query_length - i, task.subject_length - j)
    cdef Py_ssize_t word_start = 0 if step > 0 else 1 - WORD_LETTERS
    cdef const uint8_t* query = task.query + i * step
    cdef const uint8_t* subject = task.subject + j * step
    cdef uint64_t query_word, subject_word, unequal
    while length + WORD_LETTERS <= room:
        memcpy(&query_word, query + length * step + word_start, WORD_LETTERS)
        memcpy(&subject_word, subject + length * step + word_start, WORD_LETTERS)
        unequal = (query_word ^ subject_word) | (query_word & 0xFCFCFCFCFCFCFCFCULL)
        if unequal:
            return length + ((trailing_zeros(unequal) if step > 0 else leading_zeros(unequal)) >> 3)
        length += WORD_LETTERS
    while length < room and query[length * step] == subject[length * step] < BASE_COUNT:
        length += 1
    return length


cdef inline GreedyResult first_row(const GreedyTask* task) noexcept nogil:
    """The result if nothing improves on the slide from the origin."""
    cdef int32_t length = task.first_slide
    return GreedyResult(2 * <int64_t> length * task.costs.half_reward, length, length, Slide(0, 0, length), NULL, 0)
