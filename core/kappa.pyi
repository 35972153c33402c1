from cyblast.core.backend import Backend
from cyblast.core.composition.matrices import MatrixAdjuster
from cyblast.core.letters.translate import FrameReader
from cyblast.core.query_info import QueryInfo
from cyblast.core.stages.base import Tracer
from cyblast.core.stats.parameters import Parameters

class Realigner(Tracer):
    def __init__(
        self,
        parameters: Parameters,
        queries: QueryInfo,
        backend: Backend,
        adjuster: MatrixAdjuster | None,
        frames: FrameReader | None = None,
    ) -> None: ...
