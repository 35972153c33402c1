"""Dropping, without branches, the hits that cannot lead to a segment.

Both tests look at one window on each side of a hit and know nothing of masks or the ends of sequences. Those can only
shorten a run or an extension, so a hit that matters always passes.
"""

cimport cython
from libcpp.vector cimport vector

from cyblast.core.backend cimport Backend
from cyblast.core.seeding.na_bits cimport (
    PADDING,
    WINDOW,
    bases_before,
    bases_from,
    padded_bases,
    prefetch,
    trailing_zeros,
    zeros_ahead,
    zeros_behind,
)
from cyblast.core.seeding.na_keys cimport KeyMaker
from cyblast.core.seeding.na_queries cimport REGION_BITS
from cyblast.core.simd.seed_tasks cimport FLANK_SCORE_LIMIT, FlankTask, run_flank_task
from cyblast.core.stats.scoring cimport NucleotideScoring

cdef enum:
    MOST_CACHED_LETTERS = 1 << 18


@cython.final
cdef class Sieve:
    """The tests that are valid under the rule, and worth their time."""

    def __init__(
        self, PackedQueries queries not None, KeyMaker keys not None, rule, NucleotideScoring scoring not None,
        Backend backend not None,
    ):
        self.queries, self.span, self.word_size = queries, keys.span, rule.size
        self.drop, cutoff = queries.loosest_limits()
        self.checks_length = keys.hashes or keys.span < rule.size
        # Under the other rules a word that is not saved still has a say in what happens to the next.
        self.checks_score = not rule.window and not rule.templates and rule.size * scoring.reward < cutoff
        self.needed = cutoff - keys.span * scoring.reward
        self.reward, self.penalty = scoring.reward, scoring.penalty
        self.kernels = backend.kernels if max(self.reward, -self.penalty) <= FLANK_SCORE_LIMIT else NULL
        cdef int32_t differences
        for differences in range(256):
            self.rightward[differences] = climb_of(differences, 0, 1, scoring)
            self.leftward[differences] = climb_of(differences, 3, -1, scoring)

    def passing(self, bytes subject not None, hits):
        """Those of the hits, as (position in the block, position among the subject's codes), that pass."""
        cdef vector[int32_t] rows = [row for row, _ in hits], columns = [column for _, column in hits]
        if not all(0 <= row < self.queries.length and 0 <= column < len(subject) for row, column in hits):
            raise IndexError("a hit lies outside the sequences")
        cdef vector[uint8_t] bases = padded_bases(subject)
        kept = self.sift(&bases[PADDING], Hits(rows.data(), columns.data(), rows.size()))
        return [(rows[hit], columns[hit]) for hit in range(kept)]

    cdef Py_ssize_t sift(self, const uint8_t* subject, Hits hits) noexcept nogil:
        """Move the hits that pass to the front, and count them."""
        cdef Py_ssize_t hit
        if self.queries.length > MOST_CACHED_LETTERS and (self.checks_length or self.checks_score):
            for hit in range(hits.count):
                prefetch(self.queries.bases + (hits.rows[hit] >> 2))
        if self.checks_length:
            hits.count = self.keep_long(subject, hits)
        if not self.checks_score:
            return hits.count
        if not self.kernels:
            return self.keep_promising(subject, hits)
        cdef FlankTask task = FlankTask(
            self.queries.bases, subject, self.queries.near_ambiguity.data(), self.span, self.reward, self.penalty,
            self.drop, self.needed, hits.rows, hits.columns, hits.count,
        )
        return run_flank_task(self.kernels, &task)

    cdef Py_ssize_t keep_long(self, const uint8_t* subject, Hits hits) noexcept nogil:
        """Keep those that may lie in a run of word size."""
        cdef const uint8_t* query = self.queries.bases
        cdef int32_t row, column, ahead, behind, span = self.span, needed = min(self.word_size, WINDOW)
        cdef Py_ssize_t hit, first, kept = 0
        cdef uint64_t flags
        for first in range(0, hits.count, 64):
            flags = 0
            for hit in range(min(first + 64, hits.count) - 1, first - 1, -1):
                row, column = hits.rows[hit], hits.columns[hit]
                ahead = zeros_ahead(bases_from(query, row) ^ bases_from(subject, column))
                behind = zeros_behind(bases_before(query, row) ^ bases_before(subject, column))
                flags = 2 * flags + ((ahead >= span) & (ahead + behind >= needed))
            while flags:
                hit = first + trailing_zeros(flags)
                hits.rows[kept], hits.columns[kept] = hits.rows[hit], hits.columns[hit]
                kept += 1
                flags &= flags - 1
        return kept

    cdef Py_ssize_t keep_promising(self, const uint8_t* subject, Hits hits) noexcept nogil:
        """Keep those whose extension may reach the cutoff. An ambiguous letter may score more than its base."""
        cdef const uint8_t* query = self.queries.bases
        cdef const uint8_t* near_ambiguity = self.queries.near_ambiguity.data()
        cdef int32_t row, column, span = self.span
        cdef Py_ssize_t hit, kept = 0
        for hit in range(hits.count):
            row, column = hits.rows[hit], hits.columns[hit]
            hits.rows[kept], hits.columns[kept] = row, column
            kept += near_ambiguity[row >> REGION_BITS] | self.is_promising(
                bases_before(query, row) ^ bases_before(subject, column),
                bases_from(query, row + span) ^ bases_from(subject, column + span),
            )
        return kept

    cdef inline bint is_promising(self, uint64_t left, uint64_t right) noexcept nogil:
        """Whether the flanks, given as differences, gain enough, or an extension may still be alive beyond one."""
        cdef Climb before = Climb(0, 0), after = Climb(0, 0)
        cdef int32_t byte
        for byte in range(WINDOW // 4):
            before = joined(before, self.leftward[left >> 56 - 8 * byte & 0xFF])
            after = joined(after, self.rightward[right >> 8 * byte & 0xFF])
        cdef int32_t least_fall = min(before.best - before.total, after.best - after.total)
        return (before.best + after.best >= self.needed) | (least_fall <= self.drop)


cdef inline Climb joined(Climb first, Climb second) noexcept nogil:
    return Climb(first.total + second.total, max(first.best, first.total + second.best))


cdef Climb climb_of(int32_t differences, int32_t base, int32_t direction, NucleotideScoring scoring) noexcept:
    cdef Climb climb = Climb(0, 0)
    while 0 <= base < 4:
        climb.total += scoring.penalty if differences >> 2 * base & 3 else scoring.reward
        climb.best = max(climb.best, climb.total)
        base += direction
    return climb
