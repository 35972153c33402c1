import math
import random

import pytest

from cyblast.core.stats.karlin import block_of_scores


def moment(probabilities, lambda_):
    return sum(p * math.exp(lambda_ * score) for score, p in probabilities.items())


def series_K(probabilities, lambda_, H, terms=100, last_term=1e-4):
    """Karlin and Altschul's series for scores with no common factor."""
    totals, sigma = {0: 1.0}, 0.0
    for pairs in range(1, terms + 1):
        previous, totals = totals, {}
        for total, chance in previous.items():
            for score, probability in probabilities.items():
                totals[total + score] = totals.get(total + score, 0) + chance * probability
        term = sum(chance * math.exp(lambda_ * min(total, 0)) for total, chance in totals.items()) / pairs
        sigma += term
        if term <= last_term:
            break
    return lambda_ * math.exp(-2 * sigma) / (H * (1 - math.exp(-lambda_)))


@pytest.mark.parametrize("seed", range(30))
def test_random_distributions_meet_the_definitions(seed):
    rng = random.Random(seed)
    weights = {score: rng.uniform(0.2, 1) * 0.6**score for score in range(-rng.randint(3, 9), rng.randint(3, 12))}
    probabilities = {score: weight / sum(weights.values()) for score, weight in weights.items()}
    block = block_of_scores(weights)
    lambda_ = block["lambda_"]
    tilted = {score: p * math.exp(lambda_ * score) for score, p in probabilities.items()}
    assert moment(probabilities, lambda_ * (1 - 1e-5)) < 1 < moment(probabilities, lambda_ * (1 + 1e-5))
    assert block["H"] == pytest.approx(lambda_ * sum(score * p for score, p in tilted.items()), rel=1e-11)
    assert block["K"] == pytest.approx(series_K(probabilities, lambda_, block["H"]), rel=1e-11)
    assert block["log_K"] == math.log(block["K"])


@pytest.mark.parametrize("probabilities", [{1: 0.25, -1: 0.75}, {1: 0.25, -3: 0.75}, {2: 0.05, 0: 0.05, -1: 0.9}])
@pytest.mark.parametrize("factor", [1, 3])
def test_closed_forms_equal_the_whole_series(probabilities, factor):
    block = block_of_scores({score * factor: p for score, p in probabilities.items()})
    expected = series_K(probabilities, block["lambda_"] * factor, block["H"], terms=200, last_term=1e-13)
    assert block["K"] == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("reward", "penalty", "printed"),
    [(1, -2, (1.33, 0.621, 1.12)), (1, -3, (1.37, 0.711, 1.31)), (2, -3, (0.634, 0.408, 0.912))],
)
def test_nucleotide_schemes_as_blastn_prints_them(reward, penalty, printed):
    block = block_of_scores({reward: 1, penalty: 3})
    assert tuple(float(f"{block[name]:.3g}") for name in ("lambda_", "K", "H")) == printed


def test_a_common_factor_feeds_the_series_ungathered_probabilities():
    reduced, doubled = block_of_scores({2: 1, -5: 3}), block_of_scores({4: 1, -10: 3})
    assert doubled["lambda_"] * 2 == pytest.approx(reduced["lambda_"])
    assert doubled["H"] == pytest.approx(reduced["H"])
    assert doubled["K"] == pytest.approx(series_K({-5: 0.75}, reduced["lambda_"], reduced["H"]))


def test_scores_that_never_occur_do_not_count():
    assert block_of_scores({-7: 0, -2: 3, 1: 1, 5: 0}) == block_of_scores({-2: 3, 1: 1})


@pytest.mark.parametrize("weights", [{-1: 1, 1: 1}, {-1: 1, 2: 1}, {-2: 1, 0: 1}, {1: 1}, {-1: 0, 1: 0}])
def test_distributions_without_statistics(weights):
    assert block_of_scores(weights) is None
