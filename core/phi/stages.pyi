from cyblast.core.backend import Backend
from cyblast.core.hits.alignments import Alignments
from cyblast.core.hits.hitlist import HitLists
from cyblast.core.options import DatabaseSize, SearchOptions
from cyblast.core.phi_lookup import PatternLookup
from cyblast.core.query_info import QueryInfo
from cyblast.core.seqsrc import SeqSrc
from cyblast.core.stages.base import Tracer
from cyblast.core.stats.parameters import Parameters
from cyblast.core.stats.scoring import ScoringSystem

class PatternParameters(Parameters):
    subject_occurrences: int
    def __init__(
        self,
        options: SearchOptions,
        scoring: ScoringSystem,
        size: DatabaseSize,
        pattern: PatternLookup,
        probability: float,
        factor: float,
    ) -> None: ...
    @property
    def pattern(self) -> PatternLookup: ...
    def query_occurrences(self) -> list[tuple[int, int]]: ...
    def split(self, pooled: Alignments) -> list[Alignments]: ...

class PatternStages(Tracer):
    def __init__(self, parameters: PatternParameters, queries: QueryInfo, backend: Backend, limit: int) -> None: ...
    @property
    def hits(self) -> HitLists: ...
    @property
    def occurrence_count(self) -> int: ...
    def search(self, source: SeqSrc, first_oid: int, end_oid: int) -> None: ...
