from collections.abc import Collection, Sequence

from cyblast.core.sequence import SequenceBlk

MOST_VARIANTS: int
MOST_OCCURRENCES: int

class TooManyOccurrences(OverflowError): ...

class PatternLookup:
    def __init__(
        self, stretches: Sequence[tuple[Sequence[Collection[int]], int]], at_start: bool = False, at_end: bool = False
    ) -> None: ...
    @property
    def shortest(self) -> int: ...
    def occurrences(self, block: SequenceBlk, index: int = 0) -> list[tuple[int, int]]: ...
