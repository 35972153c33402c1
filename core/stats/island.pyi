from collections.abc import Iterable, Sequence

from cyblast.core.backend import Backend

PAIRS_IN_BATCH: int

class IslandFinder:
    def __init__(self, scores: Sequence[Sequence[int]], gap_open: int, gap_extend: int, backend: Backend) -> None: ...
    def islands(
        self, rows: Sequence[bytes], columns: bytes, least_score: int, border: int = 0
    ) -> list[tuple[int, int, int, int]]: ...

def random_sequences(frequencies: Iterable[float], count: int, length: int, seed: int, stream: int) -> list[bytes]: ...
