import random

import pytest

from support.greedy import aligner, encode, exhaustive_score, related_case

LEFT, RIGHT = "GATTACAGGCTTAACGTGCA", "TCGGATCCTAGTTGACCATG"


@pytest.mark.parametrize("system", [(2, -3, 5, 2), (1, -3, 2, 2), (1, -2, 1, 1), (1, -2, 0, 2), (4, -5, 12, 8)])
def test_a_generous_drop_finds_the_best_score(system):
    for seed in range(40):
        query, subject, (i, j) = related_case(random.Random(seed), 50)
        (score, *_), _ = aligner(*system).score_seed(query[i:], subject[j:], (0, 0), 2000)
        assert score == exhaustive_score(query[i:], subject[j:], *system), seed


def test_an_earlier_end_point_of_the_same_score_wins():
    found = aligner(1, -2, 2, 2).align_seed(encode("ACGTCAGTTTT"), encode("ACGTCCGTCCC"), (0, 0), 13)
    assert found == ((5, 0, 5, 0, 5), "5M")


def test_a_gap_runs_on_past_equal_letters():
    query, subject = encode(LEFT + "ATCGC" + RIGHT), encode(LEFT + RIGHT)
    assert aligner(2, -3, 5, 2).align_seed(query, subject, (0, 0), 110) == ((65, 0, 45, 0, 40), "20M5I20M")


def test_the_drop_bounds_a_gap():
    query, subject = encode(LEFT + "A" * 12 + RIGHT), encode(LEFT + RIGHT)
    scores = [aligner(2, -3, 5, 2).score_seed(query, subject, (0, 0), drop)[0][0] for drop in (28, 29)]
    assert scores == [40, 51]
