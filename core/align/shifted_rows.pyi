from cyblast.core.align.strands import Strand

class ShiftedRows:
    def __init__(self, strand: Strand) -> None: ...
