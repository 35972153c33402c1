from collections.abc import Sequence

FORBIDDEN_SCORE: int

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
    def highest(self) -> int: ...
    @property
    def gap_open(self) -> int: ...
    @property
    def gap_extend(self) -> int: ...
    @property
    def finite_size_parameters(self) -> tuple[tuple[float, float, float], tuple[float, float, float]]: ...
    @property
    def background_frequencies(self) -> list[float]: ...
    @property
    def scores(self) -> list[list[int]]: ...

class NucleotideScoring(ScoringSystem):
    def __init__(
        self,
        reward: int,
        penalty: int,
        gap_open: int,
        gap_extend: int,
        gapped: Sequence[float] | None,
        ungapped_beta: float | None,
        even_scores_only: bool = False,
    ) -> None: ...
    @property
    def reward(self) -> int: ...
    @property
    def penalty(self) -> int: ...
    @property
    def even_scores_only(self) -> bool: ...
    @property
    def has_gapped_statistics(self) -> bool: ...
    @property
    def adjusts_lengths(self) -> bool: ...
