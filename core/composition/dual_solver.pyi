from collections.abc import Sequence

from cyblast.core.backend import Backend
from cyblast.core.stats.scoring import ScoringSystem

class DualSolver:
    def __init__(self, scoring: ScoringSystem, backend: Backend) -> None: ...
    def frequencies(
        self, rows: Sequence[float], columns: Sequence[float]
    ) -> tuple[list[list[float]], list[list[float]]] | None: ...
