from collections.abc import Iterable, Sequence
from typing import Literal, TypeAlias

_Hsp: TypeAlias = tuple[int, int, int, int, int]

def ordered(hsps: Iterable[Sequence[float]], by: Literal["score", "evalue", "purged"]) -> list[_Hsp]: ...
