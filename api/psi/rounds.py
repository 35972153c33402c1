"""The rounds of psiblast, as users of Python see them."""

from collections.abc import Iterable

from cyblast.api.psi.iteration import Iteration
from cyblast.api.psi.pssm import PSSM
from cyblast.api.psi.search import PssmSearch
from cyblast.api.reports.report import SearchInfo
from cyblast.api.results.finding import Finding
from cyblast.api.results.hits import Hit, QueryResult
from cyblast.api.results.stream import Results


class PsiRound(QueryResult):
    """The result of one round of one query, with the PSSM that its hits give. It pickles as a plain QueryResult.

    >>> from cyblast.api import psiblast
    >>> rounds = psiblast("examples/queries.fa", "examples/proteins.fa", num_iterations=2, comp_based_stats=1)
    >>> first = next(rounds)
    >>> first.include(hit for hit in first.included if "Borrelia" in hit.title)
    >>> second = next(rounds)
    >>> second.number, second.searched_with == first.pssm
    (2, True)
    """

    __slots__ = ("_iteration", "_round", "_whole")

    def __init__(self, finding: Finding, iteration: Iteration) -> None:
        super().__init__(finding)
        assert finding.batch.round
        self._iteration, self._round = iteration, finding.batch.round
        self._whole = finding._replace(alignments=iteration.alignments)

    def __repr__(self) -> str:
        return super().__repr__().replace("QueryResult", f"PsiRound {self.number} of", 1)

    @property
    def number(self) -> int:
        """From 1, for each query."""
        return self._round.number

    @property
    def converged(self) -> bool:
        """Whether no hit below `inclusion_ethresh` is new. That ends the search, unless `include` adds one."""
        return self._round.converged

    @property
    def included(self) -> tuple[Hit, ...]:
        """The hits that make `pssm`: at first those below `inclusion_ethresh`, even beyond `max_target_seqs`."""
        subjects, included = self._iteration.subjects, self._iteration.included
        return tuple([Hit(self._whole, oid, hsps) for oid, hsps in subjects.items() if oid in included])

    @property
    def new_hits(self) -> tuple[Hit, ...]:
        """The included hits that the round before did not include."""
        return tuple([hit for hit in self.included if hit._oid not in self._round.model_oids])

    @property
    def pssm(self) -> PSSM:
        """Made from the query and the included hits. The next round, if there is one, searches with it."""
        return PSSM(self._iteration.pssm)

    @property
    def searched_with(self) -> PSSM | None:
        """None in a first round from a sequence."""
        record = self._iteration.searched_with
        return PSSM(record) if record else None

    def include(self, hits: Iterable[Hit | str]) -> None:
        """Choose the hits of this round, or their ids, that make `pssm`. Do so before taking the next round.

        Each brings its HSPs below `inclusion_ethresh`, or if it has none its best one.
        """
        if self._iteration.is_past:
            raise RuntimeError(f"the search has gone on from round {self.number}, so its hits can no longer be chosen")
        self._iteration.include(frozenset(map(self._oid_of, [hits] if isinstance(hits, str | Hit) else hits)))

    def _oid_of(self, hit: Hit | str) -> int:
        if isinstance(hit, str):
            return QueryResult(self._whole)[hit]._oid
        if hit._finding.batch is not self._finding.batch:
            raise ValueError(f"{hit.id} is a hit of another search or round; give its id to choose it in this one")
        return hit._oid


class PsiRounds(Results):
    """All rounds of the first query, then those of the next. Each is searched only when it is taken.

    >>> from cyblast.api import psiblast
    >>> rounds = psiblast("examples/queries.fa", "examples/proteins.fa", num_iterations=0, comp_based_stats=1)
    >>> next(each for each in rounds if each.converged).number
    2
    """

    def __init__(self, search: PssmSearch, info: SearchInfo) -> None:
        super().__init__(search, info)
        self._search = search

    def __next__(self) -> PsiRound:
        finding = next(self._findings)
        assert self._search.latest
        return PsiRound(finding, self._search.latest)
