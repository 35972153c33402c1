from cyblast.core.backend import Backend
from cyblast.core.composition import MatrixAdjuster
from cyblast.core.parameters import Parameters
from cyblast.core.query_info import QueryInfo
from cyblast.core.stages import Tracer
from cyblast.core.translate import FrameReader

class Realigner(Tracer):
    def __init__(
        self,
        parameters: Parameters,
        queries: QueryInfo,
        backend: Backend,
        adjuster: MatrixAdjuster | None,
        frames: FrameReader | None = None,
    ) -> None: ...
