from cyblast.core.backend import Backend
from cyblast.core.hits.hitlist import HitLists
from cyblast.core.query_info import QueryInfo
from cyblast.core.rps.roles import ReversedParameters
from cyblast.core.rps.seeding import ProfileSeeder
from cyblast.core.rps.volume import ProfileVolume
from cyblast.core.seqsrc import SeqSrc
from cyblast.core.stages.base import Extender

class ProfileScan:
    def __init__(
        self,
        parameters: ReversedParameters,
        queries: QueryInfo,
        source: SeqSrc,
        seeder: ProfileSeeder,
        backend: Backend,
    ) -> None: ...
    @property
    def hits(self) -> HitLists: ...
    @property
    def segment_count(self) -> int: ...
    @property
    def extender(self) -> Extender: ...
    def search(self, volume: ProfileVolume, first_oid: int, end_oid: int) -> None: ...
