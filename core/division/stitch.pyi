from collections.abc import Iterable
from typing import Literal, TypeAlias

_Hsp: TypeAlias = tuple[int, int, int, int, int]

def stitched(
    so_far: Iterable[_Hsp],
    part: Iterable[_Hsp],
    axis: Literal["query", "subject"],
    position: int,
    gapped: bool = True,
    backwards: bool = False,
) -> list[_Hsp]: ...
