"""BatchResult: all that a report needs to know about one batch of queries."""

from collections.abc import Sequence
from typing import Any, Protocol, TypeAlias

from cyblast.api.queries import QueryBatch
from cyblast.api.subjects import Subjects
from cyblast.core.hits.alignments import Alignments
from cyblast.core.options import SearchOptions
from cyblast.core.query_info import QueryInfo
from cyblast.core.sequence import SequenceBlk
from cyblast.core.stats.scoring import NucleotideScoring, ScoringSystem
from cyblast.core.tuples import NamedTuple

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
    # With the queries as they went to the engine, these keep apart the masks that only touch, as BLAST+ does.
    options: SearchOptions | None = None
    block: SequenceBlk | None = None

    def statistics(self, index: int) -> QueryStatistics | None:
        count = self.contexts.contexts_per_query
        numbers = range(index * count, (index + 1) * count)
        context = next((each for number in numbers if (each := self.contexts[number])["valid"]), None)
        if context is None:
            return None
        ungapped, gapped = KarlinAltschul(*context["ungapped"]), KarlinAltschul(*context["karlin"])
        is_classic = self.options is not None and self.options.searchsp is not None
        if self.gapped and not is_classic and not isinstance(self.scoring, NucleotideScoring):
            without_gaps, with_gaps = self.scoring.finite_size_parameters
            ungapped = KarlinAltschul(*context["ungapped"], *without_gaps[:2])
            gapped = KarlinAltschul(*context["karlin"], *with_gaps)
        return QueryStatistics(
            ungapped, gapped if self.gapped else None, context["length_adjustment"], context["search_space"]
        )

    def masks(self, index: int) -> Masks:
        from cyblast.api.query_masks import reported_masks

        return reported_masks(self.queries, index, self.contexts, self.options, self.block)


class Round(NamedTuple):
    """One round of an iterated search."""

    number: int  # from 1
    model_oids: frozenset[int]  # the subjects that were in the model before this round
    converged: bool
    hsp_count: int = 0  # with those of the subjects beyond the limit of the report, which format 7 counts


class BatchResult(NamedTuple):
    """What was found for one batch of queries. Reports are written from this, and it can be made without a search."""

    queries: QueryBatch
    searched_letters: int
    alignments: Sequence[Alignments]  # by query; to read one may wait for the search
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
