"""Ruling out, many at a time, the paired words from which no segment can reach the cutoff.

A paired word stands for itself and for the hits that overlap it, so BLAST's walks begin somewhere in a span of cells
from its start. The walk to the left crosses no wall, a stretch that scores an X-drop or more below zero. The walk to
the right ends at a wall too, or when its score is used up. So the best gapless score between the first wall before the
span and the first such end after it bounds them all, and widening the span can only raise that bound.

Words wait in buckets by their rows. All in a bucket get the same, wider span, which lets a kernel take them together.
"""

cimport cython
from libc.stdint cimport INT8_MAX, INT8_MIN, int16_t, uint16_t

from cyblast.core.backend cimport Backend
from cyblast.core.containers cimport refill
from cyblast.core.seeding.aa_grid cimport NEVER
from cyblast.core.seeding.na_bits cimport trailing_zeros
from cyblast.core.simd.word_tasks cimport SIEVE_STEP, SieveTask, run_sieve_task

cdef enum:
    FEWEST_LANES = 6  # that repay a call of the kernel
    RECIPROCAL_BITS = 32


@cython.final
cdef class HitSieve:
    """One for each thread. `wide` buckets take longer to empty, but fill sooner where paired words are rare."""

    def __init__(self, QueryRows rows not None, SubjectColumns columns not None, Backend backend not None, bint wide):
        cdef int16_t score
        self.rows, self.columns, self.kernels = rows, columns, backend.kernels
        self.span = 2 * rows.words.rule.size - 1
        self.centre = SIEVE_STEP * (2 if wide or self.span > SIEVE_STEP // 2 else 1)
        self.bucket_rows = self.centre - self.span + 1
        self.reciprocal = (<uint64_t> 1 << RECIPROCAL_BITS) // self.bucket_rows + 1
        for score in rows.scores:
            self.byte_scores.push_back(max(score, INT8_MIN))
            if score > INT8_MAX:
                self.kernels = NULL
        self.gather_limits()

    cdef int gather_limits(self) except -1:
        cdef RowLimits* limits
        cdef int32_t row
        self.limits.resize(self.rows.count // self.bucket_rows + 1, RowLimits(NEVER, 1))
        for row in range(self.rows.count):
            limits = &self.limits[row // self.bucket_rows]
            limits.cutoff = min(limits.cutoff, self.rows.limits[row].cutoff)
            limits.drop = max(limits.drop, self.rows.limits[row].drop)
        return 0

    cdef int begin(self, Range band) except -1 nogil:
        """The words that follow, until `finish`, begin in these rows."""
        self.first_bucket = band.start // self.bucket_rows
        refill(self.counts, band.stop // self.bucket_rows + 1 - self.first_bucket, 0)
        self.buckets.resize(self.counts.size())
        return 0

    cdef int take(self, const PairTask* task, Py_ssize_t count, Cell origin) except -1 nogil:
        """The paired words of a task. Those from which a segment may grow join `kept`, now or later.

        `origin` is the cell of a hit with the task's column 0 and diagonal 0.
        """
        cdef const int16_t* columns = task.columns
        cdef const uint16_t* diagonals = task.diagonals
        cdef Bucket* buckets = self.buckets.data()
        cdef int32_t* counts = self.counts.data()
        cdef size_t index, lane, depth, bucket_rows = self.bucket_rows, reciprocal = self.reciprocal
        cdef size_t origin_depth = origin.row - self.first_bucket * bucket_rows
        cdef uint32_t hit
        for hit in task.paired[:count]:
            depth = origin_depth + (columns[hit] - diagonals[hit])
            index = depth * reciprocal >> RECIPROCAL_BITS
            depth, lane = depth - index * bucket_rows, counts[index]
            buckets[index].columns[lane] = origin.column + columns[hit] - depth
            buckets[index].depths[lane], counts[index] = depth, lane + 1
            if lane == SIEVE_LANES - 1:
                self.empty(index)
        return 0

    cdef int finish(self) except -1 nogil:
        cdef size_t index
        for index in range(self.counts.size()):
            if self.counts[index]:
                self.empty(index)
        return 0

    cdef int empty(self, size_t index) except -1 nogil:
        cdef const Bucket* bucket = &self.buckets[index]
        cdef int32_t lane, anchor = (self.first_bucket + index) * self.bucket_rows
        cdef uint32_t lanes = self.doubtful_lanes(index)
        cdef Cell word
        while lanes:
            lane, lanes = trailing_zeros(lanes), lanes & lanes - 1
            word = Cell(anchor + bucket.depths[lane], bucket.columns[lane] + bucket.depths[lane])
            if self.may_reach_cutoff(word):
                self.kept.push_back(word)
        self.counts[index] = 0
        return 0

    cdef uint32_t doubtful_lanes(self, size_t index) noexcept nogil:
        cdef int32_t* columns = self.buckets[index].columns
        cdef int32_t k, count = self.counts[index], anchor = (self.first_bucket + index) * self.bucket_rows
        cdef uint32_t lanes = (<uint64_t> 1 << count) - 1
        cdef RowLimits limits = self.limits[self.first_bucket + index]
        if self.kernels == NULL or count < FEWEST_LANES or limits.cutoff <= 0 or limits.drop > INT8_MAX:
            return lanes
        for k in range(count, SIEVE_LANES):
            columns[k] = 0
        cdef SieveTask task = SieveTask(
            self.byte_scores.data(), self.rows.offsets + anchor, self.columns.letters, columns, lanes, self.centre,
            limits.drop, min(limits.cutoff, INT8_MAX),
        )
        return run_sieve_task(self.kernels, &task)

    cdef bint may_reach_cutoff(self, Cell word) noexcept nogil:
        """The bound for one word, with its own span: the plain twin of the kernel."""
        cdef const uint8_t* letters = self.columns.letters + word.column - word.row
        cdef int32_t cutoff = self.rows.limits[word.row].cutoff, drop = self.rows.limits[word.row].drop
        cdef int32_t pair, slack, score = 0, best = 0
        cdef Py_ssize_t row = word.row
        while best - score < drop and score < cutoff:
            row -= 1
            score += self.rows.score(row, letters[row])
            best = max(best, score)
        score = best
        for row in range(word.row, word.row + self.span):
            score = max(score + self.rows.score(row, letters[row]), 0)
            best = max(best, score)
        if best >= cutoff:
            return True
        row, slack = word.row + self.span, min(score, drop)
        while slack > 0 and score < cutoff:
            pair = self.rows.score(row, letters[row])
            row, score, slack = row + 1, score + pair, min(slack + pair, drop)
        return score >= cutoff
