"""Lambda, K and H of ungapped alignment, from the distribution of the score of one letter pair.

The theory is that of Karlin and Altschul, PNAS 87:2264 (1990). The iterations stop where those of BLAST+ do, since
the error that is left shows in its reports.
"""

from libc.math cimport INFINITY, exp, expm1, fabs, log
from libcpp.numeric cimport gcd
from libcpp.vector cimport vector

cdef double FIRST_LAMBDA = 0.5
cdef double LAMBDA_TOLERANCE = 1e-5
cdef double LEAST_PROGRESS = 0.9  # a Newton step that shrinks the residual by less is followed by a bisection
cdef double LAST_SERIES_TERM = 1e-4
cdef double NEGLIGIBLE = 1e-19  # a share of a term that is lost in rounding

cdef enum:
    MAX_LAMBDA_STEPS = 20
    MAX_SERIES_TERMS = 100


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
    return lambda_ * total / integer_power(decay, scores.highest)


cdef double integer_power(double base, int32_t exponent) noexcept nogil:
    """By repeated squaring, which rounds as BLAST+ does; `pow` changes the 15th digit of one H in ten."""
    cdef double power = 1
    while exponent:
        if exponent & 1:
            power *= base
        base *= base
        exponent >>= 1
    return power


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
    cdef double sigma = sum_series(&steps, step_lambda, NEGLIGIBLE if factor == 1 else 0)
    return exp(-2 * sigma) / (gain * -expm1(-step_lambda))


cdef double sum_series(const ScoreDistribution* steps, double lambda_, double negligible) except -1 nogil:
    """The sum over n of E[min(1, exp(lambda * total of n scores))] / n. Where it is cut shows in K's fourth digit."""
    cdef int32_t pairs
    cdef double term, sigma = 0, certain = 1
    cdef ScoreDistribution totals = ScoreDistribution(&certain, 0, 0)
    cdef vector[double] buffers[2]
    for pairs in range(1, MAX_SERIES_TERMS + 1):
        convolve(&totals, steps, buffers[pairs % 2])
        drop_tails(&totals, lambda_, negligible)
        term = capped_moment(&totals, lambda_) / pairs
        sigma += term
        if term <= LAST_SERIES_TERM:
            break
    return sigma


cdef int convolve(ScoreDistribution* totals, const ScoreDistribution* steps, vector[double]& buffer) except -1 nogil:
    """Add one more score to the totals, which then lie in `buffer`."""
    cdef Py_ssize_t shift, index, count = totals.highest - totals.lowest + 1, span = steps.highest - steps.lowest
    cdef const double* source = totals.probabilities
    cdef double* target
    cdef double chance
    buffer.clear()
    buffer.resize(count + span)
    for shift in range(span + 1):
        target, chance = buffer.data() + shift, steps.probabilities[shift]
        for index in range(count if chance else 0):
            target[index] += source[index] * chance
    totals[0] = ScoreDistribution(buffer.data(), totals.lowest + steps.lowest, totals.highest + steps.highest)
    return 0


cdef void drop_tails(ScoreDistribution* totals, double lambda_, double negligible) noexcept nogil:
    """Forget far totals. As exp(lambda * total) is a martingale, none adds more to a later term than to this one."""
    while totals.highest > 0 and probability(totals, totals.highest) < negligible:
        totals.highest -= 1
    cdef double growth = exp(lambda_), weight = exp(lambda_ * totals.lowest)
    while totals.lowest < 0 and totals.probabilities[0] * weight < negligible:
        totals.probabilities += 1
        totals.lowest += 1
        weight *= growth


cdef double capped_moment(const ScoreDistribution* totals, double lambda_) noexcept nogil:
    """E[min(1, exp(lambda * total))], for a range of totals that includes 0."""
    cdef double moment = 0, decay = exp(-lambda_)
    cdef int32_t total
    for total in range(totals.lowest, 0):
        moment = (moment + probability(totals, total)) * decay
    for total in range(totals.highest + 1):
        moment += probability(totals, total)
    return moment
