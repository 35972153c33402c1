from cyblast.core.hits.alignments import Alignments
from cyblast.core.hits.contest import Contest
from cyblast.core.hits.hitlist import HitLists
from cyblast.core.options import SearchOptions
from cyblast.core.query_info import QueryInfo
from cyblast.core.seqsrc import SeqSrc
from cyblast.core.sequence import SequenceBlk

class Ranking:
    def __init__(
        self, options: SearchOptions, queries: QueryInfo, source: SeqSrc, batch: SequenceBlk | None = None
    ) -> None: ...
    def finish(
        self, hits: HitLists, query: int, overflowed: bool | None = None, contest: Contest | None = None
    ) -> Alignments: ...
    def finish_run(
        self, hits: HitLists, first: int, overflows: list[bool | None], contests: list[Contest | None]
    ) -> list[Alignments]: ...
