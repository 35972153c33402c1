from cyblast.core.backend import Backend
from cyblast.core.lookup import LookupTable
from cyblast.core.seeding.aa_grid import QueryRows
from cyblast.core.stages.base import Seeder

class WordScanner(Seeder):
    def __init__(
        self, table: LookupTable, rows: QueryRows, backend: Backend, hit_probability: float, counts_words: bool = False
    ) -> None: ...
