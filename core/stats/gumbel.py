"""Estimates of lambda, K, alpha and beta from simulated scores, by the formulas of Altschul, Bundschuh, Olsen and Hwa
(Nucleic Acids Res 29:351, 2001). Scores are integers without a common factor."""

from collections import Counter
from collections.abc import Callable, Sequence
from math import exp, expm1, log, log1p, pi, sqrt
from typing import NamedTuple

JACKKNIFE_GROUPS = 40
EULER = 0.5772156649015329
NEWTON_STEPS = 50
DIFFERENCE = 1e-4  # of the parameters, for numerical derivatives


class Tally:
    """The scores from some random comparisons."""

    def __init__(self, area: int = 0) -> None:
        self.area = area  # in cells, of all the comparisons
        self.counts: Counter[int] = Counter()
        self.letters: Counter[int] = Counter()  # of both sequences, in all alignments with each score

    def add(self, other: "Tally", sign: int = 1) -> "Tally":
        self.area += sign * other.area
        for score, count in other.counts.items():
            self.counts[score] += sign * count
            self.letters[score] += sign * other.letters[score]
        return self

    def reaching(self, cutoff: int) -> dict[int, int]:
        return {score: count for score, count in sorted(self.counts.items()) if count and score >= cutoff}

    def count(self, cutoff: int) -> int:
        return sum(self.reaching(cutoff).values())


class Estimate(NamedTuple):
    """A value with its standard error."""

    value: float
    error: float


def pooled(tallies: Sequence[Tally]) -> Tally:
    total = Tally()
    for tally in tallies:
        total.add(tally)
    return total


class Sample:
    """Independent tallies, from which errors come by leaving out one group of them at a time.

    The paper's formulas for errors assume independent islands. Those of one batch share a sequence, and so vary
    together with its composition.
    """

    def __init__(self, tallies: Sequence[Tally]) -> None:
        count = min(len(tallies), JACKKNIFE_GROUPS)
        groups = [pooled(tallies[first::count]) for first in range(count)]
        self.total = pooled(groups)
        self._remainders = [Tally().add(self.total).add(group, -1) for group in groups]

    def estimates(self, fit: Callable[[Tally], Sequence[float]]) -> list[Estimate]:
        trials = zip(*map(fit, self._remainders), strict=True)
        return [
            Estimate(value, _jackknife_error(values)) for value, values in zip(fit(self.total), trials, strict=True)
        ]


def _jackknife_error(values: Sequence[float]) -> float:
    mean = sum(values) / len(values)
    return sqrt(sum((value - mean) ** 2 for value in values) * (len(values) - 1) / len(values))


def fit_islands(tally: Tally, cutoff: int) -> tuple[float, float, float, float]:
    """Lambda and K by maximum likelihood, and the regression line of length on score. It needs two distinct scores."""
    counts = tally.reaching(cutoff)
    total = sum(counts.values())
    mean = sum(score * count for score, count in counts.items()) / total
    lambda_ = log1p(1 / (mean - cutoff))
    spread = sum((score - mean) ** 2 * count for score, count in counts.items())
    alpha = sum((score - mean) * tally.letters[score] / 2 for score in counts) / spread
    beta = sum(tally.letters[score] for score in counts) / 2 / total - alpha * mean
    return lambda_, total * exp(lambda_ * cutoff) / tally.area, alpha, beta


def fit_maxima(tally: Tally, cutoff: int, pair_area: int) -> tuple[float, float]:
    """Lambda and K by maximum likelihood, from those best scores of equal comparisons that reach the cutoff."""
    counts = tally.reaching(cutoff)
    total = sum(counts.values())
    mean = sum(score * count for score, count in counts.items()) / total
    deviation = sqrt(sum((score - mean) ** 2 * count for score, count in counts.items()) / total)

    def likelihood(log_lambda: float, log_rate: float) -> float:
        """The rate is the expected number of islands that reach the mean score."""
        lambda_ = exp(log_lambda)
        rates = {score: exp(log_rate - lambda_ * (score - mean)) for score in (cutoff, *counts)}
        chances = (log(-expm1(rates[score] * expm1(-lambda_))) - rates[score] * exp(-lambda_) for score in counts)
        return sum(map(float.__mul__, chances, counts.values())) / total - log(-expm1(-rates[cutoff]))

    log_lambda, log_rate = _summit(likelihood, log(pi / sqrt(6) / deviation), -EULER)
    return exp(log_lambda), exp(log_rate + exp(log_lambda) * mean) / pair_area


def _summit(height: Callable[[float, float], float], x: float, y: float) -> tuple[float, float]:
    """Newton's method, with steps that are halved until they climb; up the slope where the surface is not concave."""
    h = DIFFERENCE
    for _ in range(NEWTON_STEPS):
        here = height(x, y)
        east, west, north, south = height(x + h, y), height(x - h, y), height(x, y + h), height(x, y - h)
        dx, dy = (east - west) / (2 * h), (north - south) / (2 * h)
        xx, yy = (east + west - 2 * here) / h**2, (north + south - 2 * here) / h**2
        xy = (height(x + h, y + h) + height(x - h, y - h) - 2 * here) / (2 * h**2) - (xx + yy) / 2
        if xx < 0 < (determinant := xx * yy - xy * xy):
            dx, dy = (xy * dy - yy * dx) / determinant, (xy * dx - xx * dy) / determinant
        share = 1 / max(1, abs(dx), abs(dy))
        while height(x + share * dx, y + share * dy) < here:
            share /= 2
        x, y = x + share * dx, y + share * dy
        if share * max(abs(dx), abs(dy)) < h / 100:
            break
    return x, y
