"""The vector kernels against the plain wavefront, on whole results."""

import random

import pytest

from support.greedy import aligner, mutated, random_codes, related_case
from support.proteins import VECTOR_BACKENDS

pytestmark = pytest.mark.parametrize("backend", VECTOR_BACKENDS)

LINEAR = [(1, -2), (2, -3), (1, -4), (4, -5)]
AFFINE = [(1, -2, 2, 2), (2, -3, 5, 2), (1, -2, 0, 2), (4, -5, 12, 8), (1, -3, 40, 1)]


@pytest.mark.parametrize("system", LINEAR + AFFINE, ids=str)
def test_vector_kernel_equals_the_plain_rule(backend, system):
    plain, vector = aligner(*system), aligner(*system, backend=backend)
    for seed in range(400):
        rng = random.Random(seed)
        case = *related_case(rng, rng.choice([1, 8, 17, 33, 70, 150, 400])), rng.choice([0, 3, 13, 13, 54, 54, 120])
        assert vector.score_seed(*case) == plain.score_seed(*case), seed
        assert vector.align_seed(*case) == plain.align_seed(*case), seed


@pytest.mark.parametrize("system", [LINEAR[0], AFFINE[0]], ids=["linear", "affine"])
@pytest.mark.parametrize(("length", "drop"), [(30_000, 54), (1500, 2**31 - 1)], ids=["long", "wide"])
def test_large_alignments_outgrow_the_first_buffers(backend, system, length, drop):
    rng = random.Random(0)
    query = b"".join(random_codes(rng, 100) for _ in range(length // 100))
    case = query, mutated(rng, query, 0.15, 0.01, 0), (0, 0), drop
    expected = aligner(*system).align_seed(*case)
    assert expected[0][2] > length - 100
    assert aligner(*system, backend=backend).align_seed(*case) == expected


def test_gaps_too_dear_for_the_kernel_go_to_the_plain_rule(backend):
    left, right = (bytes(random.Random(seed).choices(range(4), k=1500)) for seed in range(2))
    hsp, _ = aligner(1, -2, 1000, 1, backend).align_seed(left + b"\0" + right, left + right, (0, 0), 1010)
    assert hsp == (1999, 0, 3001, 0, 3000)
