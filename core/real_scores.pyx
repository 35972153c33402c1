"""A composition-based matrix before it is rounded: its scores for ambiguous letters, and the rounding itself."""

from libc.math cimport copysign, log
from libc.stdint cimport int16_t, int32_t

from cyblast.core.alphabet cimport ALPHABET_SIZE, CODE_C, CODE_O, CODE_STOP, CODE_U, CODE_X, ROW_WIDTH, STANDARD_COUNT
from cyblast.core.scoring cimport FORBIDDEN

from cyblast.core.alphabet import encode

cdef enum:
    GROUP_COUNT = 3  # B, Z and J, which each stand for two letters

cdef str RANKED_LETTERS = "ARNDCQEGHILKMFPSTWYVBZJX"
cdef uint8_t[RANK_COUNT] CODES = list(encode(RANKED_LETTERS))
cdef int[GROUP_COUNT][2] MEMBERS = [[RANKED_LETTERS.index(letter) for letter in pair] for pair in ("DN", "EQ", "IL")]
cdef double HIGHEST_FOR_X = -1  # in scaled units, so only just negative


cdef uint8_t code_of_rank(int rank) noexcept nogil:
    return CODES[rank]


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
    """Give X the mean score of the standard letters on its side, but never a score that is not negative."""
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
    cdef int16_t rounded[RANK_COUNT]
    cdef int16_t* row
    cdef int16_t highest = FORBIDDEN
    cdef Py_ssize_t i, j
    for i in range(RANK_COUNT):
        row = matrix.scores[CODES[i]]
        for j in range(RANK_COUNT):
            rounded[j] = max(round_from(scores.values[i][j], 0.5), <int32_t> FORBIDDEN)
        for j in range(RANK_COUNT):
            row[CODES[j]] = rounded[j]
        row[CODE_U], row[CODE_O] = row[CODE_C], row[CODE_X]
    for j in range(ALPHABET_SIZE):
        if j != CODE_STOP:
            matrix.scores[CODE_U][j], matrix.scores[CODE_O][j] = matrix.scores[CODE_C][j], matrix.scores[CODE_X][j]
    for i in range(ALPHABET_SIZE):
        for j in range(ROW_WIDTH):
            highest = max(highest, matrix.scores[i][j])
    matrix.highest = highest
