from collections.abc import Iterable
from typing import TypeAlias

from cyblast.core.stats.scoring import ScoringSystem

_LocalAlignment: TypeAlias = tuple[int, tuple[int, int], tuple[int, int]]

def align(
    system: ScoringSystem, query: str, subject: str, earlier: Iterable[_LocalAlignment] = (), least_score: int = 1
) -> _LocalAlignment: ...
