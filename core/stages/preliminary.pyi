from collections.abc import Iterable

from cyblast.core.division.subject_parts import SubjectParts
from cyblast.core.hits.hitlist import HitLists
from cyblast.core.query_info import QueryInfo
from cyblast.core.seqsrc import SeqSrc
from cyblast.core.stages.base import Extender, Seeder, Tracer
from cyblast.core.stats.parameters import Parameters

class ChunkHsps:
    def absorb(self, later: ChunkHsps) -> None: ...

class SubjectSearch:
    def __init__(
        self,
        parameters: Parameters,
        queries: QueryInfo,
        source: SeqSrc,
        parts: SubjectParts,
        seeder: Seeder,
        extender: Extender,
        tracer: Tracer | None = None,
    ) -> None: ...
    @property
    def hits(self) -> HitLists: ...
    @property
    def segment_count(self) -> int: ...
    def search(self, first_oid: int, end_oid: int) -> list[tuple[int, int, int]]: ...
    def search_chunk(self, oid: int, frame: int, start: int) -> ChunkHsps: ...
    def join_chunks(self, oid: int, chunks: Iterable[ChunkHsps]) -> None: ...
