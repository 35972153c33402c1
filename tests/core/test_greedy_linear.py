"""The plain rule against dynamic programming, and the vector kernels against that rule."""

import random

import pytest

from support.greedy import aligner, encode, exhaustive_score, mutated, random_codes, related_case
from support.proteins import VECTOR_BACKENDS

SYSTEMS = [(1, -2), (2, -3), (1, -4), (3, -4), (4, -5)]


@pytest.mark.parametrize("system", SYSTEMS)
def test_a_generous_drop_finds_the_best_score(system):
    for seed in range(40):
        query, subject, (i, j) = related_case(random.Random(seed), 50)
        (score, *_), _ = aligner(*system).score_seed(query[i:], subject[j:], (0, 0), 2000)
        assert score == exhaustive_score(query[i:], subject[j:], *system, 0, 0), seed


def test_a_later_end_point_of_the_same_score_wins():
    assert aligner().align_seed(encode("ACGTCAGTTTT"), encode("ACGTCCGTCCC"), (0, 0), 13) == ((5, 0, 8, 0, 8), "8M")


@pytest.mark.parametrize("backend", VECTOR_BACKENDS)
@pytest.mark.parametrize("system", SYSTEMS)
def test_vector_kernel_equals_the_plain_rule(backend, system):
    plain, vector = aligner(*system), aligner(*system, backend=backend)
    for seed in range(700):
        rng = random.Random(seed)
        case = *related_case(rng, rng.choice([1, 8, 17, 33, 70, 150, 400])), rng.choice([0, 3, 13, 13, 54, 54, 200])
        assert vector.score_seed(*case) == plain.score_seed(*case), seed
        assert vector.align_seed(*case) == plain.align_seed(*case), seed


@pytest.mark.parametrize("backend", VECTOR_BACKENDS)
@pytest.mark.parametrize(("length", "drop"), [(60_000, 54), (10_000, 10**9)], ids=["long", "wide"])
def test_large_alignments_outgrow_the_first_buffers(backend, length, drop):
    rng = random.Random(0)
    query = b"".join(random_codes(rng, 100) for _ in range(length // 100))
    case = query, mutated(rng, query, 0.15, 0.01, 0), (0, 0), drop
    expected = aligner().align_seed(*case)
    assert expected[0][2] > length - 100
    assert aligner(backend=backend).align_seed(*case) == expected
