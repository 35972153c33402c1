"""PHI-BLAST: a search for the alignments that hold a pattern in both the query and the subject."""

from typing import NamedTuple

from cyblast.api.batch_result import BatchResult, SearchedDetails, StoredDetails
from cyblast.api.errors import OptionError, SearchError
from cyblast.api.inputs.deflines import Defline
from cyblast.api.inputs.sequences import short_name
from cyblast.api.phi.patterns import Pattern, too_many_occurrences
from cyblast.api.queries import QueryBatch
from cyblast.api.settings import Settings
from cyblast.api.subjects import Subjects
from cyblast.api.tables import table_rows
from cyblast.core.division.work import Threads
from cyblast.core.phi.search import PatternSearch
from cyblast.core.phi.stages import PatternParameters
from cyblast.core.phi_lookup import TooManyOccurrences
from cyblast.core.sequence import SequenceBlk
from cyblast.core.stats.scoring import ScoringSystem


class PatternMatches(NamedTuple):
    """The `patterns` of a BatchResult, whose entries are then one query again and again, once for each occurrence."""

    text: str  # as it was typed
    probability: float
    occurrences: list[tuple[int, int]]  # 0-based and half-open, in the part of the query that was searched


class PatternRound:
    """Searches one query at a time. Raises OptionError if the matrix and gap costs have no statistics for patterns."""

    def __init__(self, pattern: Pattern, settings: Settings, subjects: Subjects) -> None:
        self._pattern, self._settings, self._subjects = pattern, settings, subjects
        self._scoring, self._factor = _pattern_statistics(settings.scoring)
        self._probability = pattern._probability(settings.scoring.background_frequencies)

    def search(self, queries: QueryBatch, block: SequenceBlk, threads: Threads) -> BatchResult:
        """The batch and its block hold one query. Raises SearchError if the pattern does not occur in it."""
        settings, subjects, pattern = self._settings, self._subjects, self._pattern
        options = settings.options._replace(composition_mode=0)
        parameters = PatternParameters(
            options, self._scoring, subjects.size, pattern._lookup, self._probability, self._factor
        )
        try:
            search = PatternSearch(parameters, block, subjects.source, settings.backend)
            self._check(search.occurrences, len(block[0]), short_name(queries.defline(0)))
            alignments = search.run(threads)
        except TooManyOccurrences:
            raise too_many_occurrences(pattern) from None
        searched = SearchedDetails(queries, search.contexts, self._scoring, True, options, block)
        count = len(alignments)
        details = StoredDetails([searched.statistics(0)] * count, [searched.masks(0)] * count)
        matches = PatternMatches(pattern.text, self._probability, search.occurrences)
        repeated = _RepeatedQuery(queries, count)
        return BatchResult(repeated, len(block[0]), alignments, {}, subjects, self._scoring, details, patterns=matches)

    def _check(self, occurrences: list[tuple[int, int]], length: int, query: str) -> None:
        """Each message begins with BLAST+'s words."""
        text = self._pattern.text.strip()
        if not occurrences:
            raise SearchError(f"The pattern {text} was not found in the query. ({query})")
        if (0, length) in occurrences:
            raise SearchError(f"The pattern ({text}) may not cover the entire query. ({query})")


class _RepeatedQuery(QueryBatch):
    def __init__(self, queries: QueryBatch, count: int) -> None:
        super().__init__(queries.molecule, queries.location, queries.first_number)
        for _ in range(count):
            self.append(queries.headers[0], queries.codes[0])
        self.lower_case = dict.fromkeys(range(count), queries.lower_case[0]) if queries.lower_case else {}

    def defline(self, index: int) -> Defline:
        return super().defline(0)


def _pattern_statistics(scoring: ScoringSystem) -> tuple[ScoringSystem, float]:
    """The matrix with the lambda and K that hold beside a pattern, and the factor C of its E-values."""
    table = table_rows("phi-parameters")[1:]
    rows = {f"{row[1]}/{row[2]}": row[3:] for row in table if row[0] == scoring.name}
    if not rows:
        allowed = ", ".join(dict.fromkeys(row[0] for row in table))
        raise OptionError(f"Matrix {scoring.name} not allowed in PHI-BLAST; allowed matrices are {allowed}")
    if (costs := f"{scoring.gap_open}/{scoring.gap_extend}") not in rows:
        raise OptionError(
            f"The combination {scoring.gap_open} for gap opening cost and {scoring.gap_extend} for gap extension is "
            f"not supported in PHI-BLAST with matrix {scoring.name}; supported values are {', '.join(rows)}"
        )
    lambda_, k, factor = map(float, rows[costs])
    figures = (lambda_, k, 1.0, 0.0, 0.0, 0.0, 0.0)
    gaps, background = (scoring.gap_open, scoring.gap_extend), scoring.background_frequencies
    return ScoringSystem(scoring.name, scoring.scores, *gaps, figures, figures, background), factor
