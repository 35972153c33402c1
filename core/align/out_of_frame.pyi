from cyblast.core.align.strands import Strand
from cyblast.core.stats.scoring import ScoringSystem

class FrameShiftAligner:
    def __init__(self, scoring: ScoringSystem, penalty: int, strand: Strand) -> None: ...
    def extend_seed(
        self, protein: bytes, seed: tuple[int, int], drop: int, traced: bool = True
    ) -> tuple[tuple[int, int, int, int, int], list[tuple[str, int]]]: ...
