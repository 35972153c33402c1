from cyblast.core.backend import Backend
from cyblast.core.division.subject_parts import SubjectParts
from cyblast.core.letters.translate import FrameReader
from cyblast.core.query_info import QueryInfo
from cyblast.core.seqsrc import SeqSrc
from cyblast.core.stages.base import Extender, Seeder, Tracer
from cyblast.core.stats.parameters import Parameters

class ExhaustiveSeeder(Seeder):
    def __init__(self, parameters: Parameters, queries: QueryInfo, backend: Backend) -> None: ...

class ExhaustiveExtender(Extender):
    def __init__(self, parameters: Parameters, queries: QueryInfo, backend: Backend, parts: SubjectParts) -> None: ...

class ExhaustiveTracer(Tracer):
    def __init__(
        self,
        parameters: Parameters,
        queries: QueryInfo,
        backend: Backend,
        source: SeqSrc,
        frames: FrameReader | None = None,
    ) -> None: ...
