"""BatchResult: all that a report needs to know about one batch of queries."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol, TypeAlias

from cyblast.api.queries import QueryBatch
from cyblast.api.subjects import Subjects
from cyblast.core.alignments import Alignments
from cyblast.core.query_info import QueryInfo
from cyblast.core.scoring import NucleotideScoring, ScoringSystem

# By the `query_frame` of the HSPs that they concern, which is 0 unless the query is translated; a frame without masks
# is left out. The ranges ascend, are 0-based and half-open, and count along the plus strand of the whole query.
Masks: TypeAlias = dict[int, list[tuple[int, int]]]


class KarlinAltschul(NamedTuple):
    """The parameters of the distribution of scores. The last three correct for the finite size of sequences.

    Only gapped searches with protein scores have `a` and `alpha`, and only their gapped parameters have `sigma`.
    """

    lambda_: float
    K: float
    H: float
    a: float | None = None
    alpha: float | None = None
    sigma: float | None = None


class QueryStatistics(NamedTuple):
    """What the E-values of one query rest on; for a translated query, those of its first usable frame."""

    ungapped: KarlinAltschul
    gapped: KarlinAltschul | None  # None in an ungapped search
    length_adjustment: int
    search_space: int


class QueryDetails(Protocol):
    """What only some reports ask about the queries of a batch."""

    def statistics(self, index: int) -> QueryStatistics | None: ...

    def masks(self, index: int) -> Masks: ...


class StoredDetails(NamedTuple):
    """Details that were read or made by hand, by query."""

    all_statistics: Sequence[QueryStatistics | None]
    all_masks: Sequence[Masks]

    def statistics(self, index: int) -> QueryStatistics | None:
        return self.all_statistics[index]

    def masks(self, index: int) -> Masks:
        return self.all_masks[index]


class SearchedDetails(NamedTuple):
    """Details that are read from the engine's contexts when they are asked for."""

    queries: QueryBatch
    contexts: QueryInfo
    scoring: ScoringSystem
    gapped: bool

    def statistics(self, index: int) -> QueryStatistics | None:
        context = next((each for number in self._numbers(index) if (each := self.contexts[number])["valid"]), None)
        if context is None:
            return None
        ungapped, gapped = KarlinAltschul(*context["ungapped"]), KarlinAltschul(*context["karlin"])
        if self.gapped and not isinstance(self.scoring, NucleotideScoring):
            without_gaps, with_gaps = self.scoring.finite_size_parameters
            ungapped = KarlinAltschul(*context["ungapped"], *without_gaps[:2])
            gapped = KarlinAltschul(*context["karlin"], *with_gaps)
        return QueryStatistics(
            ungapped, gapped if self.gapped else None, context["length_adjustment"], context["search_space"]
        )

    def masks(self, index: int) -> Masks:
        query, numbers = self.queries[index], self._numbers(index)
        length = max(min(query.stop, query.length) - query.start, 0)
        is_translated = len(numbers) == 6
        found = {}
        for number in numbers if is_translated else numbers[:1]:
            if ranges := self.contexts.block.scored(number)[1]:
                frame = self.contexts[number]["frame"]
                if is_translated:
                    ranges = [_bases_of_mask(start, stop, frame) for start, stop in ranges]
                if frame < 0:
                    ranges = [(length - stop, length - start) for start, stop in reversed(ranges)]
                found[frame * is_translated] = [(query.start + start, query.start + stop) for start, stop in ranges]
        return found

    def _numbers(self, index: int) -> range:
        count = self.contexts.contexts_per_query
        return range(index * count, (index + 1) * count)


def _bases_of_mask(start: int, stop: int, frame: int) -> tuple[int, int]:
    """Along the frame's own strand. BLAST+ keeps one base of the last codon, and none on the minus strand."""
    return 3 * start + abs(frame) - 1, 3 * (stop - 1) + abs(frame) - (frame < 0)


class Round(NamedTuple):
    """One round of an iterated search."""

    number: int  # from 1
    model_oids: frozenset[int]  # the subjects that were in the model before this round
    converged: bool


class BatchResult(NamedTuple):
    """What was found for one batch of queries. Reports are written from this, and it can be made without a search."""

    queries: QueryBatch
    searched_letters: int
    alignments: list[Alignments]  # by query
    warnings: dict[int, tuple[str, ...]]  # of the queries that have any
    subjects: Subjects
    scoring: ScoringSystem
    details: QueryDetails = StoredDetails((), ())
    round: Round | None = None
    patterns: Any = None  # of a search that is seeded by a pattern

    def statistics(self, index: int) -> QueryStatistics | None:
        """None for a query that could not be searched."""
        return self.details.statistics(index)

    def masks(self, index: int) -> Masks:
        """What filters and lower case masked. A residue of a translation is masked if a range touches its codon."""
        return self.details.masks(index)

    def letters(self, index: int) -> str:
        """The whole query, in upper case and without masks."""
        return self.queries.molecule.alphabet.decode(self.queries.codes[index])
