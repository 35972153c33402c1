from cyblast.api.db.masks import MaskIndex

class MaskReader:
    def __init__(self, index: MaskIndex, algorithm: int) -> None: ...
