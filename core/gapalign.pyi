from typing import Literal

from cyblast.core.backend import Backend
from cyblast.core.stats.scoring import ScoringSystem

class GapAligner:
    def __init__(self, backend: Backend, narrows: bool = True) -> None: ...
    def extend_seed(
        self,
        scoring: ScoringSystem,
        query: bytes,
        subject: bytes,
        seed: tuple[int, int],
        drop: int,
        mode: Literal["traced", "scored", "restricted"] = "traced",
    ) -> tuple[tuple[int, int, int, int, int], str]: ...
