from cyblast.core.scoring import ScoringSystem
from cyblast.core.strands import Strand

class FrameShiftAligner:
    def __init__(self, scoring: ScoringSystem, penalty: int, strand: Strand) -> None: ...
    def extend_seed(
        self, protein: bytes, seed: tuple[int, int], drop: int, traced: bool = True
    ) -> tuple[tuple[int, int, int, int, int], list[tuple[str, int]]]: ...
