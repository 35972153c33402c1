from cyblast.core.backend import Backend
from cyblast.core.parameters import Parameters
from cyblast.core.query_info import QueryInfo
from cyblast.core.seqsrc import SeqSrc
from cyblast.core.stages import Extender, Seeder, Tracer
from cyblast.core.subject_parts import SubjectParts
from cyblast.core.translate import FrameReader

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
