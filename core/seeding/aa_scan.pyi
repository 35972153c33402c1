from cyblast.core.lookup import LookupTable
from cyblast.core.stages.base import Seeder

class WordScanner(Seeder):
    def __init__(self, table: LookupTable, counts_words: bool = False) -> None: ...
