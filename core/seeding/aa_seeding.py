"""The choice between the ways of seeding proteins. All are exact, so it affects nothing but speed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from functools import lru_cache
from math import exp, inf
from typing import TYPE_CHECKING

from cyblast.core.backend import Backend
from cyblast.core.lookup import LookupTable
from cyblast.core.query_info import QueryInfo
from cyblast.core.seeding.aa_grid import QueryRows
from cyblast.core.seeding.aa_replay import PlainSeeder
from cyblast.core.seeding.aa_scan import WordScanner
from cyblast.core.seeding.aa_sweep import HIGHEST_SWEEP_SCORE, Sweeper, SweepProfile
from cyblast.core.seeding.words import QueryWords, WordRule
from cyblast.core.stages.base import Seeder
from cyblast.core.stats.scoring import ScoringSystem

if TYPE_CHECKING:
    from cyblast.core.query_info import Context

# Nanoseconds, as measured on a Skylake server. Only their proportions matter.
SWEEP_COLUMN = 1.0
SWEEP_CELL = 0.0105  # to score it, and again to look at it
WIDE_SWEEP_CELL = 0.0085  # with AVX-512
SWEEP_PEAK = 40.0
SWEEP_REPLAY = 150.0
SCAN_WORD = 3.0
SCAN_HIT = 2.0
SCAN_PAIR = 20.0
TABLE_WORD = 1.5
TABLE_ENTRY = 12.0

MOST_REPETITIVE = 1.0  # for the sweep, to which nearly every cell is a peak where query and subject share a repeat
PLAIN_CELLS = 60_000  # of queries against all subjects; so few are tested in less time than a table takes to build
BAND_LETTERS = 16_000  # the diagonals and lists of a band of the table this wide stay in the second-level cache
BAND_LIST = 8  # but shorter lists than this, on average, would not repay looking up each word in each band

CLIPPED_SHARE = 0.05  # of random letter pairs; clipping more would make high scores noticeably more frequent


class ProteinSeeding:
    """Picks, for each batch of queries, the strategy with the lowest estimated cost for each subject letter."""

    def __init__(self, rule: WordRule, backend: Backend, subject_letters: int, counts_words: bool = False) -> None:
        self._rule = rule
        self._counts_words = counts_words  # the sweep sees no words to count
        self._backend = backend
        self._subject_letters = max(subject_letters, 1)
        self._hit_probability = _hit_probability(rule)
        self._clip = score_clip(rule.scoring)

    def prepare(self, queries: QueryInfo) -> Callable[[], Seeder]:
        """Build what the threads share, and return the maker of their seeders."""
        words = QueryWords(self._rule, queries)
        if queries.concatenated_length * self._subject_letters <= PLAIN_CELLS and not self._counts_words:
            return lambda: PlainSeeder(words)
        contexts = [context for index in range(len(queries)) if (context := queries[index])["valid"]]
        rows = QueryRows(words)
        sweep_cost, spacing = min((self._sweep_cost(contexts, spacing), spacing) for spacing in (1, 2, 4))
        letters = sum(context["length"] for context in contexts)
        if sweep_cost < self._scan_cost(letters) and self._can_sweep(rows, contexts):
            profile = SweepProfile(rows, self._backend, spacing, self._clip)
            return lambda: Sweeper(profile)
        table = LookupTable(words, min(letters // BAND_LETTERS, int(letters * self._hit_probability) // BAND_LIST))
        return lambda: WordScanner(table, rows, self._backend, self._hit_probability, self._counts_words)

    def _can_sweep(self, rows: QueryRows, contexts: list[Context]) -> bool:
        largest = max(self._rule.scoring.highest, self._clip, *(context["highest_pssm_score"] for context in contexts))
        if self._counts_words or largest > HIGHEST_SWEEP_SCORE or self._backend.name == "scalar":
            return False
        return rows.are_bounded and rows.repetitiveness() <= MOST_REPETITIVE

    def _sweep_cost(self, contexts: list[Context], spacing: int) -> float:
        slack = self._clip * (spacing - 1)
        cost, cell = SWEEP_COLUMN, WIDE_SWEEP_CELL if self._backend.name == "avx512" else SWEEP_CELL
        for context in contexts:
            cutoff, decay = context["ungapped_cutoff"], context["ungapped_lambda"]
            if cutoff <= slack:
                return inf
            peaks, replays = exp(-decay * (cutoff - slack)) / spacing, exp(-decay * cutoff)
            cost += context["length"] * (cell * (1 + 1 / spacing) + SWEEP_PEAK * peaks + SWEEP_REPLAY * replays)
        return cost

    def _scan_cost(self, query_letters: int) -> float:
        rule, hits = self._rule, query_letters * self._hit_probability
        paired = 1 - exp(-self._hit_probability * max(rule.window - rule.size, 0)) if rule.window else 1.0
        table = float(rule.class_count) ** rule.size * (TABLE_WORD + TABLE_ENTRY * hits)
        return float(SCAN_WORD + hits * (SCAN_HIT + SCAN_PAIR * paired) + table / self._subject_letters)


_hit_probability = lru_cache(8)(WordRule.hit_probability)


@lru_cache(8)
def score_clip(scoring: ScoringSystem) -> int:
    """The least loss that only a few random letter pairs exceed."""
    chances: defaultdict[int, float] = defaultdict(float)
    background = scoring.background_frequencies
    for row, row_chance in zip(scoring.scores, background, strict=True):
        for score, chance in zip(row, background, strict=True):
            chances[score] += row_chance * chance
    clip = 1
    while sum(chance for score, chance in chances.items() if score < -clip) > CLIPPED_SHARE:
        clip += 1
    return clip
