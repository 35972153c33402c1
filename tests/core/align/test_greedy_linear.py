import random

import pytest

from support.greedy import aligner, encode, exhaustive_score, related_case


@pytest.mark.parametrize("system", [(1, -2), (2, -3), (1, -4), (3, -4), (4, -5)])
def test_a_generous_drop_finds_the_best_score(system):
    for seed in range(40):
        query, subject, (i, j) = related_case(random.Random(seed), 50)
        (score, *_), _ = aligner(*system).score_seed(query[i:], subject[j:], (0, 0), 2000)
        assert score == exhaustive_score(query[i:], subject[j:], *system, 0, 0), seed


def test_a_later_end_point_of_the_same_score_wins():
    assert aligner().align_seed(encode("ACGTCAGTTTT"), encode("ACGTCCGTCCC"), (0, 0), 13) == ((5, 0, 8, 0, 8), "8M")
