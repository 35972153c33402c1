"""A substitution matrix with its gap costs and the figures that statistics need about them."""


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

    @property
    def gap_open(self):
        return self.gaps.open

    @property
    def gap_extend(self):
        return self.gaps.extend

    @property
    def background_frequencies(self):
        return [self.background[code] for code in range(ALPHABET_SIZE)]

    @property
    def scores(self):
        return [[self.matrix.scores[a][b] for b in range(ALPHABET_SIZE)] for a in range(ALPHABET_SIZE)]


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
