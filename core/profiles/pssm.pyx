"""A position-specific score matrix for the engine, and how its scores follow from target frequencies.

The method is that of Altschul et al. (Nucleic Acids Res 25:3389, 1997) and Schaffer et al. (29:2994, 2001). In Python
a table is one flat sequence, with an entry for each of the 28 letter codes in each column, and a block of statistics
is (lambda, K, H).
"""

cimport cython
from libc.math cimport M_LN2, log, lround
from libc.stdint cimport INT16_MAX

from cyblast.core.blast_stat cimport ideal_block, tabulated_block
from cyblast.core.containers cimport refill
from cyblast.core.letters.alphabet cimport ALPHABET_SIZE, CODE_STOP, CODE_X, ROW_WIDTH, SENTINEL, is_standard
from cyblast.core.query_info cimport QueryInfo
from cyblast.core.stats.karlin cimport has_statistics, solve_block, solve_lambda
from cyblast.core.stats.scoring cimport FORBIDDEN

TAKEN_FOR_HALF_BITS = ("BLOSUM50", "PAM250")  # by BLAST+, although their units are thirds of a bit

cdef double FIRST_LAMBDA = 0.5
cdef double FIRST_STEP = 0.05  # away from a factor of 1; it doubles until the ideal lambda is passed

cdef enum:
    BISECTIONS = 10
    MOST_DOUBLINGS = 10


class NoStatisticsError(ValueError):
    """The scores cannot gain, or do not lose on average."""


@cython.final
cdef class Pssm:
    """Without frequencies, composition-based statistics fall back on those of the matrix."""

    def __init__(self, scores, frequencies=None, ungapped=None, gapped=None):
        cdef vector[int32_t] given = scores
        cdef size_t index, length = given.size() // ALPHABET_SIZE
        if frequencies is None:
            self.frequencies.resize(given.size())
        else:
            self.frequencies = frequencies
        if given.size() % ALPHABET_SIZE or self.frequencies.size() != given.size():
            raise ValueError(f"a PSSM needs {ALPHABET_SIZE} scores and frequencies for each column")
        refill(self.scores, length * ROW_WIDTH, FORBIDDEN)
        for index in range(given.size()):
            if not FORBIDDEN <= given[index] <= INT16_MAX:
                raise ValueError(f"the score {given[index]} does not fit 16 bits")
            if index % ALPHABET_SIZE != SENTINEL:
                self.scores[index // ALPHABET_SIZE * ROW_WIDTH + index % ALPHABET_SIZE] = given[index]
        self.view.scores, self.view.highest = self.scores.data(), highest_of(self.scores)
        self.view.frequencies = self.frequencies.data()
        self.view.ungapped, self.view.gapped = block_of(ungapped), block_of(gapped)

    def __len__(self):
        return self.scores.size() // ROW_WIDTH

    @property
    def gapped_lambda(self):
        """0 if it is not known."""
        return self.view.gapped.lambda_

    def attach(self, QueryInfo queries not None, size_t context=0):
        """Score a context with this PSSM. The parameters must be applied afterwards."""
        if queries.contexts.at(context).sequence.length != len(self):
            raise ValueError("the PSSM must have a column for each letter of the query")
        queries.contexts[context].profile = &self.view
        queries.profile_owners.append(self)


cdef KarlinBlk block_of(values):
    lambda_, K, H = values or (0.0, 1.0, 0.0)
    return KarlinBlk(lambda_, K, log(K), H)


cdef tuple values_of(KarlinBlk block):
    return block.lambda_, block.K, block.H


@cython.final
cdef class PssmScorer:
    """Turns target frequencies into scores on the scale of a matrix. It never changes, so threads can share it."""

    def __init__(self, ScoringSystem scoring not None):
        if not scoring.has_frequencies:
            raise ValueError(f"{scoring.name} has no target frequencies, from which a PSSM is made")
        self.scoring = scoring
        ideal_block(&scoring.matrix, scoring.background, &self.ideal)
        self.bit_scale = 2 if scoring.name in TAKEN_FOR_HALF_BITS else max(lround(M_LN2 / self.ideal.lambda_), 1)

    def fine_scores(self, bytes query not None, vector[double] frequencies):
        """In 1/200 raw units, before any scaling."""
        cdef vector[int32_t] fine
        self.make_fine_scores(checked_columns(query, frequencies.data(), frequencies.size()), fine)
        return fine

    def statistics(self, bytes query not None, vector[int32_t] scores):
        """The ungapped and the gapped block of any integer scores. Raises NoStatisticsError."""
        cdef vector[double] weights
        cdef Columns columns = checked_columns(query, NULL, scores.size())
        cdef ScoreDistribution distribution
        cdef KarlinBlk ungapped
        self.distribute(columns, scores.data(), weights, &distribution)
        if not solve_block(&distribution, &ungapped):
            raise NoStatisticsError
        return values_of(ungapped), values_of(self.gapped_block(&ungapped))

    def scores(self, bytes query not None, vector[double] frequencies):
        """Scaled so that their lambda is about the matrix's own. Raises NoStatisticsError."""
        cdef vector[int32_t] fine, scores
        cdef Columns columns = checked_columns(query, frequencies.data(), frequencies.size())
        with nogil:
            self.make_fine_scores(columns, fine)
            found = scale_to_ideal(self, columns, fine, scores)
        if not found:
            raise NoStatisticsError
        return scores

    cdef int make_fine_scores(self, Columns columns, vector[int32_t]& fine) except -1 nogil:
        cdef Py_ssize_t column
        refill(fine, <size_t> columns.length * ALPHABET_SIZE, FORBIDDEN)
        for column in range(columns.length):
            score_column(
                self, columns.letters[column], columns.frequencies + column * ALPHABET_SIZE,
                &fine[column * ALPHABET_SIZE],
            )
        return 0

    cdef int distribute(
        self, Columns columns, const int32_t* scores, vector[double]& weights, ScoreDistribution* distribution
    ) except -1 nogil:
        """The chances of the scores of a random letter in a random column that is no X. They lie in `weights`."""
        cdef int32_t lowest = 0, highest = 0, known = 0, score, letter
        cdef Py_ssize_t column
        for score in scores[:<Py_ssize_t> columns.length * ALPHABET_SIZE]:
            lowest, highest = min(lowest, score if score > FORBIDDEN else 0), max(highest, score)
        for column in range(columns.length):
            known += columns.letters[column] != CODE_X
        refill(weights, highest - lowest + 1, 0)
        for column in range(columns.length):
            for letter in range(ALPHABET_SIZE if columns.letters[column] != CODE_X else 0):
                score = scores[column * ALPHABET_SIZE + letter]
                if score > FORBIDDEN:
                    weights[score - lowest] += self.scoring.background[letter] / known
        distribution[0] = trimmed(ScoreDistribution(weights.data(), lowest, highest))
        return 0

    cdef KarlinBlk gapped_block(self, const KarlinBlk* ungapped) noexcept nogil:
        """Gaps are taken to change K by the same factor as they do under the matrix."""
        cdef KarlinBlk block = tabulated_block(&self.scoring.gapped)
        block.K = ungapped.K * block.K / self.ideal.K
        block.log_K = log(block.K)
        return block


cdef ScoreDistribution trimmed(ScoreDistribution scores) noexcept nogil:
    """Unlike `normalise`, this leaves the sum as it is, which shows in the last digits of a file's statistics."""
    while scores.lowest < 0 and scores.probabilities[0] == 0:
        scores.probabilities += 1
        scores.lowest += 1
    while scores.highest > 0 and scores.probabilities[scores.highest - scores.lowest] == 0:
        scores.highest -= 1
    return scores


cdef Columns checked_columns(bytes query, const double* frequencies, size_t table_size) except *:
    if max(query, default=0) >= ALPHABET_SIZE or table_size != <size_t> len(query) * ALPHABET_SIZE:
        raise ValueError(f"a PSSM needs letter codes, and {ALPHABET_SIZE} entries for each")
    return Columns(query, frequencies, len(query))


cdef void score_column(PssmScorer scorer, uint8_t query, const double* frequencies, int32_t* fine) noexcept nogil:
    """A column without frequencies is scored from those of the matrix. Otherwise B, Z, J, U and O get no score."""
    cdef const double* ratios = scorer.scoring.ratios[query]
    cdef bint is_covered = False
    cdef int letter
    for letter in range(ALPHABET_SIZE):
        if is_standard(letter) and frequencies[letter] > 0:
            is_covered = True
            fine[letter] = lround(
                FINE * (log(frequencies[letter] / scorer.scoring.background[letter]) / scorer.ideal.lambda_)
            )
    for letter in range(ALPHABET_SIZE):
        if not is_covered and ratios[letter] > 0:
            fine[letter] = lround(FINE * scorer.bit_scale * log(ratios[letter]) / M_LN2)
        elif is_covered and letter in (CODE_X, CODE_STOP):
            fine[letter] = FINE * scorer.scoring.matrix.scores[query][letter]


cdef int scale_scores(const vector[int32_t]& fine, double factor, vector[int32_t]& scores) except -1 nogil:
    """Raw scores, each multiplied by the factor before it is rounded."""
    cdef size_t index
    scores.resize(fine.size())
    for index in range(fine.size()):
        scores[index] = lround(factor * fine[index] / <double> FINE) if fine[index] > FORBIDDEN else FORBIDDEN
    return 0


cdef int16_t highest_of(const vector[int16_t]& scores) noexcept nogil:
    cdef int16_t highest = 0
    cdef size_t index
    for index in range(scores.size()):
        highest = max(highest, scores[index])
    return highest


cdef double lambda_at(
    PssmScorer scorer, Columns columns, const vector[int32_t]& fine, double factor, vector[int32_t]& scores
) except -1 nogil:
    """Leaves the scores of this factor. 0 if they have no lambda."""
    cdef vector[double] weights
    cdef ScoreDistribution distribution
    scale_scores(fine, factor, scores)
    scorer.distribute(columns, scores.data(), weights, &distribution)
    return solve_lambda(&distribution, FIRST_LAMBDA) if has_statistics(&distribution) else 0


cdef int scale_to_ideal(
    PssmScorer scorer, Columns columns, const vector[int32_t]& fine, vector[int32_t]& scores
) except -1 nogil:
    """Bracket the factor and bisect, and leave the scores of the last one tried. False if there is no bracket."""
    cdef double ideal = scorer.ideal.lambda_, lambda_ = lambda_at(scorer, columns, fine, 1, scores)
    cdef bint grows = lambda_ > ideal
    cdef double far = 1 + FIRST_STEP if grows else 1 - FIRST_STEP
    for _ in range(MOST_DOUBLINGS):
        lambda_ = lambda_at(scorer, columns, fine, far, scores) if lambda_ else 0
        if not lambda_ or (lambda_ > ideal) != grows:
            break
        far += far - 1
    if not lambda_ or (lambda_ > ideal) == grows:
        return False
    cdef double middle, low = min(far, 1.0), high = max(far, 1.0)
    for _ in range(BISECTIONS):
        middle = (low + high) / 2
        low, high = (middle, high) if lambda_at(scorer, columns, fine, middle, scores) > ideal else (low, middle)
    return True
