from cyblast.core.backend import Backend
from cyblast.core.query_info import QueryInfo
from cyblast.core.stages.base import Extender
from cyblast.core.stats.parameters import Parameters

class ProteinExtender(Extender):
    def __init__(self, parameters: Parameters, queries: QueryInfo, backend: Backend) -> None: ...
