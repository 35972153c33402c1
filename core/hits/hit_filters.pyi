from collections.abc import Iterable
from typing import TypeAlias

from cyblast.core.query_info import QueryInfo

_Hsp: TypeAlias = tuple[int, int, int, int, int]

def filtered(
    hsps: Iterable[_Hsp], queries: QueryInfo, percentage: float = 0.0, subject_besthit: bool = False
) -> list[_Hsp]: ...
