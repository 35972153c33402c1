from collections.abc import Iterable
from typing import TypeAlias

from cyblast.core.stats.scoring import NucleotideScoring

_Alignment: TypeAlias = tuple[int, int, int, list[tuple[str, int]]]

def cut(alignments: Iterable[_Alignment]) -> list[_Alignment]: ...
def rescored(
    scoring: NucleotideScoring, query: bytes, subject: bytes, alignment: _Alignment, cutoff: int
) -> _Alignment | None: ...
