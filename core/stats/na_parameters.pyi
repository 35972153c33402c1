from cyblast.core.options import DatabaseSize, SearchOptions
from cyblast.core.query_info import QueryInfo
from cyblast.core.stats.parameters import Parameters
from cyblast.core.stats.scoring import NucleotideScoring

class NucleotideParameters(Parameters):
    def __init__(self, options: SearchOptions, scoring: NucleotideScoring, size: DatabaseSize) -> None: ...
    def drops(self, queries: QueryInfo) -> tuple[int, int]: ...
