from cyblast.core.query_info import QueryInfo
from cyblast.core.translate import FrameReader

class Strand:
    def __init__(self, queries: QueryInfo, frames: FrameReader | None = None) -> None: ...
