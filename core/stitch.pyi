from collections.abc import Iterable
from typing import Literal, TypeAlias

_Hsp: TypeAlias = tuple[int, int, int, int, int]

def stitched(
    so_far: Iterable[_Hsp], part: Iterable[_Hsp], axis: Literal["query", "subject"], start: int, gapped: bool = True
) -> list[_Hsp]: ...
