from libc.stdint cimport int32_t, uint8_t, uint64_t

from cyblast.core.seeding.na_bits cimport WINDOW, bases_before, bases_from, zeros_ahead, zeros_behind
from cyblast.core.seeding.na_queries cimport Strand
from cyblast.core.sequence cimport Range
from cyblast.core.stats.scoring cimport ScoreMatrix


cdef struct Diagonal:
    # One diagonal of one strand against one subject. Positions are those of the subject.
    const ScoreMatrix* matrix
    int32_t reward
    int32_t penalty  # negative
    const uint8_t* query_letters  # of the whole block, like the bases and flaws
    const uint8_t* query_bases
    const uint8_t* query_flaws
    int32_t block_length
    const uint8_t* subject_bases
    int32_t subject_length
    const Strand* strand
    int32_t shift  # position in the block - subject position
    Range cells


cdef struct Extension:
    int32_t score
    Range extent


cdef bint passes_screen(const Diagonal* diagonal, int32_t seed, Extension* rough) noexcept nogil
cdef Extension extend_exactly(const Diagonal* diagonal, int32_t seed) noexcept nogil


cdef inline uint64_t differences_from(const Diagonal* diagonal, int32_t position) noexcept nogil:
    return bases_from(diagonal.query_bases, position + diagonal.shift) ^ bases_from(diagonal.subject_bases, position)


cdef inline uint64_t differences_before(const Diagonal* diagonal, int32_t position) noexcept nogil:
    return (
        bases_before(diagonal.query_bases, position + diagonal.shift) ^ bases_before(diagonal.subject_bases, position)
    )


cdef inline int32_t run_stop(const Diagonal* diagonal, int32_t position, int32_t limit, uint64_t flaws) noexcept nogil:
    """Where the matches from a position on end. `flaws` has, in every base, the bits of those that end them too."""
    cdef int32_t count = WINDOW
    while count == WINDOW and position < limit:
        count = zeros_ahead(
            differences_from(diagonal, position) | bases_from(diagonal.query_flaws, position + diagonal.shift) & flaws
        )
        position += count
    return min(position, limit)


cdef inline int32_t run_start(const Diagonal* diagonal, int32_t position, int32_t limit, uint64_t flaws) noexcept nogil:
    """Likewise, where the matches before a position begin."""
    cdef int32_t count = WINDOW
    while count == WINDOW and position > limit:
        count = zeros_behind(
            differences_before(diagonal, position)
            | bases_before(diagonal.query_flaws, position + diagonal.shift) & flaws
        )
        position -= count
    return max(position, limit)
