"""A composition-based matrix before it is rounded: its scores for ambiguous letters, and the rounding itself."""

from libc.math cimport copysign, log
from libc.stdint cimport int16_t, int32_t
from libc.string cimport memset

from cyblast.core.letters.alphabet cimport CODE_O, CODE_STOP, CODE_U, STANDARD_COUNT
from cyblast.core.stats.scoring cimport FORBIDDEN

from cyblast.core.letters.alphabet import encode

cdef enum:
    GROUP_COUNT = 3  # B, Z and J, which each stand for two letters

RANKED_LETTERS = "ARNDCQEGHILKMFPSTWYVBZJX"

cdef uint8_t[RANK_COUNT] CODES = list(encode(RANKED_LETTERS))
cdef int[GROUP_COUNT][2] MEMBERS = [[RANKED_LETTERS.index(letter) for letter in pair] for pair in ("DN", "EQ", "IL")]
cdef double HIGHEST_FOR_X = -1  # in scaled units, so only just negative


def finished_scores(values, rows, columns, double margin):
    """Score X and round a table of real scores: the scores by code, the highest, and whether a rounding was close."""
    cdef RealScores scores
    cdef Margins weights
    cdef ScoreMatrix matrix
    scores.values, weights.rows, weights.columns = values, rows, columns
    memset(&matrix, 0, sizeof(matrix))
    score_unknown_letter(&scores, &weights)
    round_scores(&scores, &matrix)
    return matrix.scores, matrix.highest, has_close_rounding(&scores, margin)


cdef const uint8_t* codes_by_rank() noexcept nogil:
    return CODES


cdef void score_frequencies(
    const TargetFrequencies* target, const Margins* margins, double lambda_, RealScores* scores
) noexcept nogil:
    """The log-odds scores of all letters. The frequency of B, Z or J is the sum of its members'."""
    cdef double joint[RANK_X][RANK_X]
    cdef double rows[RANK_X]
    cdef double columns[RANK_X]
    cdef double unit = 1 / lambda_
    cdef Py_ssize_t i, j
    for i in range(STANDARD_COUNT):
        rows[i], columns[i] = margins.rows[i], margins.columns[i]
        for j in range(STANDARD_COUNT):
            joint[i][j] = target.joint[i][j]
            scores.values[i][j] = unit * target.log_odds[i][j]
        sum_groups(joint[i])
    sum_groups(rows)
    sum_groups(columns)
    for i in range(GROUP_COUNT):
        for j in range(RANK_X):
            joint[STANDARD_COUNT + i][j] = joint[MEMBERS[i][0]][j] + joint[MEMBERS[i][1]][j]
    for i in range(RANK_X):
        for j in range(STANDARD_COUNT if i < STANDARD_COUNT else 0, RANK_X):
            scores.values[i][j] = unit * log(joint[i][j] / (rows[i] * columns[j]))
    score_unknown_letter(scores, margins)


cdef inline void sum_groups(double* frequencies) noexcept nogil:
    cdef Py_ssize_t group
    for group in range(GROUP_COUNT):
        frequencies[STANDARD_COUNT + group] = frequencies[MEMBERS[group][0]] + frequencies[MEMBERS[group][1]]


cdef void score_unknown_letter(RealScores* scores, const Margins* weights) noexcept nogil:
    """Give X the mean score of the standard letters on its side, but at most HIGHEST_FOR_X."""
    cdef double query_means[RANK_COUNT]
    cdef double subject_mean
    cdef Py_ssize_t i, j
    for i in range(RANK_X):
        subject_mean = 0
        for j in range(STANDARD_COUNT):
            subject_mean += weights.columns[j] * scores.values[i][j]
        scores.values[i][RANK_X] = subject_mean
    for j in range(RANK_COUNT):
        query_means[j] = 0
    for i in range(STANDARD_COUNT):
        for j in range(RANK_COUNT):
            query_means[j] += weights.rows[i] * scores.values[i][j]
    for i in range(RANK_COUNT):
        scores.values[RANK_X][i] = min(query_means[i], HIGHEST_FOR_X)
        scores.values[i][RANK_X] = min(scores.values[i][RANK_X], HIGHEST_FOR_X)


cdef inline int32_t round_from(double score, double half) noexcept nogil:
    """Round away from zero once `half` is added to the magnitude. Unlike libm's round, this is vectorised."""
    return <int32_t> (score + copysign(half, score))


cdef bint has_close_rounding(const RealScores* scores, double margin) noexcept nogil:
    """Whether an error of `margin` could change how some score is rounded."""
    cdef int32_t differences = 0
    cdef Py_ssize_t i, j
    for i in range(RANK_COUNT):
        for j in range(RANK_COUNT):
            differences |= round_from(scores.values[i][j], 0.5 - margin) ^ round_from(scores.values[i][j], 0.5 + margin)
    return differences != 0


cdef void round_scores(const RealScores* scores, ScoreMatrix* matrix) noexcept nogil:
    """Round the scores into their cells, with U scored as C and O as X. The cells of a stop are left as they are."""
    cdef const double* real = &scores.values[0][0]
    cdef int16_t rounded[RANK_COUNT * RANK_COUNT]
    cdef int16_t highest = matrix.scores[<int> CODE_STOP][<int> CODE_STOP]  # the only positive score of a stop
    cdef Py_ssize_t cell, rank
    for cell in range(RANK_COUNT * RANK_COUNT):
        rounded[cell] = max(round_from(real[cell], 0.5), <int32_t> FORBIDDEN)
    for cell in range(RANK_COUNT * RANK_COUNT):  # a loop of its own, or neither is vectorised
        highest = max(highest, rounded[cell])
    for rank in range(RANK_COUNT):
        place_row(&rounded[rank * RANK_COUNT], matrix.scores[CODES[rank]])
    place_row(&rounded[RANK_C * RANK_COUNT], matrix.scores[<int> CODE_U])
    place_row(&rounded[RANK_X * RANK_COUNT], matrix.scores[<int> CODE_O])
    matrix.highest = highest


cdef inline void place_row(const int16_t* by_rank, int16_t* by_code) noexcept nogil:
    cdef Py_ssize_t rank
    for rank in range(RANK_COUNT):
        by_code[CODES[rank]] = by_rank[rank]
    by_code[<int> CODE_U] = by_rank[<int> RANK_C]
    by_code[<int> CODE_O] = by_rank[<int> RANK_X]
