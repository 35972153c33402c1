"""Ungapped extension of a nucleotide seed: BLAST+'s rough screen, and the exact X-drop extension."""

from libc.stdint cimport INT32_MIN, uint32_t
from libc.string cimport memcpy

from cyblast.core.seeding.na_bits cimport LOW_BITS, leading_zeros, nonzero_bases, trailing_zeros


cdef struct Walk:
    int32_t score
    int32_t best
    int32_t boundary  # where the best was first reached


cdef bint passes_screen(const Diagonal* diagonal, int32_t seed, Extension* rough) noexcept nogil:
    """Extend by whole bytes of the subject, and tell whether that reaches 80% of the cutoff.

    As in BLAST+, this runs on into the neighbouring strands. `rough` is complete only after a failure.
    """
    cdef int32_t needed = <int32_t> (0.8 * diagonal.strand.cutoff), drop = diagonal.strand.drop
    cdef int32_t start = max(0, 1 - diagonal.shift)
    cdef int32_t stop = min(diagonal.subject_length, diagonal.block_length - 1 - diagonal.shift)
    cdef int32_t origin = seed + 3 & ~3, position = origin
    cdef Walk walk = Walk(0, 0, origin)
    while position - 4 >= start and walk.best - drop <= walk.score and walk.best < needed:
        position -= 4
        advance(&walk, group_score(diagonal, position), position)
    rough.extent.start, position = walk.boundary, origin
    walk = Walk(walk.best, walk.best, origin)
    while position + 4 <= stop and walk.best - drop <= walk.score and walk.best < needed:
        advance(&walk, group_score(diagonal, position), position + 4)
        position += 4
    rough.extent.stop, rough.score = walk.boundary, walk.best
    return walk.best >= needed


cdef inline int32_t group_score(const Diagonal* diagonal, int32_t position) noexcept nogil:
    """BLAST+ packs four-bit codes two bits apart, so an ambiguous one also spoils the letter before it."""
    cdef int32_t row = position + diagonal.shift
    cdef uint32_t codes, misses, bases = bases_from(diagonal.query_bases, row) & 0xFF
    if bases_from(diagonal.query_flaws, row) & 0xFF:
        memcpy(&codes, diagonal.query_letters + row, 4)
        bases = ((codes | codes >> 10) & 0x03030303U) * 0x01041040U >> 24
    misses = nonzero_bases(bases ^ diagonal.subject_bases[position >> 2])
    misses = misses + (misses >> 2) & 0x33
    misses = misses + (misses >> 4) & 7
    return 4 * diagonal.reward - <int32_t> misses * (diagonal.reward - diagonal.penalty)


cdef Extension extend_exactly(const Diagonal* diagonal, int32_t seed) noexcept nogil:
    """Left from the letter before the seed, then right from its first letter, which must match."""
    cdef Walk left = walk_outward(diagonal, seed, -1, 0, INT32_MIN)
    cdef Walk right = walk_outward(diagonal, seed, 1, left.best, 0)
    return Extension(right.best, Range(left.boundary, right.boundary))


cdef inline Walk walk_outward(
    const Diagonal* diagonal, int32_t position, int32_t direction, int32_t score, int32_t floor
) noexcept nogil:
    """Walk until the score falls below the floor or too far below the best, from one irregular letter to the next."""
    cdef Walk walk = Walk(score, score, position)
    cdef int32_t left = diagonal.cells.stop - position if direction > 0 else position - diagonal.cells.start
    cdef int32_t count, done, step, bit, drop = diagonal.strand.drop, reward = diagonal.reward
    cdef uint64_t ambiguous, irregular
    while left > 0:
        count, done = min(left, WINDOW), 0
        if direction > 0:
            ambiguous = bases_from(diagonal.query_flaws, position + diagonal.shift) & LOW_BITS
            irregular = nonzero_bases(differences_from(diagonal, position)) | ambiguous
            irregular &= (<uint64_t> 1 << 2 * count) - 1
        else:
            ambiguous = bases_before(diagonal.query_flaws, position + diagonal.shift) & LOW_BITS
            irregular = nonzero_bases(differences_before(diagonal, position)) | ambiguous
            irregular &= ~(~<uint64_t> 0 >> 2 * count)
        while irregular:
            bit = trailing_zeros(irregular) if direction > 0 else 63 - leading_zeros(irregular)
            irregular = irregular & irregular - 1 if direction > 0 else irregular ^ <uint64_t> 1 << bit
            step = bit >> 1 if direction > 0 else 31 - (bit >> 1)
            advance(&walk, (step - done) * reward, position + direction * step)
            done = step + 1
            if ambiguous >> bit & 1:
                score = pair_score(diagonal, position + step if direction > 0 else position - done)
                advance(&walk, score, position + direction * done)
            else:
                walk.score += diagonal.penalty
            if walk.score < max(walk.best - drop, floor):
                return walk
        position += direction * count
        advance(&walk, (count - done) * reward, position)
        left -= count
    return walk


cdef inline int32_t pair_score(const Diagonal* diagonal, int32_t position) noexcept nogil:
    cdef uint8_t letter = diagonal.query_letters[position + diagonal.shift]
    return diagonal.matrix.scores[letter][bases_from(diagonal.subject_bases, position) & 3]


cdef inline void advance(Walk* walk, int32_t gain, int32_t position) noexcept nogil:
    walk.score += gain
    walk.boundary = position if walk.score > walk.best else walk.boundary
    walk.best = max(walk.best, walk.score)
