"""Composition-based statistics with a PSSM: its scores, rescaled to the letter composition of each subject.

As in BLAST+, the stored scores play no part. All starts again from the target frequencies, without the scaling that
made those scores, and so the final E-values have a K of their own.
"""

cimport cython
from libc.math cimport copysign, log, lround
from libc.stdint cimport INT16_MAX, uint8_t

from cyblast.core.composition.matrices cimport SCALE, count_composition
from cyblast.core.composition.real_scores cimport codes_by_rank
from cyblast.core.containers cimport refill
from cyblast.core.letters.alphabet cimport (
    ALPHABET_SIZE,
    CODE_C,
    CODE_O,
    CODE_STOP,
    CODE_U,
    CODE_X,
    ROW_WIDTH,
    STANDARD_COUNT,
    is_standard,
)
from cyblast.core.profiles.pssm cimport FINE, highest_of, scale_scores
from cyblast.core.query_info cimport Context, QueryInfo
from cyblast.core.stats.karlin cimport ScoreDistribution, has_statistics, normalise, solve_block, solve_lambda
from cyblast.core.stats.scoring cimport FORBIDDEN, ScoringSystem

cdef double LEAST_FREQUENCY = 1e-4  # at or below it, the ratio of the matrix serves
cdef double NO_RATIO = -1e9  # in place of the logarithm of 0
cdef double LOWEST_RATIO = 0.5  # rescaling shrinks scores by at most this, and never enlarges them
cdef double HIGHEST_FOR_X = -1  # in scaled units


@cython.final
cdef class PssmRescaler:
    """Scratch space for one thread, which holds one PSSM at a time."""

    def __init__(self, ScoringSystem scoring not None):
        self.scorer = PssmScorer(scoring)

    def set_final_statistics(self, QueryInfo queries not None):
        """Give each context that has a PSSM the K of its rescaled scores."""
        cdef Context* context
        cdef KarlinBlk final
        for index in range(queries.contexts.size()):
            context = &queries.contexts[index]
            if context.valid and context.profile:
                self.load(Columns(context.sequence.letters, context.profile.frequencies, context.sequence.length))
                final = self.scorer.gapped_block(&self.unscaled)
                context.karlin.K, context.karlin.log_K = final.K, final.log_K

    def rescaled(self, bytes query not None, vector[double] frequencies, bytes subject not None):
        """The scores of each column against a subject, in scaled units. Both sequences are letter codes."""
        if max(query + subject) >= ALPHABET_SIZE or frequencies.size() != <size_t> len(query) * ALPHABET_SIZE:
            raise ValueError(f"a PSSM needs letter codes, and {ALPHABET_SIZE} frequencies for each")
        cdef Composition composition = count_composition(subject, len(subject))
        self.load(Columns(query, frequencies.data(), len(query)))
        self.rescale(&composition)
        return [[self.scores[row * ROW_WIDTH + code] for code in range(ALPHABET_SIZE)] for row in range(self.length)]

    cdef int load(self, Columns columns) except -1 nogil:
        cdef vector[int32_t] fine
        cdef ScoreDistribution distribution
        self.length = columns.length
        self.scorer.make_fine_scores(columns, fine)
        scale_scores(fine, 1, self.start)
        self.scorer.distribute(columns, self.start.data(), self.weights, &distribution)
        if not solve_block(&distribution, &self.unscaled):
            self.unscaled = self.scorer.ideal
        make_start_scores(self, fine)
        return take_logarithms(self, columns)

    cdef const Profile* rescale(self, const Composition* subject) except NULL nogil:
        """The subject must have a standard letter. The scores last until the next call."""
        cdef double shares[ALPHABET_SIZE]
        cdef Py_ssize_t index
        for index in range(ALPHABET_SIZE):
            shares[index] = 0
        for index in range(STANDARD_COUNT):
            shares[codes_by_rank()[index]] = <double> subject.counts[index] / subject.total
        cdef double start_lambda = self.unscaled.lambda_ / <double> SCALE
        cdef double unit = 1 / (start_lambda / lambda_ratio(self, shares, start_lambda))
        self.scores.resize(self.log_ratios.size())
        round_all(self.log_ratios.data(), unit, self.scores.data(), self.scores.size())
        for index in range(self.length):
            score_other_letters(self, index, shares, unit)
        self.profile.scores, self.profile.highest = self.scores.data(), highest_of(self.scores)
        return &self.profile


cdef void make_start_scores(PssmRescaler rescaler, const vector[int32_t]& fine) noexcept nogil:
    cdef size_t index
    rescaler.lowest_start_score = rescaler.highest_start_score = 0
    for index in range(fine.size()):
        if fine[index] > FORBIDDEN:
            rescaler.start[index] = lround(fine[index] * (<double> SCALE / <double> FINE))
            rescaler.lowest_start_score = min(rescaler.lowest_start_score, rescaler.start[index])
            rescaler.highest_start_score = max(rescaler.highest_start_score, rescaler.start[index])


cdef int take_logarithms(PssmRescaler rescaler, Columns columns) except -1 nogil:
    """Where the frequencies say nothing, as for B, Z and J or in a masked column, the ratios are the matrix's."""
    cdef Py_ssize_t column, letter
    cdef uint8_t query
    cdef double frequency, ratio
    refill(rescaler.log_ratios, <size_t> columns.length * ROW_WIDTH, NO_RATIO)
    for column in range(columns.length):
        query = columns.letters[column]
        for letter in range(ALPHABET_SIZE):
            frequency = columns.frequencies[column * ALPHABET_SIZE + letter]
            ratio = rescaler.scorer.scoring.ratios[query][letter]
            if is_standard(query) and is_standard(letter) and frequency > LEAST_FREQUENCY:
                ratio = frequency / rescaler.scorer.scoring.background[letter]
            if ratio > 0:
                rescaler.log_ratios[column * ROW_WIDTH + letter] = log(ratio)
    return 0


cdef double lambda_ratio(PssmRescaler rescaler, const double* shares, double start_lambda) except -1 nogil:
    """The lambda of the start scores against these shares of letters, over their own, within [LOWEST_RATIO, 1]."""
    cdef int32_t score, lowest = rescaler.lowest_start_score, highest = rescaler.highest_start_score
    cdef Py_ssize_t column, letter
    refill(rescaler.weights, highest - lowest + 1, 0)
    cdef double* weights = rescaler.weights.data()
    cdef const int32_t* start = rescaler.start.data()
    for column in range(rescaler.length):
        for letter in range(1, CODE_U):  # the standard letters lie in this range
            score = start[column * ALPHABET_SIZE + letter]
            weights[max(score - lowest, 0)] += shares[letter] if score > FORBIDDEN else 0
    cdef ScoreDistribution scores = normalise(weights, lowest, highest)
    if not has_statistics(&scores):
        return LOWEST_RATIO
    return max(LOWEST_RATIO, min(solve_lambda(&scores, start_lambda) / start_lambda, 1.0))


cdef inline int16_t rounded(double score) noexcept nogil:
    """Half away from zero. Unlike libm's round, this is vectorised."""
    return <int32_t> min(max(score + copysign(0.5, score), <double> FORBIDDEN), <double> INT16_MAX)


cdef void round_all(const double* log_ratios, double unit, int16_t* scores, Py_ssize_t count) noexcept nogil:
    cdef Py_ssize_t index
    for index in range(count):
        scores[index] = rounded(log_ratios[index] * unit)


cdef inline void score_other_letters(
    PssmRescaler rescaler, Py_ssize_t column, const double* shares, double unit
) noexcept nogil:
    """X and O get the mean score of the subject's letters, U that of C, and a stop keeps its start score."""
    cdef const double* log_ratios = &rescaler.log_ratios[column * ROW_WIDTH]
    cdef int16_t* scores = &rescaler.scores[column * ROW_WIDTH]
    cdef double mean = 0
    cdef Py_ssize_t letter
    for letter in range(1, CODE_U):
        mean += log_ratios[letter] * unit * shares[letter]
    scores[<int> CODE_X] = scores[<int> CODE_O] = rounded(min(mean, HIGHEST_FOR_X))
    scores[<int> CODE_U] = scores[<int> CODE_C]
    scores[<int> CODE_STOP] = rescaler.start[column * ALPHABET_SIZE + CODE_STOP]
