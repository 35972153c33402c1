from cyblast.core.letters.translate import FrameReader
from cyblast.core.query_info import QueryInfo

class Strand:
    def __init__(self, queries: QueryInfo, frames: FrameReader | None = None) -> None: ...
