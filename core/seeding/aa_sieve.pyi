from cyblast.core.backend import Backend
from cyblast.core.seeding.aa_grid import QueryRows, SubjectColumns

class HitSieve:
    def __init__(self, rows: QueryRows, columns: SubjectColumns, backend: Backend, wide: bool) -> None: ...
