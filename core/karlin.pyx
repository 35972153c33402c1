"""Lambda, K and H of ungapped alignment, from the distribution of the score of one letter pair.

The theory is that of Karlin and Altschul, PNAS 87:2264 (1990). The iterations stop where those of BLAST+ do, since
the error that is left shows in its reports.
"""

from libc.math cimport INFINITY, exp, expm1, fabs, log, pow
from libcpp.numeric cimport gcd
from libcpp.vector cimport vector

cdef double FIRST_LAMBDA = 0.5
cdef double LAMBDA_TOLERANCE = 1e-5
cdef double LEAST_PROGRESS = 0.9  # a Newton step that shrinks the residual by less is followed by a bisection
cdef double LAST_SERIES_TERM = 1e-4

cdef enum:
    MAX_LAMBDA_STEPS = 20
    MAX_SERIES_TERMS = 100
    TILE = 16  # sums that a convolution keeps in registers


def block_of_scores(weights):
    """The block of a mapping from scores to their relative frequencies, or None if it has no statistics."""
    cdef KarlinBlk block
    cdef int32_t lowest = min(weights), highest = max(weights)
    cdef vector[double] table = [weights.get(score, 0) for score in range(lowest, highest + 1)]
    cdef ScoreDistribution scores = normalise(table.data(), lowest, highest)
    return block if solve_block(&scores, &block) else None


cdef ScoreDistribution normalise(double* weights, int32_t lowest, int32_t highest) noexcept nogil:
    """Scale the weights of the scores lowest .. highest in place, and view them. All zeros give an empty range."""
    cdef double total = 0
    cdef int32_t index
    while lowest <= highest and weights[0] == 0:
        weights += 1
        lowest += 1
    while lowest <= highest and weights[highest - lowest] == 0:
        highest -= 1
    for index in range(highest - lowest + 1):
        total += weights[index]
    for index in range(highest - lowest + 1):
        weights[index] /= total
    return ScoreDistribution(weights, lowest, highest)


cdef bint has_statistics(const ScoreDistribution* scores) noexcept nogil:
    """Whether a pair can gain, yet loses on average."""
    return scores.lowest < 0 < scores.highest and mean_score(scores) < 0


cdef int solve_block(const ScoreDistribution* scores, KarlinBlk* block) except -1 nogil:
    """Fill the block and return 1, or return 0 if the distribution has no statistics."""
    if not has_statistics(scores):
        return 0
    block.lambda_ = solve_lambda(scores, FIRST_LAMBDA)
    block.H = relative_entropy(scores, block.lambda_)
    if not block.H > 0:  # the mean is so close to 0 that the root was missed
        return 0
    block.K = solve_K(scores, block.lambda_, block.H)
    block.log_K = log(block.K)
    return 1


cdef inline double probability(const ScoreDistribution* scores, int32_t score) noexcept nogil:
    return scores.probabilities[score - scores.lowest]


cdef double mean_score(const ScoreDistribution* scores) noexcept nogil:
    cdef double mean = 0
    cdef int32_t score
    for score in range(scores.lowest, scores.highest + 1):
        mean += score * probability(scores, score)
    return mean


cdef int32_t common_factor(const ScoreDistribution* scores) noexcept nogil:
    cdef int32_t score, factor = 0
    for score in range(scores.lowest, scores.highest + 1):
        if factor != 1 and probability(scores, score) != 0:
            factor = gcd(factor, score)
    return factor


cdef (double, double) residual_and_slope(const ScoreDistribution* scores, int32_t factor, double x) noexcept nogil:
    """The polynomial whose root in (0, 1) is x = exp(-factor * lambda), and its derivative."""
    cdef double residual = 0, slope = 0
    cdef int32_t score = scores.lowest
    while score <= scores.highest:
        slope = slope * x + residual
        residual = residual * x + probability(scores, score) - (score == 0)
        score += factor
    return residual, slope


cdef double solve_lambda(const ScoreDistribution* scores, double guess) noexcept nogil:
    """The positive root of E[exp(lambda * score)] = 1, by Newton's method within a shrinking bracket."""
    cdef int32_t factor = common_factor(scores)
    cdef double x = exp(-guess), below = 0, above = 1
    cdef double residual, slope, step, residual_limit = INFINITY
    for _ in range(MAX_LAMBDA_STEPS):
        residual, slope = residual_and_slope(scores, factor, x)
        if residual == 0:
            break
        below, above = (x, above) if residual > 0 else (below, x)
        if above - below < 2 * below * (1 - above) * LAMBDA_TOLERANCE:
            x = (below + above) / 2
            break
        step = -residual / slope
        if fabs(residual) > residual_limit or slope >= 0 or not below < x + step < above:
            x = (below + above) / 2
            residual_limit = INFINITY
            continue
        x += step
        residual_limit = LEAST_PROGRESS * fabs(residual)
        if fabs(step) <= LAMBDA_TOLERANCE * x * (1 - x):
            break
    return -log(x) / factor


cdef double relative_entropy(const ScoreDistribution* scores, double lambda_) noexcept nogil:
    """H = lambda * E[score * exp(lambda * score)]."""
    cdef double decay = exp(-lambda_), total = 0
    cdef int32_t score
    for score in range(scores.lowest, scores.highest + 1):
        total = score * probability(scores, score) + decay * total
    return lambda_ * total / pow(decay, scores.highest)


cdef double solve_K(const ScoreDistribution* scores, double lambda_, double H) except -1 nogil:
    """K has a closed form if the scores rise, or fall, by single steps only."""
    cdef int32_t factor = common_factor(scores)
    cdef double step_lambda = factor * lambda_
    cdef double gain = H / step_lambda, escape = 1 - exp(-step_lambda)
    cdef double drift = mean_score(scores) / factor
    if scores.highest == factor and scores.lowest == -factor:
        drift = probability(scores, factor) - probability(scores, -factor)
        return drift * drift / probability(scores, -factor)
    if scores.highest == factor:
        return gain * escape
    if scores.lowest == -factor:
        return drift * drift / gain * escape
    # BLAST+ divides the range by the common factor but does not gather the probabilities, and its K shows that.
    cdef ScoreDistribution steps = ScoreDistribution(
        scores.probabilities, scores.lowest // factor, scores.highest // factor
    )
    return exp(-2 * sum_series(&steps, step_lambda)) / (gain * -expm1(-step_lambda))


cdef double sum_series(const ScoreDistribution* steps, double lambda_) except -1 nogil:
    """The sum over n of E[min(1, exp(lambda * total of n scores))] / n. Where it is cut shows in K's fourth digit."""
    cdef int32_t pairs, span = steps.highest - steps.lowest
    cdef double term, total = 0, decay = exp(-lambda_)
    cdef vector[double] padded  # `span` zeros, then the distribution of the total, from its lowest value
    padded.resize(span + 1)
    padded[span] = 1
    for pairs in range(1, MAX_SERIES_TERMS + 1):
        padded.resize(span + pairs * span + TILE)
        convolve(padded.data() + span, pairs * span + 1, steps.probabilities, span + 1)
        term = capped_moment(padded.data() + span, pairs * steps.lowest, pairs * steps.highest, decay) / pairs
        total += term
        if term <= LAST_SERIES_TERM:
            break
    return total


cdef void convolve(double* totals, int32_t count, const double* step, int32_t step_count) noexcept nogil:
    """Add one more score to `totals`, in place. It needs step_count - 1 zeros before it and TILE - 1 after `count`."""
    cdef double sums[TILE]
    cdef const double* source
    cdef Py_ssize_t tile, first, shift, lane
    for tile in range((count - 1) // TILE, -1, -1):
        first = tile * TILE
        for lane in range(TILE):
            sums[lane] = 0
        for shift in range(step_count):
            source = totals + first - shift
            for lane in range(TILE):
                sums[lane] += source[lane] * step[shift]
        for lane in range(TILE):
            totals[first + lane] = sums[lane]


cdef double capped_moment(const double* totals, int32_t lowest, int32_t highest, double decay) noexcept nogil:
    """E[min(1, decay ** -total)] over the totals lowest .. highest."""
    cdef double moment = 0
    cdef int32_t index
    for index in range(-lowest):
        moment = (moment + totals[index]) * decay
    for index in range(-lowest, highest - lowest + 1):
        moment += totals[index]
    return moment
