import random
from collections import Counter
from math import exp, floor, log, sqrt

import pytest

from cyblast.core.stats.gumbel import Sample, Tally, fit_islands, fit_maxima

LAMBDA, K = 0.25, 0.05


def island_tally(rng, count):
    """Islands from a score of 20 on, with about 2 * score - 10 letters in each sequence."""
    tally = Tally(round(count / (K * exp(-LAMBDA * 20))))
    for _ in range(count):
        score = 20 + floor(rng.expovariate(LAMBDA))
        tally.counts[score] += 1
        tally.letters[score] += 4 * score - 20 + rng.randint(-9, 9)
    return tally


@pytest.mark.parametrize("cutoff", [20, 26])
def test_geometric_islands_give_their_parameters_and_the_error_of_the_paper(cutoff):
    rng = random.Random(1)
    sample = Sample([island_tally(rng, 500) for _ in range(80)])
    estimates = sample.estimates(lambda tally: fit_islands(tally, cutoff))
    for (value, error), truth in zip(estimates, (LAMBDA, K, 2, -10), strict=True):
        assert abs(value - truth) < 3 * error < 0.3 * abs(truth)
    assert estimates[0].error == pytest.approx(LAMBDA / sqrt(sample.total.count(cutoff)), rel=0.3)


@pytest.mark.parametrize("cutoff", [0, 33, 38])
def test_best_scores_give_their_parameters_however_many_are_censored(cutoff):
    rng, area = random.Random(2), 100_000
    tally = Tally()
    tally.counts = Counter(floor(log(K * area / rng.expovariate(1)) / LAMBDA) for _ in range(60_000))
    assert fit_maxima(tally, cutoff, area) == (pytest.approx(LAMBDA, rel=0.02), pytest.approx(K, rel=0.25))
