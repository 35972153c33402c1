from cyblast.core.hits.contest import Contest
from cyblast.core.query_info import QueryInfo

class Culling(Contest):
    def __init__(self, queries: QueryInfo, query: int, lives: int) -> None: ...
