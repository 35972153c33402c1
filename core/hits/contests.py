"""The two passes of culling or the best-hit filter: a lenient one on preliminary HSPs, and one on the final ones."""

from cyblast.core.hits.best_hit import BestHits
from cyblast.core.hits.contest import Contest
from cyblast.core.hits.culling import Culling
from cyblast.core.hits.hitlist import UNLIMITED, HitLists
from cyblast.core.query_info import QueryInfo
from cyblast.core.stats.parameters import Parameters

SPARE_LIVES = 3


def contest_for(parameters: Parameters, queries: QueryInfo, query: int, final: bool) -> Contest:
    limit, best_hit = parameters.options.culling_limit, parameters.options.best_hit
    if best_hit is None:
        return Culling(queries, query, limit if final or limit == 1 else limit + SPARE_LIVES)
    overhang = best_hit.overhang if final else 0.0
    return BestHits(queries, query, overhang, best_hit.score_edge, parameters.preliminary_hitlist_size)


class PreliminaryContests:
    """One contest for each query of a batch."""

    def __init__(self, parameters: Parameters, queries: QueryInfo) -> None:
        self._parameters, self._queries = parameters, queries
        self._contests: dict[int, Contest] = {}

    def take(self, found: HitLists) -> None:
        """All hits of some subjects, which come after those of earlier calls."""
        for query, count in enumerate(found.counts()):
            if count:
                if query not in self._contests:
                    self._contests[query] = contest_for(self._parameters, self._queries, query, final=False)
                self._contests[query].take(found)

    def winners(self) -> HitLists:
        """Culling replaces the limit on the number of subjects; the best-hit filter does not."""
        limit = self._parameters.preliminary_hitlist_size if self._parameters.options.best_hit else UNLIMITED
        hits = HitLists(self._queries.query_count, limit)
        while self._contests:
            self._contests.popitem()[1].deliver(hits)
        hits.finish()
        return hits
