from cyblast.core.backend import Backend
from cyblast.core.stats.scoring import NucleotideScoring

_Hsp = tuple[int, int, int, int, int]

class GreedyAligner:
    def __init__(self, scoring: NucleotideScoring, backend: Backend) -> None: ...
    def score_seed(
        self, query: bytes, subject: bytes, seed: tuple[int, int], drop: int
    ) -> tuple[_Hsp, tuple[int, int]]: ...
    def align_seed(self, query: bytes, subject: bytes, seed: tuple[int, int], drop: int) -> tuple[_Hsp, str]: ...
