"""Score matrices fitted to the letter compositions of one query and one subject.

A matrix is either rescaled, so that its lambda is the ideal one under the two compositions (Schaffer et al. 2001, NAR
29:2994), or adjusted, so that its target frequencies agree with them (Altschul et al. 2005, FEBS J 272:5101).
"""

cimport cython
from libc.math cimport acos, log, lround, sqrt
from libc.string cimport memset
from libcpp.vector cimport vector

from cyblast.core.backend cimport Backend
from cyblast.core.blast_stat cimport ideal_block
from cyblast.core.composition.real_scores cimport (
    RANK_COUNT,
    codes_by_rank,
    has_close_rounding,
    round_scores,
    score_frequencies,
    score_unknown_letter,
)
from cyblast.core.composition.target_frequencies cimport Margins, TargetFrequencies, solve_by_reference
from cyblast.core.letters.alphabet cimport ALPHABET_SIZE, CODE_C, CODE_U, ROW_WIDTH
from cyblast.core.stats.karlin cimport KarlinBlk, ScoreDistribution, has_statistics, normalise, solve_lambda
from cyblast.core.stats.scoring cimport FORBIDDEN

cdef enum:
    ALWAYS_RESCALE = 1
    CHOOSE = 2
    ALWAYS_ADJUST = 3

cdef double PSEUDOCOUNTS = 20
cdef double LOWEST_RATIO = 0.5  # rescaling shrinks scores by at most this, and never enlarges them
cdef double DEGREES_PER_RADIAN = 180 / 3.1415926543  # BLAST+'s pi
# In nats. The reference iteration stops short of the exact solution, by up to 3e-8 on real and random compositions.
# BLAST+ rounds those slightly wrong scores, so only the reference iteration can settle a closer call than this.
cdef double SOLVER_DISAGREEMENT = 1e-7


cdef Composition count_composition(const uint8_t* letters, int32_t length) noexcept nogil:
    """Count the standard letters, U as C."""
    cdef Composition composition
    cdef const uint8_t* codes = codes_by_rank()
    cdef int32_t by_code[ALPHABET_SIZE]
    cdef int32_t position
    cdef int rank
    memset(by_code, 0, sizeof(by_code))
    for position in range(length):
        by_code[letters[position]] += 1
    by_code[<int> CODE_C] += by_code[<int> CODE_U]
    composition.total, composition.length = 0, length
    for rank in range(STANDARD_COUNT):
        composition.counts[rank] = by_code[codes[rank]]
        composition.total += composition.counts[rank]
    return composition


@cython.final
cdef class MatrixAdjuster:
    """Makes the matrices of one `-comp_based_stats` mode. It never changes, so threads can share it.

    `reference_only` does without the fast solver, which changes no score.
    """

    def __init__(self, ScoringSystem scoring not None, int mode, Backend backend not None, *, reference_only=False):
        cdef KarlinBlk ideal
        if not ALWAYS_RESCALE <= mode <= ALWAYS_ADJUST:
            raise ValueError(f"the composition mode must be 1, 2 or 3, not {mode}")
        if not scoring.has_frequencies:
            raise ValueError(f"{scoring.name} has no target frequencies for composition-based statistics")
        ideal_block(&scoring.matrix, scoring.background, &ideal)
        self.scoring = scoring
        self.mode = mode
        self.dual_solver = None if reference_only else DualSolver(scoring, backend)
        self.ideal_lambda = ideal.lambda_ / <double> SCALE
        fill_start_matrix(self)

    def matrix(self, bytes query not None, bytes subject not None):
        """For two sequences of letter codes: how their matrix was made, its padded scores, and its highest score."""
        cdef Composition query_composition = checked_composition(query)
        cdef Composition subject_composition = checked_composition(subject)
        cdef ScoreMatrix matrix
        method = self.adjust(&query_composition, &subject_composition, &matrix)
        return method, matrix.scores, matrix.highest

    cdef int adjust(self, const Composition* query, const Composition* subject, ScoreMatrix* matrix) except -1 nogil:
        cdef RealScores scores
        cdef int method = ADJUSTED
        if wants_rescaling(self, query, subject) or not find_adjusted_scores(self, query, subject, &scores):
            method = RESCALED
            find_rescaled_scores(self, query, subject, &scores)
        matrix[0] = self.start  # stops keep these scores
        round_scores(&scores, matrix)
        return method


cdef Composition checked_composition(bytes codes) except *:
    if max(codes, default=0) >= ALPHABET_SIZE:
        raise ValueError("the sequence holds bytes that are not letter codes")
    cdef Composition composition = count_composition(codes, len(codes))
    if composition.total == 0:
        raise ValueError("the sequence has no standard letter")
    return composition


cdef void fill_start_matrix(MatrixAdjuster adjuster) noexcept nogil:
    cdef const uint8_t* codes = codes_by_rank()
    cdef double ratio
    cdef int a, b, score
    for a in range(ROW_WIDTH):
        for b in range(ROW_WIDTH):
            ratio = adjuster.scoring.ratios[a][b] if a < ALPHABET_SIZE and b < ALPHABET_SIZE else 0
            adjuster.start.scores[a][b] = FORBIDDEN
            if ratio > 0:
                score = adjuster.start.scores[a][b] = lround(log(ratio) / adjuster.ideal_lambda)
                adjuster.lowest_start_score = min(adjuster.lowest_start_score, score)
                adjuster.start.highest = max(adjuster.start.highest, score)
    for a in range(RANK_COUNT):
        for b in range(RANK_COUNT):
            ratio = adjuster.scoring.ratios[codes[a]][codes[b]]
            adjuster.start_scores.values[a][b] = log(ratio) / adjuster.ideal_lambda


cdef Margins letter_frequencies(
    const Composition* query, const Composition* subject, const double* background, double pseudocounts
) noexcept nogil:
    cdef Margins margins
    cdef int i
    for i in range(STANDARD_COUNT):
        margins.rows[i] = (query.counts[i] + pseudocounts * background[i]) / (query.total + pseudocounts)
        margins.columns[i] = (subject.counts[i] + pseudocounts * background[i]) / (subject.total + pseudocounts)
    return margins


cdef bint wants_rescaling(MatrixAdjuster adjuster, const Composition* query, const Composition* subject) noexcept nogil:
    """Mode 2 rescales when the lengths are far apart and the compositions stray from the background differently."""
    if adjuster.mode != CHOOSE:
        return adjuster.mode == ALWAYS_RESCALE
    if max(query.length, subject.length) <= 3.0 * min(query.length, subject.length):
        return False
    cdef const double* background = adjuster.scoring.joint_background
    cdef Margins observed = letter_frequencies(query, subject, background, 0)
    if is_dominated(observed.rows, query.length) or is_dominated(observed.columns, subject.length):
        return False
    cdef double apart = distance(observed.rows, observed.columns)
    if apart <= 0.16:
        return False
    return angle(distance(observed.rows, background), distance(observed.columns, background), apart) > 70


cdef bint is_dominated(const double* frequencies, int32_t length) noexcept nogil:
    """Whether two letters make up much of a sequence that is too long for that to be chance."""
    cdef double first = 0, second = 0
    cdef int i
    for i in range(STANDARD_COUNT):
        first, second = max(first, frequencies[i]), max(second, min(first, frequencies[i]))
    return length > 50 and first + second > 0.4


cdef double distance(const double* a, const double* b) noexcept nogil:
    """The square root of the Jensen-Shannon divergence."""
    cdef double mean, divergence = 0
    cdef int i
    for i in range(STANDARD_COUNT):
        mean = (a[i] + b[i]) / 2
        if a[i] > 0:
            divergence += a[i] * log(a[i] / mean) / 2
        if b[i] > 0:
            divergence += b[i] * log(b[i] / mean) / 2
    return sqrt(max(divergence, 0.0))


cdef double angle(double side, double other_side, double opposite) noexcept nogil:
    """The angle of a triangle in degrees; NaN, which exceeds no limit, if a side is 0."""
    cdef double cosine = (side * side + other_side * other_side - opposite * opposite) / (2 * side * other_side)
    return DEGREES_PER_RADIAN * acos(cosine)


cdef bint find_adjusted_scores(
    MatrixAdjuster adjuster, const Composition* query, const Composition* subject, RealScores* scores
) noexcept nogil:
    """False if BLAST+ finds no target frequencies for these compositions."""
    cdef Margins margins = letter_frequencies(query, subject, adjuster.scoring.joint_background, PSEUDOCOUNTS)
    cdef TargetFrequencies target
    if adjuster.dual_solver is not None and adjuster.dual_solver.solve(&margins, &target):
        score_frequencies(&target, &margins, adjuster.ideal_lambda, scores)
        if not has_close_rounding(scores, SOLVER_DISAGREEMENT / adjuster.ideal_lambda):
            return True
    if not solve_by_reference(adjuster.scoring, &margins, &target):
        return False
    score_frequencies(&target, &margins, adjuster.ideal_lambda, scores)
    return True


cdef int find_rescaled_scores(
    MatrixAdjuster adjuster, const Composition* query, const Composition* subject, RealScores* scores
) except -1 nogil:
    cdef Margins observed = letter_frequencies(query, subject, adjuster.scoring.joint_background, 0)
    cdef double ratio = lambda_ratio(adjuster, &observed)
    cdef int a, b
    for a in range(RANK_COUNT):
        for b in range(RANK_COUNT):
            scores.values[a][b] = ratio * adjuster.start_scores.values[a][b]
    score_unknown_letter(scores, &observed)
    return 0


cdef double lambda_ratio(MatrixAdjuster adjuster, const Margins* observed) except -1 nogil:
    """The lambda of the start matrix under the observed frequencies, over the ideal one, within [LOWEST_RATIO, 1]."""
    cdef int32_t lowest = adjuster.lowest_start_score, highest = adjuster.start.highest
    cdef vector[double] weights
    cdef const uint8_t* codes = codes_by_rank()
    cdef int a, b
    weights.resize(highest - lowest + 1)
    for a in range(STANDARD_COUNT):
        for b in range(STANDARD_COUNT):
            weights[adjuster.start.scores[codes[a]][codes[b]] - lowest] += observed.rows[a] * observed.columns[b]
    cdef ScoreDistribution scores = normalise(weights.data(), lowest, highest)
    if not has_statistics(&scores):  # lambda is as good as infinite if pairs can only lose, and otherwise 0
        return 1 if scores.lowest < 0 and scores.highest <= 0 else LOWEST_RATIO
    return max(LOWEST_RATIO, min(solve_lambda(&scores, adjuster.ideal_lambda) / adjuster.ideal_lambda, 1.0))
