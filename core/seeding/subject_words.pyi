from cyblast.core.lookup import LookupTable
from cyblast.core.seeding.aa_grid import SubjectColumns

class SubjectWords:
    def __init__(self, table: LookupTable, columns: SubjectColumns) -> None: ...
