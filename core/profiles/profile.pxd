# Position-specific scoring. Wherever a query is scored, a Profile may give each position a row of its own, in place of
# the matrix row of its letter.

from libc.stdint cimport int16_t, int32_t, uint8_t

from cyblast.core.letters.alphabet cimport ROW_WIDTH
from cyblast.core.stats.karlin cimport KarlinBlk
from cyblast.core.stats.scoring cimport ScoreMatrix


cdef struct Profile:  # a view of a PSSM
    const int16_t* scores  # ROW_WIDTH for each position, by subject letter; the sentinel and the padding are FORBIDDEN
    int32_t highest
    const double* frequencies  # ALPHABET_SIZE for each position; composition-based statistics start from these
    KarlinBlk ungapped  # where a lambda is 0, the statistics of the query's letters under the matrix serve
    KarlinBlk gapped


cdef struct ScoreRows:  # either kind of scoring, for loops over the positions of a query
    const int16_t* table
    const uint8_t* letters  # NULL if each position has its own row


cdef inline ScoreRows score_rows(
    const ScoreMatrix* matrix, const uint8_t* letters, const Profile* profile, Py_ssize_t origin
) noexcept nogil:
    """Positions will count from `origin`."""
    if profile:
        return ScoreRows(profile.scores + origin * ROW_WIDTH, NULL)
    return ScoreRows(&matrix.scores[0][0], letters + origin)


cdef inline const int16_t* row_at(ScoreRows rows, Py_ssize_t position) noexcept nogil:
    """The compiler takes the test out of a loop."""
    return rows.table + (rows.letters[position] if rows.letters else position) * ROW_WIDTH
