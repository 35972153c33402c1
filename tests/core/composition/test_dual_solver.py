import random

import numpy as np
import pytest

from cyblast.api.scoring.matrices import scoring_system
from cyblast.core.backend import Backend, available_backends
from cyblast.core.composition.dual_solver import DualSolver
from cyblast.core.composition.target_frequencies import reference_frequencies
from support.compositions import ADJUSTABLE_MATRICES, QUERY, margin, random_letters


def random_margins(matrix, evenness):
    rng = random.Random(f"{matrix} {evenness}")
    return [[margin(random_letters(rng, evenness), matrix) for _ in range(2)] for _ in range(30)]


@pytest.mark.parametrize("backend", available_backends())
@pytest.mark.parametrize("matrix", ADJUSTABLE_MATRICES)
def test_solves_ordinary_compositions_well_within_the_rounding_margin(matrix, backend):
    scoring = scoring_system(matrix)
    solver = DualSolver(scoring, Backend(backend))
    for rows, columns in random_margins(matrix, 5):
        joint, log_odds = solver.frequencies(rows, columns)
        expected_joint, expected_log_odds, _ = reference_frequencies(scoring, rows, columns)
        np.testing.assert_allclose(joint, expected_joint, rtol=3e-8)
        np.testing.assert_allclose(log_odds, expected_log_odds, rtol=0, atol=3e-8)


@pytest.mark.skipif(len(available_backends()) < 2, reason="this processor has only one backend")
@pytest.mark.parametrize("evenness", [0.7, 5])
@pytest.mark.parametrize("matrix", ADJUSTABLE_MATRICES)
def test_backends_give_the_same_bits(matrix, evenness):
    scalar = DualSolver(scoring_system(matrix), Backend("scalar"))
    for backend in set(available_backends()) - {"scalar"}:
        solver = DualSolver(scoring_system(matrix), Backend(backend))
        for rows, columns in random_margins(matrix, evenness):
            assert solver.frequencies(rows, columns) == scalar.frequencies(rows, columns)


def test_leaves_a_skewed_margin_to_the_reference_iteration():
    scoring = scoring_system("BLOSUM62")
    solver = DualSolver(scoring, Backend())
    ordinary, skewed = margin(QUERY), margin(QUERY + "Q" * 80)
    assert reference_frequencies(scoring, ordinary, skewed) is not None
    assert solver.frequencies(ordinary, skewed) is None
    assert solver.frequencies(skewed, ordinary) is None
