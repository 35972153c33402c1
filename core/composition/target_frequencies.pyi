from collections.abc import Sequence

from cyblast.core.stats.scoring import ScoringSystem

def reference_frequencies(
    scoring: ScoringSystem, rows: Sequence[float], columns: Sequence[float]
) -> tuple[list[list[float]], list[list[float]], int] | None: ...
