from cyblast.core.backend import Backend
from cyblast.core.parameters import Parameters
from cyblast.core.query_info import QueryInfo
from cyblast.core.stages import Extender

class NucleotideExtender(Extender):
    def __init__(self, parameters: Parameters, queries: QueryInfo, backend: Backend, drop: int) -> None: ...
