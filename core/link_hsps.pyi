from collections.abc import Iterable, Sequence

from cyblast.core.division.work import Threads
from cyblast.core.query_info import QueryInfo
from cyblast.core.stages.base import Linker
from cyblast.core.stats.parameters import Parameters

class GroupLinker(Linker):
    def __init__(self, parameters: Parameters, queries: QueryInfo, threads: Threads) -> None: ...
    def linked(
        self, hsps: Iterable[Sequence[float]], subject_length: int, scale: int = 1, final: bool = False
    ) -> list[tuple[int, int, int, int, int, float, int]]: ...

def linker_for(parameters: Parameters, queries: QueryInfo, threads: Threads = ...) -> GroupLinker: ...
