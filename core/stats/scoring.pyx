"""A substitution matrix with its gap costs and the figures that statistics need about them."""

from libc.math cimport lround

from cyblast.core.letters.alphabet cimport BASE_COUNT, NUCLEOTIDE_SENTINEL, bases_of

FORBIDDEN_SCORE = FORBIDDEN


cdef class ScoringSystem:
    """Tables are indexed by letter code, query letter first; `joint` has its background as a 21st row."""

    def __init__(self, name, scores, gap_open, gap_extend, gapped, ungapped, background, ratios=None, joint=None):
        self.name = name
        self.matrix = padded_matrix(scores)
        self.gaps = GapCosts(gap_open, gap_extend)
        self.gapped = tabulated(gapped)
        self.ungapped = tabulated(ungapped)
        self.background = [*background, *[0.0] * (ROW_WIDTH - ALPHABET_SIZE)]
        self.has_frequencies = ratios is not None
        if self.has_frequencies:
            self.ratios = ratios
            self.joint = joint[:STANDARD_COUNT]
            self.joint_background = joint[STANDARD_COUNT]

    def __getstate__(self):
        frequencies = self.has_frequencies, self.ratios, self.joint, self.joint_background
        return self.name, self.matrix, self.gaps, self.gapped, self.ungapped, self.background, frequencies

    def __setstate__(self, state):
        self.name, self.matrix, self.gaps, self.gapped, self.ungapped, background, frequencies = state
        self.has_frequencies, ratios, joint, joint_background = frequencies
        self.background = background  # Cython cannot unpack a tuple into arrays
        self.ratios = ratios
        self.joint = joint
        self.joint_background = joint_background

    @property
    def highest(self):
        return self.matrix.highest

    @property
    def gap_open(self):
        return self.gaps.open

    @property
    def gap_extend(self):
        return self.gaps.extend

    @property
    def finite_size_parameters(self):
        """What reports call a, alpha and sigma: without gaps, and with them."""
        return (
            (self.ungapped.alpha, self.ungapped.fsc_alpha, self.ungapped.fsc_sigma),
            (self.gapped.alpha, self.gapped.fsc_alpha, self.gapped.fsc_sigma),
        )

    @property
    def background_frequencies(self):
        return [self.background[code] for code in range(ALPHABET_SIZE)]

    @property
    def scores(self):
        return [[self.matrix.scores[a][b] for b in range(ALPHABET_SIZE)] for a in range(ALPHABET_SIZE)]


cdef class NucleotideScoring(ScoringSystem):
    """Gap costs of 0 and 0 stand for reward / 2 - penalty a letter.

    `gapped` is (lambda, K, H, alpha, beta) or None; `ungapped_beta` is None if no table has the reward and penalty.
    """

    def __init__(self, reward, penalty, gap_open, gap_extend, gapped, ungapped_beta, even_scores_only=False):
        codes = range(ALPHABET_SIZE)
        super().__init__(
            f"blastn matrix {reward} {penalty}",
            [[nucleotide_score(a, b, reward, penalty) for b in codes] for a in codes],
            gap_open,
            gap_extend,
            (*(gapped or [0.0] * 5), 0.0, 0.0),
            (0.0, 0.0, 0.0, 0.0, ungapped_beta or 0.0, 0.0, 0.0),
            [1.0 / BASE_COUNT if code < BASE_COUNT else 0.0 for code in codes],
        )
        self.reward, self.penalty, self.even_scores_only = reward, penalty, even_scores_only
        self.has_gapped_statistics, self.adjusts_lengths = gapped is not None, ungapped_beta is not None

    def __getstate__(self):
        rules = self.even_scores_only, self.has_gapped_statistics, self.adjusts_lengths
        return ScoringSystem.__getstate__(self), self.reward, self.penalty, rules

    def __setstate__(self, state):
        tables, self.reward, self.penalty, rules = state
        self.even_scores_only, self.has_gapped_statistics, self.adjusts_lengths = rules
        ScoringSystem.__setstate__(self, tables)


cdef int nucleotide_score(int a, int b, int reward, int penalty):
    """Letters that share a base score the average over the bases of the more ambiguous one."""
    if a >= NUCLEOTIDE_SENTINEL or b >= NUCLEOTIDE_SENTINEL:
        return FORBIDDEN
    if not bases_of(a) & bases_of(b):
        return penalty
    cdef int choices = max(int(bases_of(a)).bit_count(), int(bases_of(b)).bit_count())
    return lround(<double> (reward + (choices - 1) * penalty) / choices)


cdef ScoreMatrix padded_matrix(scores):
    cdef ScoreMatrix matrix
    cdef int a, b
    for a in range(ROW_WIDTH):
        for b in range(ROW_WIDTH):
            matrix.scores[a][b] = scores[a][b] if a < ALPHABET_SIZE and b < ALPHABET_SIZE else FORBIDDEN
    matrix.highest = max(map(max, scores))
    return matrix


cdef TabulatedStatistics tabulated(row):
    lambda_, K, H, alpha, beta, fsc_alpha, fsc_sigma = row
    return TabulatedStatistics(lambda_, K, H, alpha, beta, fsc_alpha, fsc_sigma)
