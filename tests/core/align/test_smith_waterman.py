import random

import numpy as np
import pytest
from Bio.Align import PairwiseAligner, substitution_matrices

from cyblast.api.scoring.matrices import scoring_system
from cyblast.core.align.smith_waterman import align
from cyblast.core.letters.alphabet import LETTERS, encode
from cyblast.core.stats.scoring import ScoringSystem

BLOSUM62 = scoring_system()
STANDARD = "ACDEFGHIKLMNPQRSTVWY"


def blosum62_with(gap_open, gap_extend, scale=1):
    scores = [[max(score * scale, -32768) for score in row] for row in BLOSUM62.scores]
    return ScoringSystem("test", scores, gap_open * scale, gap_extend * scale, [0] * 7, [0] * 7, [0] * len(LETTERS))


def related_pair(rng, alphabet, length):
    """Two proteins put together from the same pieces."""
    pieces = ["".join(rng.choices(alphabet, k=rng.randint(1, length // 3))) for _ in range(5)]
    return ["".join(piece for piece in pieces + rng.sample(pieces, 2) if rng.random() < 0.7) or "A" for _ in range(2)]


def first_peak(system, pair_score, rows, columns):
    """The best score and its first cell, with rows and columns taken in the order given."""
    first_letter, extend = system.gap_open + system.gap_extend, system.gap_extend
    peak, best, down, across = (0, -1, -1), {}, {}, {}
    for i, row in enumerate(rows):
        for j, column in enumerate(columns):
            down[i, j] = max(best.get((i - 1, j), 0) - first_letter, down.get((i - 1, j), 0) - extend)
            across[i, j] = max(best.get((i, j - 1), 0) - first_letter, across.get((i, j - 1), 0) - extend)
            best[i, j] = max(0, best.get((i - 1, j - 1), 0) + pair_score(row, column), down[i, j], across[i, j])
            if best[i, j] > peak[0]:
                peak = (best[i, j], row, column)
    return peak


def plain_align(system, query, subject, earlier):
    scores, a, b = system.scores, encode(query), encode(subject)

    def pair_score(i, j):
        banned = any(q0 <= i < q1 and s0 <= j <= s1 for _, (q0, q1), (s0, s1) in earlier)
        return -(10**9) if banned else scores[a[i]][b[j]]

    score, i, j = first_peak(system, pair_score, range(len(a)), range(len(b)))
    _, query_start, subject_start = first_peak(system, pair_score, range(i, -1, -1), range(j, -1, -1))
    return score, (max(query_start, 0), i + 1), (max(subject_start, 0), j + 1)


@pytest.mark.parametrize(("gap_open", "gap_extend"), [(11, 1), (6, 2), (0, 1)])
def test_scores_and_boxes_are_optimal_for_biopython(gap_open, gap_extend):
    system = blosum62_with(gap_open, gap_extend)
    settings = {
        "substitution_matrix": substitution_matrices.Array(LETTERS, data=np.array(system.scores, float)),
        "open_gap_score": -gap_open - gap_extend,
        "extend_gap_score": -gap_extend,
    }
    local, whole = PairwiseAligner(mode="local", **settings), PairwiseAligner(mode="global", **settings)
    for seed in range(200):
        query, subject = related_pair(random.Random(seed), STANDARD + "BZJX*", 150)
        score, in_query, in_subject = align(system, query, subject)
        assert score == local.score(query, subject), seed
        assert score == 0 or score == whole.score(query[slice(*in_query)], subject[slice(*in_subject)]), seed


@pytest.mark.parametrize("gaps", [(11, 1), (2, 1), (0, 1)])
@pytest.mark.parametrize("alphabet", [STANDARD, "AST", "WP"])
def test_ties_and_bans_follow_the_plain_recurrence(gaps, alphabet):
    system = blosum62_with(*gaps)
    for seed in range(40):
        query, subject = related_pair(random.Random(seed), alphabet, 24)
        earlier = []
        for _ in range(3):
            best = align(system, query, subject, earlier)
            assert best == plain_align(system, query, subject, earlier), seed
            earlier.append(best)


def test_a_ban_includes_the_subject_letter_after_the_box():
    assert align(BLOSUM62, "W", "WWW", [(11, (0, 1), (0, 1))]) == (11, (0, 1), (2, 3))


def test_a_ban_holds_at_scores_beyond_16_bits():
    system, protein = blosum62_with(11, 1, scale=32), "W" * 300 + "C" + "W" * 300
    whole = 32 * (600 * 11 + 9)
    assert align(system, protein, protein) == (whole, (0, 601), (0, 601))
    # Both C go against gaps.
    assert align(system, protein, protein, [(0, (300, 301), (0, 601))])[0] == whole - 32 * (9 + 2 * 12)


def test_starts_are_found_only_for_a_score_that_matters():
    assert align(BLOSUM62, "PWW", "DDWW", least_score=22) == (22, (1, 3), (2, 4))
    assert align(BLOSUM62, "PWW", "DDWW", least_score=23) == (22, (3, 3), (4, 4))


@pytest.mark.parametrize(("query", "subject"), [("", ""), ("", "W"), ("W", ""), ("WWW", "PPP")])
def test_no_alignment(query, subject):
    assert align(BLOSUM62, query, subject, least_score=0) == (0, (0, 0), (0, 0))
