"""How many letters of queries BLAST+ searches at once.

The limits of its batches decide where long queries are split and what counts as a word, and so can change results.
A batch ends with the query that reaches the size.
"""

from collections.abc import Callable
from typing import Protocol

LEAST_TARGET = 1_000_000  # ungapped segments in a batch
LETTERS_PER_SEGMENT = 3000  # of a database that is large enough to raise the target
SEGMENTS_PER_LETTER = 200  # of the first batch, as a guess
SMALLEST_SIZE = 100
CHUNK_MARGIN = 1000
NEW_WEIGHT = 0.3


class Batches(Protocol):
    size: int  # of the next batch
    adapts: bool  # whether that depends on what was learnt
    is_steady: bool  # whether the next is likely to have the size of the last

    def learn(self, segment_count: int) -> None:
        """Take note of how many ungapped segments the last batch had."""


BatchRule = Callable[[int], Batches]  # given the number of letters in the database


class FixedBatches:
    adapts = False
    is_steady = True

    def __init__(self, size: int) -> None:
        self.size = size

    def learn(self, segment_count: int) -> None:
        pass


class AdaptiveBatches:
    """blastn aims at a steady number of ungapped segments, by a moving average of their number for each letter."""

    adapts = True
    is_steady = False

    def __init__(self, chunk_size: int, database_letters: int) -> None:
        self._largest = chunk_size - CHUNK_MARGIN
        self._target = max(LEAST_TARGET, database_letters // LETTERS_PER_SEGMENT)
        self._rate: float | None = None
        self.size = self._target // SEGMENTS_PER_LETTER

    def learn(self, segment_count: int) -> None:
        rate = (segment_count + 1) / self.size
        if self._rate is not None:
            rate = NEW_WEIGHT * rate + (1 - NEW_WEIGHT) * self._rate
        wanted = int(self._target / rate)
        self.size = min(max(wanted, SMALLEST_SIZE), self._largest)
        self._rate = rate if self.size == wanted else None
        self.is_steady = self.size == self._largest
