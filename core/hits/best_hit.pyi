from cyblast.core.hits.contest import Contest
from cyblast.core.query_info import QueryInfo

class BestHits(Contest):
    def __init__(self, queries: QueryInfo, query: int, overhang: float, score_edge: float, list_size: int) -> None: ...
