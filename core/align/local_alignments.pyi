from cyblast.core.backend import Backend
from cyblast.core.stats.scoring import ScoringSystem

class LocalAligner:
    def __init__(self, scoring: ScoringSystem, backend: Backend) -> None: ...
    def alignments(
        self, query: bytes, subject: bytes, least_score: int
    ) -> list[tuple[int, int, int, list[tuple[str, int]]]]: ...
