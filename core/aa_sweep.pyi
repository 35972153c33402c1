from cyblast.core.backend import Backend
from cyblast.core.stages import Seeder
from cyblast.core.words import QueryWords

HIGHEST_SWEEP_SCORE: int

class SweepProfile:
    def __init__(self, words: QueryWords, backend: Backend, spacing: int, clip: int) -> None: ...

class Sweeper(Seeder):
    def __init__(self, profile: SweepProfile) -> None: ...
