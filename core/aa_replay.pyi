from cyblast.core.stages import Seeder
from cyblast.core.words import QueryWords

class PlainSeeder(Seeder):
    def __init__(self, words: QueryWords) -> None: ...
