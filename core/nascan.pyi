from cyblast.core.backend import Backend
from cyblast.core.seeding.na_hits import HitFollower
from cyblast.core.seeding.na_lookup import NucleotideTable
from cyblast.core.seeding.na_sieve import Sieve
from cyblast.core.seeding.na_word_rule import NucleotideWordRule
from cyblast.core.stages.base import Seeder

class NucleotideScanner(Seeder):
    def __init__(
        self,
        table: NucleotideTable,
        sieve: Sieve,
        follower: HitFollower,
        rule: NucleotideWordRule,
        stride: int,
        backend: Backend,
    ) -> None: ...
