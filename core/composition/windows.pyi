from collections.abc import Iterable, Sequence
from typing import TypeAlias

from cyblast.core.query_info import QueryInfo

_Range: TypeAlias = tuple[int, int]

def windows_of(
    hsps: Iterable[Sequence[float]], queries: QueryInfo, subject_length: int
) -> list[tuple[_Range, _Range, list[tuple[int, int, int, int, int]]]]: ...
def counted_stretch(residues: bytes, start: int, stop: int) -> _Range: ...
