from collections.abc import Sequence

from cyblast.core.backend import Backend
from cyblast.core.seeding.na_keys import KeyMaker
from cyblast.core.seeding.na_queries import PackedQueries
from cyblast.core.seeding.na_word_rule import NucleotideWordRule
from cyblast.core.stats.scoring import NucleotideScoring

class Sieve:
    def __init__(
        self,
        queries: PackedQueries,
        keys: KeyMaker,
        rule: NucleotideWordRule,
        scoring: NucleotideScoring,
        backend: Backend,
    ) -> None: ...
    @property
    def checks_length(self) -> bool: ...
    @property
    def checks_score(self) -> bool: ...
    def passing(self, subject: bytes, hits: Sequence[tuple[int, int]]) -> list[tuple[int, int]]: ...
