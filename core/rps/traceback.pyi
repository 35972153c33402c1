from collections.abc import Callable

from cyblast.core.backend import Backend
from cyblast.core.composition.matrices import MatrixAdjuster
from cyblast.core.hits.alignments import Alignments
from cyblast.core.hits.hitlist import HitLists
from cyblast.core.letters.translate import FrameReader
from cyblast.core.query_info import QueryInfo
from cyblast.core.rps.roles import ReversedParameters
from cyblast.core.rps.volume import ProfileVolume
from cyblast.core.seqsrc import SeqSrc

class ProfileTracer:
    def trace(self, volume: ProfileVolume, hits: HitLists, query: int, index: int) -> None: ...

class FrequencyTracer(ProfileTracer):
    def __init__(
        self,
        parameters: ReversedParameters,
        queries: QueryInfo,
        source: SeqSrc,
        backend: Backend,
        adjuster: MatrixAdjuster,
        frames: FrameReader | None = None,
    ) -> None: ...

class ScoreTracer(ProfileTracer):
    def __init__(
        self, parameters: ReversedParameters, queries: QueryInfo, source: SeqSrc, backend: Backend
    ) -> None: ...

def hits_by_profile(hits: HitLists) -> list[tuple[int, int, int]]: ...
def merge_volumes(alignments: Alignments, volume_of: Callable[[int], ProfileVolume]) -> None: ...
def set_bit_scores(
    alignments: Alignments, parameters: ReversedParameters, volume_of: Callable[[int], ProfileVolume]
) -> None: ...
