from cyblast.core.hitlist import HitLists
from cyblast.core.parameters import Parameters
from cyblast.core.query_info import QueryInfo
from cyblast.core.seqsrc import SeqSrc
from cyblast.core.stages import Extender, Seeder

class SubjectSearch:
    def __init__(
        self, parameters: Parameters, queries: QueryInfo, source: SeqSrc, seeder: Seeder, extender: Extender
    ) -> None: ...
    @property
    def hits(self) -> HitLists: ...
    def search(self, first_oid: int, end_oid: int) -> None: ...
