"""Megablast's gapped extension from a seed, for its score alone or with its path."""

cimport cython
from libc.stdint cimport uint8_t
from libcpp.algorithm cimport reverse

from cyblast.core.align.gap_reduction cimport path_as_text, reduce_gaps
from cyblast.core.align.greedy_affine cimport extend_affine
from cyblast.core.align.greedy_linear cimport extend_linear
from cyblast.core.align.kernel_buffers cimport double_buffer, make_buffers
from cyblast.core.align.wavefront cimport first_row, slide
from cyblast.core.backend cimport Backend
from cyblast.core.hits.hsp cimport PAIRS, QUERY_LETTERS, SUBJECT_LETTERS, StepKind, hsp_as_tuple, hsp_from_tuple
from cyblast.core.letters.alphabet cimport NUCLEOTIDE_SENTINEL
from cyblast.core.sequence cimport Range
from cyblast.core.simd.greedy_task cimport EDIT_MISMATCH, EDIT_QUERY_LETTER, EDIT_WITHIN_GAP, GREEDY_DONE, Slide
from cyblast.core.stats.scoring cimport NucleotideScoring

from math import gcd

cdef enum:
    FIRST_BUFFER_SIZE = 16384
    MAX_DROP = 1 << 29  # leaves room for doubling


@cython.final
cdef class GreedyAligner:
    """Scratch space for one thread. The seed's letters belong to the right part of an alignment."""

    def __init__(self, NucleotideScoring scoring not None, Backend backend not None):
        self.scale = 2 if scoring.reward % 2 else 1
        is_linear = scoring.gaps.open == scoring.gaps.extend == 0
        half_reward, mismatch = self.scale * scoring.reward // 2, self.scale * (scoring.reward - scoring.penalty)
        gap_open = self.scale * scoring.gaps.open
        gap_extend = mismatch if is_linear else self.scale * scoring.gaps.extend + half_reward
        unit = gcd(mismatch, gap_open, gap_extend)
        self.costs = GreedyCosts(half_reward, unit, mismatch // unit, gap_open // unit, gap_extend // unit, is_linear)
        self.kernels = backend.kernels
        self.front = Wavefront()
        make_buffers(&self.buffers, GREEDY_DONE, FIRST_BUFFER_SIZE)

    def score_seed(self, bytes query, bytes subject, seed, drop):
        """The HSP from a seed (query, subject position), and the start for its traceback."""
        cdef Hsp hsp = hsp_at(seed, query, subject)
        subject = padded(subject)
        cdef Pair pair = padded_pair(query, subject)
        self.score(&pair, drop, &hsp)
        return hsp_as_tuple(hsp), (hsp.query_seed, hsp.subject_seed)

    def align_seed(self, bytes query, bytes subject, seed, drop):
        """The HSP from a seed, and its path."""
        cdef Hsp hsp = hsp_at(seed, query, subject)
        cdef vector[Step] steps
        subject = padded(subject)
        cdef Pair pair = padded_pair(query, subject)
        self.align(&pair, drop, &hsp, steps)
        return hsp_as_tuple(hsp), path_as_text(hsp, steps)

    cdef int score(self, const Pair* pair, int32_t drop, Hsp* hsp) except -1 nogil:
        """Set the score and the box of an HSP from its seed, and move the seed to where a traceback should start."""
        cdef GreedyTask leftward = self.outward(pair, drop, hsp, -1), rightward = self.outward(pair, drop, hsp, 1)
        cdef GreedyResult left, right
        self.extend(&leftward, &left)
        self.extend(&rightward, &right)
        self.join(hsp, &left, &right)
        cdef Slide left_offer = middle_of_longest(&left), right_offer = middle_of_longest(&right)
        if right_offer.length > left_offer.length:
            hsp.query_seed += right_offer.query
            hsp.subject_seed += right_offer.subject
        else:
            hsp.query_seed -= left_offer.query
            hsp.subject_seed -= left_offer.subject
        return 0

    cdef int align(self, const Pair* pair, int32_t drop, Hsp* hsp, vector[Step]& steps) except -1 nogil:
        """Set the score, box and path of an HSP from its seed. The path is appended to `steps`, and may be empty."""
        cdef GreedyTask leftward = self.outward(pair, drop, hsp, -1), rightward = self.outward(pair, drop, hsp, 1)
        cdef GreedyResult left, right
        cdef size_t first = steps.size()
        leftward.traced = rightward.traced = True
        self.extend(&leftward, &left)
        add_path(steps, first, &leftward, &left)
        reverse(steps.begin() + first, steps.end())
        self.extend(&rightward, &right)
        add_path(steps, first, &rightward, &right)
        self.join(hsp, &left, &right)
        hsp.path = Range(first, steps.size())
        reduce_gaps(pair.query, pair.subject, hsp, steps)
        return 0

    cdef GreedyTask outward(self, const Pair* pair, int32_t drop, const Hsp* hsp, int direction) noexcept nogil:
        cdef GreedyTask task
        cdef bint leftward = direction < 0
        task.query, task.subject = pair.query + hsp.query_seed - leftward, pair.subject + hsp.subject_seed - leftward
        task.query_length = hsp.query_seed if leftward else pair.query_length - hsp.query_seed
        task.subject_length = hsp.subject_seed if leftward else pair.subject_length - hsp.subject_seed
        task.direction, task.costs, task.traced = direction, self.costs, False
        task.drop = self.scale * min(drop, <int32_t> MAX_DROP)
        task.lag = (task.drop + self.costs.half_reward) // self.costs.unit + 1
        task.first_slide = slide(&task, 0, 0)
        return task

    cdef int extend(self, const GreedyTask* task, GreedyResult* result) except -1 nogil:
        cdef int status
        if task.first_slide == min(task.query_length, task.subject_length):
            result[0] = first_row(task)
            return 0
        while self.kernels != NULL:
            status = self.kernels.greedy(task, self.buffers.views.data(), result)
            if status == GREEDY_DONE:
                return 0
            if status > GREEDY_DONE:
                break
            double_buffer(&self.buffers, status)
        if task.costs.is_linear:
            return extend_linear(self.front, &self.linear_rows, task, result)
        return extend_affine(self.front, self.affine_rows, task, result)

    cdef void join(self, Hsp* hsp, const GreedyResult* left, const GreedyResult* right) noexcept nogil:
        hsp.score = (left.value + right.value) >> (self.scale - 1)
        hsp.query = Range(hsp.query_seed - left.query, hsp.query_seed + right.query)
        hsp.subject = Range(hsp.subject_seed - left.subject, hsp.subject_seed + right.subject)


cdef inline Slide middle_of_longest(const GreedyResult* result) noexcept nogil:
    """The second half of the longest slide, as far as that lies within the box; or else nothing, at the origin."""
    cdef Slide longest = result.longest
    cdef int32_t room = min(result.query - longest.query, result.subject - longest.subject)
    if room <= 0:
        return Slide(0, 0, 0)
    cdef int32_t half = min(longest.length, room) // 2
    return Slide(longest.query + half, longest.subject + half, half)


cdef int add_path(
    vector[Step]& steps, size_t first, const GreedyTask* task, const GreedyResult* result
) except -1 nogil:
    """Lengthen the path that begins at steps[first], from the origin outward. Sliding again places the gaps."""
    cdef int32_t i = task.first_slide, j = i, placed = 0, length
    cdef Py_ssize_t place, last_gap = 0
    cdef uint8_t edit
    while last_gap < result.edit_count and result.edits[last_gap] == EDIT_MISMATCH:
        last_gap += 1
    for place in range(result.edit_count - 1, last_gap - 1, -1):
        edit = result.edits[place] & ~EDIT_WITHIN_GAP
        if edit == EDIT_MISMATCH:
            i, j = i + 1, j + 1
        else:
            add_step(steps, first, PAIRS, j - placed)
            add_step(steps, first, QUERY_LETTERS if edit == EDIT_QUERY_LETTER else SUBJECT_LETTERS, 1)
            i, j = i + (edit == EDIT_QUERY_LETTER), j + (edit != EDIT_QUERY_LETTER)
            placed = j
        if place > last_gap and not result.edits[place] & EDIT_WITHIN_GAP:
            length = slide(task, i, j)
            i, j = i + length, j + length
    return add_step(steps, first, PAIRS, result.subject - placed)


cdef inline int add_step(vector[Step]& steps, size_t first, StepKind kind, int32_t count) except -1 nogil:
    if steps.size() > first and steps.back().kind == kind:
        steps[steps.size() - 1].count += count
    elif count:
        steps.push_back(Step(kind, count))
    return 0


cdef Hsp hsp_at(seed, bytes query, bytes subject) except *:
    if not (0 <= seed[0] <= len(query) and 0 <= seed[1] <= len(subject)):
        raise IndexError(seed)
    return hsp_from_tuple((0, seed[0], 0, seed[1], 0))


cdef bytes padded(bytes subject):
    return bytes([NUCLEOTIDE_SENTINEL]) + subject


cdef Pair padded_pair(bytes query, bytes subject):
    cdef Pair pair
    pair.query, pair.query_length = query, len(query)
    pair.subject, pair.subject_length = <const uint8_t*> subject + 1, len(subject) - 1
    return pair
