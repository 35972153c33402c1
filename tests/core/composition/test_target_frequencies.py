import random

import numpy as np
import pytest

from cyblast.api.scoring.matrices import scoring_system
from cyblast.core.composition.target_frequencies import reference_frequencies
from support.compositions import ADJUSTABLE_MATRICES, QUERY, SUBJECT, joint_probabilities, margin, random_letters


def without_row_and_column_terms(table):
    return table - table.mean(axis=0) - table.mean(axis=1, keepdims=True) + table.mean()


def tilt(log_odds, matrix):
    """The t for which the log odds are u_i + v_j + t ln Q_ij, as those of the optimum must be."""
    found = without_row_and_column_terms(np.array(log_odds))
    original = without_row_and_column_terms(np.log(joint_probabilities(matrix)[0]))
    t = np.vdot(found, original) / np.vdot(original, original)
    assert found == pytest.approx(t * original, abs=1e-7)
    return t


def test_known_solution_and_number_of_steps():
    rows, columns = margin(QUERY), margin(SUBJECT)
    joint, log_odds, steps = reference_frequencies(scoring_system("BLOSUM62"), rows, columns)
    assert (rows[0], columns[0], joint[0][0]) == pytest.approx((0.0942702678, 0.0609369345, 0.0219325402), abs=1e-10)
    assert tilt(log_odds, "BLOSUM62") == pytest.approx(1.01619536, abs=1e-8)
    assert steps == 7


@pytest.mark.parametrize("matrix", ADJUSTABLE_MATRICES)
def test_solution_is_feasible_and_optimal(matrix):
    rng = random.Random(matrix)
    for _ in range(10):
        rows, columns = (margin(random_letters(rng, 2), matrix) for _ in range(2))
        joint, log_odds, _ = reference_frequencies(scoring_system(matrix), rows, columns)
        assert np.sum(joint, axis=1) == pytest.approx(rows, abs=1e-8)
        assert np.sum(joint, axis=0) == pytest.approx(columns, abs=1e-8)
        assert log_odds == pytest.approx(np.log(joint / np.outer(rows, columns)))
        assert np.vdot(joint, log_odds) == pytest.approx(0.44, abs=2e-8)
        assert tilt(log_odds, matrix) > 0


def test_fails_when_a_margin_holds_too_little_information():
    assert reference_frequencies(scoring_system("BLOSUM62"), margin("A" * 30 + "K"), margin("A" * 2000)) is None
