from cyblast.core.backend import Backend
from cyblast.core.stats.scoring import ScoringSystem

class MatrixAdjuster:
    def __init__(
        self, scoring: ScoringSystem, mode: int, backend: Backend, *, reference_only: bool = False
    ) -> None: ...
    @property
    def ideal_lambda(self) -> float: ...
    def matrix(self, query: bytes, subject: bytes) -> tuple[int, list[list[int]], int]: ...
