from cyblast.core.seqsrc import SeqSrc

FRAMES: tuple[int, ...]

class GeneticCode:
    def __init__(self, residues: str, names_pairs: bool = False) -> None: ...
    def frame(self, bases: bytes, frame: int) -> bytes: ...

class FrameReader:
    def __init__(self, code: GeneticCode, source: SeqSrc, masks_hard: bool = False) -> None: ...
