from cyblast.core.backend import Backend
from cyblast.core.seeding.aa_grid import QueryRows
from cyblast.core.stages.base import Seeder

HIGHEST_SWEEP_SCORE: int

class SweepProfile:
    def __init__(self, rows: QueryRows, backend: Backend, spacing: int, clip: int) -> None: ...

class Sweeper(Seeder):
    def __init__(self, profile: SweepProfile) -> None: ...
