"""From the columns of a multiple alignment to the target frequencies of a PSSM.

Each column is judged within its block: the stretch that all the rows which take part in it have in common. Rows get
the position-based weights of Henikoff and Henikoff (J Mol Biol 243:574, 1994), and the pseudocounts are those of
Altschul, Gertz, Agarwala, Schaffer and Yu (Nucleic Acids Res 37:815, 2009).
"""

cimport cython
from libc.math cimport M_LN2, exp, log, pow
from libc.stdint cimport int32_t, uint8_t
from libc.string cimport memset
from libcpp.algorithm cimport count
from libcpp.vector cimport vector

from cyblast.core.composition.real_scores cimport codes_by_rank
from cyblast.core.containers cimport refill
from cyblast.core.division.pulse cimport Pulse, check_in_if_due
from cyblast.core.letters.alphabet cimport ALPHABET_SIZE, CODE_X, STANDARD_COUNT, is_standard
from cyblast.core.profiles.msa cimport EMPTY_CELL, GAP_CELL, MultipleAlignment
from cyblast.core.sequence cimport Range
from cyblast.core.stats.scoring cimport FORBIDDEN, ScoringSystem

cdef double NEGLIGIBLE = 1e-4
cdef double FIRST_PSEUDOCOUNTS = 5.5  # with which a column's relative entropy is estimated
# The pseudocounts' share of PSEUDOCOUNT_SCALE observations is ENTROPY_FACTOR / entropy ^ ENTROPY_POWER.
cdef double PSEUDOCOUNT_SCALE = 500
cdef double ENTROPY_FACTOR = 0.0457
cdef double ENTROPY_POWER = 0.8
cdef double ENDLESS_PSEUDOCOUNTS = 1e6  # from here on the observations are ignored,
cdef double NOMINAL_PSEUDOCOUNTS = 30  # and this is the number that is reported

cdef enum:
    MOST_OBSERVATIONS = 400


cdef struct Block:
    vector[int32_t] rows  # those that take part
    vector[double] weights  # in the same order
    Range columns
    double sigma  # the number of distinct symbols, summed over its columns
    double observations  # the effective number of independent rows, less one


@cython.final
cdef class ColumnStatistics:
    """The figures of each column. `pseudocounts` of 0 lets each column have its own number."""

    cdef readonly vector[double] observed  # weighted frequencies, ALPHABET_SIZE to a column
    cdef readonly vector[double] frequencies  # the targets, likewise; all 0 in a column that only the query covers
    cdef readonly vector[double] information  # in bits
    cdef readonly vector[double] relative_weights  # of the observed letters against the pseudocounts
    cdef readonly vector[double] sigmas
    cdef readonly vector[int32_t] block_sizes
    cdef readonly vector[int32_t] row_counts
    cdef MultipleAlignment msa
    cdef ScoringSystem scoring
    cdef const uint8_t* query
    cdef double pseudocounts
    cdef vector[vector[uint8_t]] columns
    cdef double expected_variety[MOST_OBSERVATIONS]  # the distinct letters among so many random ones
    cdef Block block

    def __init__(self, MultipleAlignment msa not None, ScoringSystem scoring not None, double pseudocounts=0):
        cdef Pulse pulse = Pulse(0, 0)
        cdef int32_t column
        if not scoring.has_frequencies:
            raise ValueError(f"{scoring.name} has no target frequencies, from which a PSSM is made")
        self.msa, self.scoring, self.pseudocounts = msa, scoring, pseudocounts
        self.query = msa.query
        self.observed.resize(<size_t> msa.width * ALPHABET_SIZE)
        self.frequencies.resize(self.observed.size())
        self.information.resize(msa.width)
        self.relative_weights.resize(msa.width)
        with nogil:
            self.expect_variety()
            self.transpose()
            for column in range(msa.width):
                self.add_column(column)
                check_in_if_due(&pulse)

    cdef void expect_variety(self) noexcept nogil:
        cdef int draws, rank
        cdef double missing
        for draws in range(1, MOST_OBSERVATIONS):
            missing = 0
            for rank in range(STANDARD_COUNT):
                missing += exp(draws * log(1 - self.scoring.joint_background[rank]))
            self.expected_variety[draws] = <double> STANDARD_COUNT - missing

    cdef int transpose(self) except -1 nogil:
        """Within a block the query shows its letters, even where it takes no part."""
        cdef size_t row
        cdef int32_t column
        self.columns.resize(self.msa.width)
        for column in range(self.msa.width):
            self.columns[column].push_back(self.query[column])
            for row in range(1, self.msa.rows.size()):
                self.columns[column].push_back(self.msa.rows[row][column])
        return 0

    cdef int add_column(self, int32_t column) except -1 nogil:
        cdef vector[int32_t] rows
        cdef int32_t row
        for row in range(<int32_t> self.msa.rows.size()):
            if (self.columns[column][row] if row else self.msa.rows[0][column]) != EMPTY_CELL:
                rows.push_back(row)
        cdef bint is_covered = rows.size() > <size_t> self.msa.counts_query
        if rows != self.block.rows or column == 0:
            self.block.rows.assign(rows.begin(), rows.end())
            self.block.sigma = 0
            self.block.columns = self.common_stretch(column)
            if is_covered:
                self.weigh_rows()
        self.row_counts.push_back(rows.size())
        self.sigmas.push_back(self.block.sigma)
        self.block_sizes.push_back(self.size_of_block(column))
        if is_covered:
            self.estimate(column)
        return 0

    cdef Range common_stretch(self, int32_t column) noexcept nogil:
        """With no row but the query's, it reaches one beyond both ends."""
        cdef Range run, common = Range(-1, self.msa.width + 1)
        cdef int32_t row
        for row in self.block.rows:
            for run in self.msa.runs[row]:
                if row and run.start <= column < run.stop:
                    common = Range(max(common.start, run.start), min(common.stop, run.stop))
        return common

    cdef int32_t size_of_block(self, int32_t column) noexcept nogil:
        """As BLAST+ counts it: less the X of the query, or without other rows only those to the right."""
        cdef Range block = self.block.columns
        cdef int32_t position, size = block.stop - block.start
        if self.query[column] != CODE_X:
            for position in range(block.start if block.start >= 0 else column, min(block.stop, self.msa.width)):
                size -= self.query[position] == CODE_X
        return size

    cdef int weigh_rows(self) except -1 nogil:
        cdef Block* block = &self.block
        cdef int32_t column, width = block.columns.stop - block.columns.start
        cdef int32_t varieties[STANDARD_COUNT + 1]  # how many columns have each number of letters
        cdef double total = 0
        cdef size_t index
        memset(varieties, 0, sizeof(varieties))
        refill(block.weights, block.rows.size(), 0)
        for column in range(block.columns.start, block.columns.stop):
            varieties[min(share_column(self.columns[column].data(), block), <int32_t> STANDARD_COUNT)] += 1
        for index in range(block.rows.size()):
            block.weights[index] /= width
            total += block.weights[index]
        for index in range(block.rows.size()):
            block.weights[index] = block.weights[index] / total if block.sigma > width else 1.0 / block.rows.size()
        block.observations = max(min(self.draws_for(upper_mean(varieties, width)), <double> block.rows.size()) - 1, 0.0)
        return 0

    cdef double draws_for(self, double variety) noexcept nogil:
        """How many random letters would show this many distinct ones."""
        cdef const double* expected = self.expected_variety
        cdef int draws
        for draws in range(1, MOST_OBSERVATIONS):
            if expected[draws] > variety:
                return draws - (expected[draws] - variety) / (expected[draws] - expected[draws - 1])
        return MOST_OBSERVATIONS

    cdef void estimate(self, int32_t column) noexcept nogil:
        cdef double* observed = &self.observed[<size_t> column * ALPHABET_SIZE]
        cdef double* frequencies = &self.frequencies[<size_t> column * ALPHABET_SIZE]
        cdef double letter_weight = tally(self.columns[column].data(), &self.block, observed)
        if self.query[column] == CODE_X and self.msa.counts_query:
            return
        spread_gaps(self.scoring, observed)
        cdef double observations = self.block.observations
        cdef double pseudocounts = self.pseudocounts or pseudocounts_for(self.scoring, observed, observations)
        if pseudocounts >= ENDLESS_PSEUDOCOUNTS:
            observations, pseudocounts = 0, NOMINAL_PSEUDOCOUNTS
        mix(self.scoring, observed, observations, pseudocounts, frequencies)
        self.information[column] = information_of(self.scoring, frequencies)
        if self.block.rows.size() > 1:
            self.relative_weights[column] = letter_weight / pseudocounts * (
                self.block.sigma / self.block_sizes[column] - 1
            )


cdef int32_t share_column(const uint8_t* cells, Block* block) noexcept nogil:
    """Divide a weight of 1 among the symbols, and each share among its rows. Returns the number of true letters."""
    cdef int32_t counts[ALPHABET_SIZE]
    cdef double shares[ALPHABET_SIZE]
    cdef const int32_t* rows = block.rows.data()
    cdef double* weights = block.weights.data()
    cdef Py_ssize_t index, row_count = block.rows.size()
    memset(counts, 0, sizeof(counts))
    for index in range(row_count):
        counts[cells[rows[index]]] += 1
    cdef int32_t symbols = ALPHABET_SIZE - count(&counts[0], &counts[0] + ALPHABET_SIZE, 0)
    for index in range(ALPHABET_SIZE):
        shares[index] = 1.0 / max(counts[index] * symbols, 1)
    for index in range(row_count):
        weights[index] += shares[cells[rows[index]]]
    block.sigma += symbols
    return symbols - (counts[<int> GAP_CELL] > 0) - (counts[<int> CODE_X] > 0)


cdef double upper_mean(const int32_t* varieties, int32_t width) noexcept nogil:
    """The mean number of letters in the more varied half of the columns."""
    cdef int32_t variety, taken, half = (width + 1) // 2, left = half, total = 0
    for variety in range(STANDARD_COUNT, 0, -1):
        taken = min(varieties[variety], left)
        total, left = total + taken * variety, left - taken
    return <double> total / half


cdef double tally(const uint8_t* cells, const Block* block, double* observed) noexcept nogil:
    """Add each row's weight to its symbol, and return the weight that is not on gaps."""
    cdef double letter_weight = 0
    cdef size_t index
    for index in range(block.rows.size()):
        observed[cells[block.rows[index]]] += block.weights[index]
        if cells[block.rows[index]] != GAP_CELL:
            letter_weight += block.weights[index]
    return letter_weight


cdef void spread_gaps(ScoringSystem scoring, double* observed) noexcept nogil:
    cdef int letter
    for letter in range(1, ALPHABET_SIZE):
        observed[letter] += observed[<int> GAP_CELL] * scoring.background[letter]
    observed[<int> GAP_CELL] = 0


cdef double pseudocounts_for(ScoringSystem scoring, const double* observed, double observations) noexcept nogil:
    """The more a column says, the fewer it gets."""
    cdef const double* background = scoring.joint_background
    cdef double guess[STANDARD_COUNT]
    cdef double total = 0, entropy = 0
    cdef int rank
    for rank in range(STANDARD_COUNT):
        guess[rank] = observed[codes_by_rank()[rank]] * observations + background[rank] * FIRST_PSEUDOCOUNTS
        total += guess[rank]
    for rank in range(STANDARD_COUNT):
        guess[rank] /= total
        if guess[rank] > NEGLIGIBLE:
            entropy += guess[rank] * log(guess[rank] / background[rank])
    cdef double share = ENTROPY_FACTOR / pow(max(entropy, NEGLIGIBLE), ENTROPY_POWER)
    return PSEUDOCOUNT_SCALE * share / (1 - share) if share < 1 - NEGLIGIBLE else ENDLESS_PSEUDOCOUNTS


cdef void mix(
    ScoringSystem scoring, const double* observed, double observations, double pseudocounts, double* frequencies
) noexcept nogil:
    """Pseudocounts go to the letters that the matrix relates to those observed."""
    cdef double related, ratio
    cdef int letter, other
    for letter in range(ALPHABET_SIZE):
        if is_standard(letter):
            related = 0
            for other in range(ALPHABET_SIZE):
                if scoring.matrix.scores[letter][other] != FORBIDDEN:
                    related += observed[other] * scoring.ratios[letter][other]
            ratio = observations * observed[letter] / scoring.background[letter] + related * pseudocounts
            frequencies[letter] = ratio / (observations + pseudocounts) * scoring.background[letter]


cdef double information_of(ScoringSystem scoring, const double* frequencies) noexcept nogil:
    cdef double bits = 0
    cdef int letter
    for letter in range(ALPHABET_SIZE):
        if is_standard(letter) and frequencies[letter] / scoring.background[letter] > NEGLIGIBLE:
            bits += frequencies[letter] * log(frequencies[letter] / scoring.background[letter]) / M_LN2
    return bits
