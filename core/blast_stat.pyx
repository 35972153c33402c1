"""The statistics of single alignments: Karlin blocks, E-values, bit scores, cutoffs and search spaces."""

cimport cython
from libc.math cimport M_LN2, M_SQRT2, ceil, erfc, exp, fabs, log, sqrt
from libc.stdint cimport INT64_MAX
from libcpp.numeric cimport gcd
from libcpp.vector cimport vector

from cyblast.core.letters.alphabet cimport ALPHABET_SIZE, CODE_O, CODE_X, SENTINEL
from cyblast.core.stats.karlin cimport ScoreDistribution, normalise, solve_block
from cyblast.core.stats.scoring cimport FORBIDDEN, ScoringSystem

from cyblast.core.letters.alphabet import encode

cdef double NORMAL_DENSITY_AT_0 = 0.39894228040143267793994605993438
cdef double LEAST_CLASSIC_EVALUE = 1e-297

# The approximation of erfc on [0.5, 1.5) from Boost.Math, highest power first. BLAST+ has lost the sixth power of the
# denominator, and the error of 1e-7 changes the sixth digit of one E-value in 500.
cdef double ERFC_OFFSET = 0.405935764312744140625
cdef double[6] ERFC_NUMERATOR = [
    0.00180424538297014223957, 0.0195049001251218801359, 0.0888900368967884466578,
    0.191003695796775433986, 0.178114665841120341155, -0.098090592216281240205,
]
cdef double[6] ERFC_DENOMINATOR = [
    0.0113385233577001411017, 0.12385097467900864233, 0.578052804889902404909,
    1.42628004845511324508, 1.84759070983002217845, 1.0,
]

cdef enum:
    MAX_CUTOFF = 1 << 30
    MAX_ADJUSTMENT_STEPS = 20


cdef KarlinBlk tabulated_block(const TabulatedStatistics* row) noexcept nogil:
    return KarlinBlk(row.lambda_, row.K, log(row.K), row.H)


cdef int ungapped_block(
    const ScoreMatrix* matrix, const double* background, const uint8_t* letters, int32_t length, KarlinBlk* block
) except -1 nogil:
    """The block of a query's own composition against the background. Returns 0 if it has none, otherwise 1."""
    cdef double frequencies[ALPHABET_SIZE]
    cdef int32_t code, position
    for code in range(ALPHABET_SIZE):
        frequencies[code] = 0
    for position in range(length):
        frequencies[letters[position]] += 1
    cdef double counted = length - frequencies[CODE_X] - frequencies[CODE_O]
    if counted == 0:
        return 0
    frequencies[CODE_X] = frequencies[CODE_O] = 0
    for code in range(ALPHABET_SIZE):
        frequencies[code] /= counted
    return composition_block(matrix, frequencies, background, block)


cdef int ideal_block(const ScoreMatrix* matrix, const double* background, KarlinBlk* block) except -1 nogil:
    """The block of the background against itself. Returns 0 if it has none, otherwise 1."""
    return composition_block(matrix, background, background, block)


cdef int composition_block(
    const ScoreMatrix* matrix, const double* query, const double* subject, KarlinBlk* block
) except -1 nogil:
    cdef int32_t a, b, lowest = lowest_score(matrix)
    cdef vector[double] weights
    weights.resize(matrix.highest - lowest + 1)
    for a in range(ALPHABET_SIZE):
        for b in range(ALPHABET_SIZE):
            if matrix.scores[a][b] != FORBIDDEN:
                weights[matrix.scores[a][b] - lowest] += query[a] * subject[b]
    cdef ScoreDistribution scores = normalise(weights.data(), lowest, matrix.highest)
    cdef int32_t unit = 0
    for a in range(scores.lowest, scores.highest + 1):
        unit = gcd(unit, a) if weights[a - lowest] else unit
    if unit < 2 or matrix.scores[SENTINEL][SENTINEL] != FORBIDDEN:
        return solve_block(&scores, block)
    # A protein matrix whose scores have a common factor is a user's own, which need not get the wrong K of BLAST+.
    cdef vector[double] gathered
    for a in range(scores.lowest // unit, scores.highest // unit + 1):
        gathered.push_back(weights[a * unit - lowest])
    scores = ScoreDistribution(gathered.data(), scores.lowest // unit, scores.highest // unit)
    if not solve_block(&scores, block):
        return 0
    block.lambda_ /= unit
    return 1


cdef int32_t lowest_score(const ScoreMatrix* matrix) noexcept nogil:
    cdef int32_t a, b, lowest = matrix.highest
    for a in range(ALPHABET_SIZE):
        for b in range(ALPHABET_SIZE):
            if matrix.scores[a][b] != FORBIDDEN:
                lowest = min(lowest, matrix.scores[a][b])
    return lowest


cdef FiniteSizeBlk finite_size_block(
    const TabulatedStatistics* gapped, const TabulatedStatistics* ungapped, GapCosts gaps
) noexcept nogil:
    cdef double two_gaps = 2 * (gaps.open + gaps.extend)
    return FiniteSizeBlk(
        Line(gapped.alpha, two_gaps * (ungapped.alpha - gapped.alpha)),
        Line(gapped.fsc_alpha, two_gaps * (ungapped.fsc_alpha - gapped.fsc_alpha)),
        Line(gapped.fsc_sigma, two_gaps * (ungapped.fsc_alpha - gapped.fsc_sigma)),
    )


cdef double corrected_evalue(
    const KarlinBlk* block, const FiniteSizeBlk* correction, double score, double m, double n, double database_letters
) noexcept nogil:
    """The E-value of Park, Sheetlin, Ma, Madden and Spouge, BMC Research Notes 5:286 (2012), for a raw score."""
    cdef double mean = correction.mean.slope * score + correction.mean.intercept
    cdef double deviation = sqrt(second_moment(correction.variance, block.lambda_, score))
    cdef double covariance = second_moment(correction.covariance, block.lambda_, score)
    query_fits, query_room = room_left(m - mean, deviation)
    subject_fits, subject_room = room_left(n - mean, deviation)
    cdef double area = query_room * subject_room + covariance * query_fits * subject_fits
    return area * block.K * exp(-block.lambda_ * score) * (database_letters / n)


cdef inline double second_moment(Line line, double lambda_, double score) noexcept nogil:
    return max(2 * line.slope / lambda_, line.slope * score + line.intercept)


cdef (double, double) room_left(double mean, double deviation) noexcept nogil:
    """For a normal number of letters to spare: the chance that it is positive, and the mean of its positive part."""
    cdef double z = mean / deviation
    cdef double chance = blast_erfc(-z / M_SQRT2) / 2
    return chance, mean * chance + deviation * NORMAL_DENSITY_AT_0 * exp(-0.5 * z * z)


cdef double blast_erfc(double x) noexcept nogil:
    cdef double size = fabs(x), numerator = 0, denominator = 0
    cdef int power
    if not 0.5 <= size < 1.5:
        return erfc(x)
    for power in range(6):
        numerator = numerator * (size - 0.5) + ERFC_NUMERATOR[power]
        denominator = denominator * (size - 0.5) + ERFC_DENOMINATOR[power]
    cdef double tail = (ERFC_OFFSET + numerator / denominator) * exp(-x * x) / size
    return tail if x > 0 else 2 - tail


cdef int32_t corrected_cutoff(
    const KarlinBlk* block, const FiniteSizeBlk* correction, double evalue, double m, double n, double database_letters
) noexcept nogil:
    """The highest score that is not yet significant, or 0 if all are."""
    cdef int32_t middle, low = 0, high = 64
    while high < MAX_CUTOFF and corrected_evalue(block, correction, high, m, n, database_letters) > evalue:
        low, high = high, 2 * high
    while high - low > 1:
        middle = (low + high) // 2
        if corrected_evalue(block, correction, middle, m, n, database_letters) > evalue:
            low = middle
        else:
            high = middle
    return low


cdef double classic_evalue(const KarlinBlk* block, double score, int64_t search_space) noexcept nogil:
    return search_space * exp(-block.lambda_ * score + block.log_K)


cdef int32_t classic_cutoff(const KarlinBlk* block, double evalue, int64_t search_space) noexcept nogil:
    """The lowest positive score that is significant."""
    # Two logarithms, because the quotient can overflow.
    cdef double nats = log(block.K * search_space) - log(max(evalue, LEAST_CLASSIC_EVALUE))
    return <int32_t> min(max(1.0, ceil(nats / block.lambda_)), <double> MAX_CUTOFF)


cdef double bit_score(const KarlinBlk* block, int32_t score) noexcept nogil:
    return (block.lambda_ * score - block.log_K) / M_LN2


cdef int32_t length_adjustment(
    const KarlinBlk* block, double alpha, double beta, int32_t m, int64_t database_letters, int64_t database_sequences
) noexcept nogil:
    """The length of a typical chance alignment, which cannot start that close to the end of a sequence.

    It depends on the search space that it leaves, so it is found as a fixed point, approached from below.
    """
    cdef SearchSize size = SearchSize(m, database_letters, database_sequences)
    cdef Line growth = Line(alpha / block.lambda_, beta)
    cdef double low = 0, high = longest_adjustment(size, block.K), length = 0, proposal
    cdef int step
    if not high > 0:
        return 0
    for step in range(MAX_ADJUSTMENT_STEPS):
        proposal = chance_length(block, growth, size, length)
        if proposal < length:
            high = length
        elif proposal - length <= 1:
            proposal = ceil(length)
            if proposal <= high and chance_length(block, growth, size, proposal) >= proposal:
                return <int32_t> proposal
            return <int32_t> length
        else:
            low = length
        if low == high:
            break
        if low <= proposal <= high:
            length = proposal
        else:
            length = high if step == 0 else (low + high) / 2
    return <int32_t> low


cdef struct SearchSize:
    double query
    double letters
    double sequences


cdef double chance_length(const KarlinBlk* block, Line growth, SearchSize size, double adjustment) noexcept nogil:
    cdef double space = (size.query - adjustment) * (size.letters - size.sequences * adjustment)
    return growth.slope * (block.log_K + log(space)) + growth.intercept


cdef double longest_adjustment(SearchSize size, double K) noexcept nogil:
    """The adjustment at which K times the search space falls to the length of the longer side."""
    cdef double surplus = size.letters * size.query - max(size.query, size.letters) / K
    cdef double rate = size.query * size.sequences + size.letters
    return 2 * surplus / (rate + sqrt(rate * rate - 4 * size.sequences * surplus)) if surplus > 0 else 0


cdef int64_t search_space(
    int32_t adjustment, int32_t m, int64_t database_letters, int64_t database_sequences
) noexcept nogil:
    """The product of the effective lengths, or the largest integer if that overflows."""
    cdef int64_t letters = max(1, database_letters - database_sequences * adjustment)
    return letters * (m - adjustment) if m - adjustment <= INT64_MAX // letters else INT64_MAX


def chance_alignment_length(lambda_, K, alpha, beta, m, database_letters, database_sequences):
    """The length adjustment for any parameters."""
    cdef KarlinBlk block = KarlinBlk(lambda_, K, log(K), lambda_ / alpha)
    return length_adjustment(&block, alpha, beta, m, database_letters, database_sequences)


@cython.final
cdef class Statistics:
    """The functions of this module for one scoring system, gapped unless a query or `ideal` is chosen."""

    cdef readonly KarlinBlk block
    cdef TabulatedStatistics row
    cdef FiniteSizeBlk correction

    def __init__(self, ScoringSystem system not None, str query=None, bint ideal=False):
        self.correction = finite_size_block(&system.gapped, &system.ungapped, system.gaps)
        self.row = system.ungapped if ideal or query is not None else system.gapped
        self.block = tabulated_block(&self.row)
        if ideal and not ideal_block(&system.matrix, system.background, &self.block):
            raise ValueError("the matrix has no ungapped statistics")
        if query is not None:
            codes = encode(query)
            if not ungapped_block(&system.matrix, system.background, <bytes> codes, len(codes), &self.block):
                raise ValueError("the query has no ungapped statistics")

    @property
    def length_line(self):
        return self.row.alpha, self.row.beta

    def corrected_evalue(self, score, m, n, database_letters):
        return corrected_evalue(&self.block, &self.correction, score, m, n, database_letters)

    def corrected_cutoff(self, evalue, m, n, database_letters):
        return corrected_cutoff(&self.block, &self.correction, evalue, m, n, database_letters)

    def classic_evalue(self, score, space):
        return classic_evalue(&self.block, score, space)

    def classic_cutoff(self, evalue, space):
        return classic_cutoff(&self.block, evalue, space)

    def bit_score(self, score):
        return bit_score(&self.block, score)

    def length_adjustment(self, m, database_letters, database_sequences):
        return length_adjustment(&self.block, self.row.alpha, self.row.beta, m, database_letters, database_sequences)

    def search_space(self, m, database_letters, database_sequences):
        adjustment = self.length_adjustment(m, database_letters, database_sequences)
        return search_space(adjustment, m, database_letters, database_sequences)
