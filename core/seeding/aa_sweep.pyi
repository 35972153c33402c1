from cyblast.core.backend import Backend
from cyblast.core.seeding.words import QueryWords
from cyblast.core.stages.base import Seeder

HIGHEST_SWEEP_SCORE: int

class SweepProfile:
    def __init__(self, words: QueryWords, backend: Backend, spacing: int, clip: int) -> None: ...

class Sweeper(Seeder):
    def __init__(self, profile: SweepProfile) -> None: ...
