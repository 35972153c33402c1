"""How much to simulate, and at which cutoff to estimate, for the statistics of a scoring system with gaps."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from math import ceil, gcd, log, sqrt
from typing import NamedTuple

from cyblast.core.backend import Backend
from cyblast.core.division.work import Threads, share
from cyblast.core.stats.gumbel import Estimate, Sample, Tally, fit_islands, fit_maxima
from cyblast.core.stats.island import PAIRS_IN_BATCH, IslandFinder, random_sequences
from cyblast.core.stats.karlin import block_of_scores

PILOT_SIDE = 1500
PILOT_BATCHES = 2
LINEAR_SHARE = 0.3  # of a pilot sequence: best alignments that are longer on average grow with it, or nearly so
BORDER_LENGTHS = 5  # a border is this many times as long as the pilot's best alignments
SIDE_BORDERS = 16
FEWEST_BATCHES = 20  # for a jackknife
SIDES = (2000, 8000)  # the least and the most, borders included
# Cutoffs, as lambda times the score. Low islands have few gaps, which makes lambda too high: for BLOSUM62 11/1, by 4%
# at the first of these and by 0.3% at the second.
LOWEST_NATS = 6.0  # with the ungapped lambda
USUAL_NATS = 8.5
HIGHEST_NATS = 11.0
VISIBLE_FALL = 2.5  # standard errors
FEWEST_ISLANDS = 400  # for a row of the table
SURE_ISLANDS = 30  # expected without gaps: no pair of sequences lacks one with such a score

Progress = Callable[[int, int], None]  # batches done, and the latest guess of their total


class NoStatistics(ValueError):
    """Local alignment scores do not follow an extreme-value distribution."""


class System(NamedTuple):
    scores: Sequence[Sequence[int]]
    frequencies: Sequence[float]  # they sum to 1
    gap_open: int
    gap_extend: int


class CutoffFit(NamedTuple):
    """What the islands that reach one score give."""

    cutoff: int
    islands: int
    lambda_: Estimate
    K: Estimate
    alpha: Estimate
    beta: Estimate


class IslandRun(NamedTuple):
    chosen: CutoffFit
    table: list[CutoffFit]
    pairs: int
    length: int
    border: int


class DirectFit(NamedTuple):
    """Lambda and K as they appear between sequences of one length, from the best scores that were not censored."""

    scores: int
    lambda_: Estimate
    K: Estimate


class Simulation:
    """Batches of random comparisons. Each depends on the seed and its number alone, so threads change no result."""

    def __init__(self, system: System, seed: int, backend: Backend, threads: Threads, progress: Progress) -> None:
        drawn = [letter for letter, frequency in enumerate(system.frequencies) if frequency > 0]
        scores = [[system.scores[a][b] for b in drawn] for a in drawn]
        factor = gcd(system.gap_open, system.gap_extend, *(score for row in scores for score in row))
        scores = [[score // factor for score in row] for row in scores]
        self._frequencies = [system.frequencies[letter] for letter in drawn]
        lambda_, self._ungapped_K, _ = ungapped_statistics(scores, self._frequencies, self._frequencies)
        gaps = system.gap_open // factor, system.gap_extend // factor
        self._new_finder = partial(IslandFinder, scores, *gaps, backend)
        # Chance alignments favour multiples of a reward, so scores fall off geometrically only in steps of that size.
        # From here on they count in steps.
        self._step = gcd(*(score for row in scores for score in row if score > 0))
        self._unit, self._ungapped_lambda = factor * self._step, lambda_ * self._step
        self._seed, self._threads, self._progress = seed, threads, progress
        self._lowest = ceil(LOWEST_NATS / self._ungapped_lambda)
        self._border = BORDER_LENGTHS * self._chance_length()

    def islands(self, precision: float) -> IslandRun:
        """Go on until lambda has this relative standard error at the chosen cutoff."""
        side = min(max(SIDE_BORDERS * self._border, SIDES[0]), SIDES[1])
        tallies: list[Tally] = []
        wanted = FEWEST_BATCHES
        while len(tallies) < wanted:
            self._add_batches(tallies, wanted, partial(self._island_tally, side))
            sample = Sample(tallies)
            cutoff = self._cutoff(sample.total)
            shortfall = 1 / precision**2 / max(sample.total.count(cutoff), 1)
            if shortfall <= 1:
                lambda_ = self._fit(sample, cutoff).lambda_
                shortfall = (lambda_.error / lambda_.value / precision) ** 2
            wanted = ceil(wanted * min(max(shortfall, 1.05), 4)) if shortfall > 1 else wanted
        cutoffs = [score for score in sample.total.reaching(0) if sample.total.count(score) >= FEWEST_ISLANDS]
        table = [self._fit(sample, score) for score in cutoffs]
        return IslandRun(self._fit(sample, cutoff), table, wanted * PAIRS_IN_BATCH, side, self._border)

    def maxima(self, length: int, pairs: int, cutoff: int) -> DirectFit:
        """The direct method: only the best score of each pair counts, and only if it reaches the cutoff."""
        cutoff = ceil(cutoff / self._unit)
        sure = int(log(self._ungapped_K * length * length / SURE_ISLANDS) / self._ungapped_lambda)
        tallies: list[Tally] = []
        self._add_batches(
            tallies, ceil(pairs / PAIRS_IN_BATCH), partial(self._maximum_tally, length, max(cutoff, sure))
        )
        sample = Sample(tallies)
        if (count := sample.total.count(cutoff)) < FEWEST_ISLANDS:
            raise NoStatistics(f"only {count} best scores reach the cutoff, and a fit needs {FEWEST_ISLANDS}")
        lambda_, K = sample.estimates(partial(fit_maxima, cutoff=cutoff, pair_area=length * length))
        return DirectFit(count, self._per_raw_score(lambda_), K)

    def _chance_length(self) -> int:
        """The mean length of the best alignments of a few pairs. It shows whether they are local at all."""
        finder = self._new_finder()
        lengths: list[float] = []
        for batch in range(PILOT_BATCHES):
            islands = self._compare(finder, 2**63 + batch, PILOT_SIDE, self._lowest)
            lengths += {pair: (rows + columns) / 2 for pair, _, rows, columns in sorted(islands)}.values()
        mean = sum(lengths) / max(len(lengths), 1)
        if mean > LINEAR_SHARE * PILOT_SIDE:
            raise NoStatistics(
                f"gaps are so cheap that the scores are in or near the linear phase: the best alignment of two random "
                f"sequences of {PILOT_SIDE} letters has {mean:.0f} of them on average; raise the gap costs"
            )
        return max(ceil(mean), 20)

    def _compare(
        self, finder: IslandFinder, batch: int, side: int, least_score: int, border: int = 0
    ) -> list[tuple[int, int, int, int]]:
        columns, *rows = random_sequences(self._frequencies, 1 + PAIRS_IN_BATCH, side, self._seed, batch)
        islands = finder.islands(rows, columns, least_score * self._step, border)
        return [(pair, score // self._step, height, width) for pair, score, height, width in islands]

    def _island_tally(self, side: int, finder: IslandFinder, batch: int) -> Tally:
        tally = Tally(PAIRS_IN_BATCH * (side - 2 * self._border) ** 2)
        for _, score, rows, columns in self._compare(finder, batch, side, self._lowest, self._border):
            tally.counts[score] += 1
            tally.letters[score] += rows + columns
        return tally

    def _maximum_tally(self, side: int, least_score: int, finder: IslandFinder, batch: int) -> Tally:
        tally = Tally(PAIRS_IN_BATCH * side * side)
        islands = sorted(self._compare(finder, batch, side, least_score))
        tally.counts.update({pair: score for pair, score, _, _ in islands}.values())
        return tally

    def _add_batches(self, tallies: list[Tally], wanted: int, run: Callable[[IslandFinder, int], Tally]) -> None:
        done: dict[int, Tally] = {}

        def do(finder: IslandFinder, batch: int) -> None:
            done[batch] = run(finder, batch)
            self._progress(len(tallies) + len(done), wanted)

        share(self._threads, range(len(tallies), wanted), self._new_finder, do)
        tallies += [done[batch] for batch in sorted(done)]

    def _cutoff(self, tally: Tally) -> int:
        """The usual cutoff, or a higher one for as long as lambda visibly falls over the next nat."""
        cutoff = self._lowest
        while tally.count(cutoff + 1) >= FEWEST_ISLANDS:
            lambda_ = fit_islands(tally, cutoff)[0]
            nats = lambda_ * cutoff
            if nats >= HIGHEST_NATS or (nats >= USUAL_NATS and not _falls(tally, cutoff, cutoff + ceil(1 / lambda_))):
                break
            cutoff += 1
        return cutoff

    def _fit(self, sample: Sample, cutoff: int) -> CutoffFit:
        lambda_, K, alpha, beta = sample.estimates(partial(fit_islands, cutoff=cutoff))
        count = sample.total.count(cutoff)
        return CutoffFit(cutoff * self._unit, count, self._per_raw_score(lambda_), K, self._per_raw_score(alpha), beta)

    def _per_raw_score(self, estimate: Estimate) -> Estimate:
        return Estimate(estimate.value / self._unit, estimate.error / self._unit)


def _falls(tally: Tally, low: int, high: int) -> bool:
    if tally.count(high) < FEWEST_ISLANDS:
        return False
    error = sqrt(1 / tally.count(high) - 1 / tally.count(low))
    return 1 - fit_islands(tally, high)[0] / fit_islands(tally, low)[0] > VISIBLE_FALL * error


def ungapped_statistics(
    scores: Sequence[Sequence[int]], row_frequencies: Sequence[float], column_frequencies: Sequence[float]
) -> tuple[float, float, float]:
    """Lambda, K and H."""
    chances: defaultdict[int, float] = defaultdict(float)
    for row, row_frequency in zip(scores, row_frequencies, strict=True):
        for score, frequency in zip(row, column_frequencies, strict=True):
            if row_frequency * frequency:
                chances[score] += row_frequency * frequency
    if max(chances) <= 0:
        raise NoStatistics("no pair of letters has a positive score")
    unit = gcd(*chances)  # BLAST+'s K, which the engine follows, is wrong unless scores are first divided by this
    block = block_of_scores({score // unit: chance for score, chance in chances.items()})
    if block is None:
        mean = sum(score * chance for score, chance in chances.items())
        raise NoStatistics(f"the expected score of a pair of letters is {mean:.3g}, and must be clearly below 0")
    return block["lambda_"] / unit, block["K"], block["H"]
