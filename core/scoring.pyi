from collections.abc import Sequence

class ScoringSystem:
    def __init__(
        self,
        name: str,
        scores: Sequence[Sequence[int]],
        gap_open: int,
        gap_extend: int,
        gapped: Sequence[float],
        ungapped: Sequence[float],
        background: Sequence[float],
        ratios: Sequence[Sequence[float]] | None = None,
        joint: Sequence[Sequence[float]] | None = None,
    ) -> None: ...
    @property
    def name(self) -> str: ...
    @property
    def has_frequencies(self) -> bool: ...
    @property
    def gap_open(self) -> int: ...
    @property
    def gap_extend(self) -> int: ...
    @property
    def background_frequencies(self) -> list[float]: ...
    @property
    def scores(self) -> list[list[int]]: ...
