from cyblast.core.backend import Backend
from cyblast.core.hits.hitlist import HitLists
from cyblast.core.letters.translate import FrameReader
from cyblast.core.query_info import QueryInfo
from cyblast.core.seqsrc import SeqSrc
from cyblast.core.stages.base import Tracer
from cyblast.core.stats.parameters import Parameters

def trace_hits(
    tracer: Tracer, source: SeqSrc, hits: HitLists, query: int, start: int, stop: int, masks_hard: bool = False
) -> None: ...

class UngappedTracer(Tracer):
    def __init__(self, parameters: Parameters, queries: QueryInfo, frames: FrameReader | None = None) -> None: ...

class SeedTracer(Tracer):
    def __init__(self, parameters: Parameters, queries: QueryInfo, translates_subjects: bool) -> None: ...

class ProteinTracer(SeedTracer):
    def __init__(
        self, parameters: Parameters, queries: QueryInfo, backend: Backend, frames: FrameReader | None = None
    ) -> None: ...
