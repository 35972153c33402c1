from cyblast.core.seeding.na_queries import PackedQueries
from cyblast.core.seeding.na_word_rule import NucleotideWordRule
from cyblast.core.stats.scoring import NucleotideScoring

class HitFollower:
    def __init__(
        self, queries: PackedQueries, rule: NucleotideWordRule, scoring: NucleotideScoring, first_saved_row: int = 0
    ) -> None: ...
