from cyblast.core.seeding.words import QueryWords
from cyblast.core.stages.base import Seeder

class PlainSeeder(Seeder):
    def __init__(self, words: QueryWords) -> None: ...
