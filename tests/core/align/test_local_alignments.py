import random

import pytest
from Bio.Align import PairwiseAligner, substitution_matrices

from cyblast.api.scoring.matrices import scoring_system
from cyblast.core.align.local_alignments import LocalAligner
from cyblast.core.backend import Backend, available_backends
from cyblast.core.letters.alphabet import encode
from support.plain_local import cells, pairs_of
from support.proteins import mutant, random_protein


def alignments(query, subject, least_score, backend=None, gaps=(11, 1)):
    aligner = LocalAligner(scoring_system("BLOSUM62", gaps), Backend(backend))
    return aligner.alignments(encode(query), encode(subject), least_score)


@pytest.mark.parametrize("backend", available_backends())
def test_best_scores_equal_those_of_biopython(backend):
    rng = random.Random(0)
    oracle = PairwiseAligner(mode="local", open_gap_score=-12, extend_gap_score=-1)
    oracle.substitution_matrix = substitution_matrices.load("BLOSUM62")
    for _ in range(100):
        query = random_protein(rng, rng.randint(20, 300))
        subject = random_protein(rng, 40) + mutant(rng, query, rng.random())
        best = int(oracle.score(query, subject))
        assert alignments(query, subject, best, backend)[0][0] == best


@pytest.mark.parametrize("seed", range(4))
def test_each_alignment_is_the_best_that_shares_no_pair_with_earlier_ones(seed):
    rng, scores = random.Random(seed), scoring_system().scores
    unit = random_protein(rng, 12)
    query, subject = (mutant(rng, unit * 2, indels=0.05) + random_protein(rng, gap) + unit for gap in (0, 110))
    a, b, used = encode(query), encode(subject), set()
    found = alignments(query, subject, 35, gaps=(6, 2))
    for score, query_start, subject_start, path in found:
        assert score == max(cells(a, b, scores, 6, 2, used).values())[0]
        pairs = set(pairs_of(query_start, subject_start, path))
        assert score == sum(scores[a[i]][b[j]] for i, j in pairs) - sum(6 + 2 * n for kind, n in path if kind != "M")
        assert not pairs & used
        used |= pairs
    assert len(found) > 2 and max(cells(a, b, scores, 6, 2, used).values())[0] < 35


@pytest.mark.parametrize("backend", available_backends())
def test_backends_agree_on_all_alignments(backend):
    rng = random.Random(1)
    for _ in range(20):
        query = mutant(rng, random_protein(rng, 70) * 3)
        subject = "".join(random_protein(rng, 200) + mutant(rng, query) for _ in range(3))
        assert alignments(query, subject, 30, backend) == alignments(query, subject, 30, "scalar")


def test_a_gap_that_costs_most_of_the_score_is_crossed():
    left, right = (random_protein(random.Random(seed), 100) for seed in (1, 2))
    (best, *_) = alignments(left + right, left + "*" * 400 + right, 100)
    assert best[1:] == (0, 0, [("M", 100), ("D", 400), ("M", 100)])


def test_scores_beyond_sixteen_bits():
    assert alignments("W" * 3000, "W" * 3000, 32995) == [(33000, 0, 0, [("M", 3000)])]
