from cyblast.core.backend import Backend
from cyblast.core.query_info import QueryInfo
from cyblast.core.seqsrc import SeqSrc
from cyblast.core.stages.base import Tracer
from cyblast.core.stats.parameters import Parameters

class Rescorer(Tracer):
    def __init__(self, parameters: Parameters, queries: QueryInfo, source: SeqSrc) -> None: ...

class NucleotideTracer(Rescorer):
    def __init__(
        self, parameters: Parameters, queries: QueryInfo, source: SeqSrc, backend: Backend, drop: int
    ) -> None: ...
