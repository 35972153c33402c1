"""Finding: what one query's search found, with all that describes it. The public results are views of this."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from cyblast.api.batch_result import BatchResult, StoredDetails
from cyblast.api.inputs.fasta import Runs
from cyblast.api.inputs.sequences import Header
from cyblast.api.queries import QueryBatch
from cyblast.api.reports.report import SearchInfo
from cyblast.api.results.kept import KeptSubjects
from cyblast.api.results.kept_settings import pack_settings, unpack_settings
from cyblast.api.subjects import Subjects
from cyblast.core.hits.alignments import Alignments


class SubjectIds(dict[int, str]):
    """By OID. Many queries hit the same subjects, and reading a header costs more than all else about a hit."""

    def __init__(self, subjects: Subjects) -> None:
        self._subjects = subjects

    def __missing__(self, oid: int) -> str:
        name = self[oid] = self._subjects.deflines(oid)[0].given_id
        return name


class Finding(NamedTuple):
    info: SearchInfo
    batch: BatchResult  # without alignments, so that a result that is kept does not keep those of other queries
    place: int  # of the query in the batch
    alignments: Alignments
    subject_ids: SubjectIds  # shared by the batch

    @property
    def query_offset(self) -> int:
        """How many letters of the query precede the part that was searched."""
        location = self.batch.queries.location
        return location[0] if location else 0

    @property
    def query_length(self) -> int:
        return self.batch.queries.lengths[self.place]

    @property
    def query_id(self) -> str:
        queries = self.batch.queries
        return queries.stand_in(self.place) or queries.defline(self.place).given_id

    def oids(self) -> list[int]:
        return [oid for oid, _ in self.alignments.by_subject()]

    def alone(self) -> BatchResult:
        """A batch of this query and no other."""
        return _batch_of_one(self.info, self._query(), self.alignments, self.batch.round, self._patterns())

    def _patterns(self) -> Any:
        """The entries of a pattern search are the occurrences in one query."""
        patterns = self.batch.patterns
        return patterns and patterns._replace(occurrences=[patterns.occurrences[self.place]])

    def _query(self) -> "_Query":
        batch, place = self.batch, self.place
        queries, details = batch.queries, StoredDetails([batch.statistics(place)], [batch.masks(place)])
        entry = queries.headers[place], queries.codes[place], queries.lower_case.get(place, [])
        return _Query(queries.first_number + place, *entry, batch.warnings.get(place, ()), details)

    def __reduce__(self) -> tuple[Any, ...]:
        info = self.info
        search = info._asdict() | {
            "settings": pack_settings(info.settings),
            "subjects": KeptSubjects(info.subjects, self.oids()),
        }
        return _unpickle, (search, self._query(), self.alignments, self.batch.round, self._patterns())


def findings_of(batch: BatchResult, info: SearchInfo) -> Iterator[Finding]:
    shared, subject_ids = batch._replace(alignments=[]), SubjectIds(info.subjects)
    for place, alignments in enumerate(batch.alignments):
        yield Finding(info, shared, place, alignments, subject_ids)


class _Query(NamedTuple):
    number: int
    header: Header
    codes: bytes
    lower_case: Runs
    warnings: tuple[str, ...]
    details: StoredDetails


def _batch_of_one(info: SearchInfo, query: _Query, alignments: Alignments, *rest: Any) -> BatchResult:
    settings = info.settings
    queries = QueryBatch(settings.query_molecule, settings.query_location, query.number)
    queries.append(query.header, query.codes)
    if query.lower_case:
        queries.lower_case[0] = query.lower_case
    searched = len(query.codes[slice(*settings.query_location or (None,))])
    warnings = {0: query.warnings} if query.warnings else {}
    return BatchResult(queries, searched, [alignments], warnings, info.subjects, settings.scoring, query.details, *rest)


def _unpickle(search: dict[str, Any], query: _Query, alignments: Alignments, *rest: Any) -> Finding:
    info = SearchInfo(**search)._replace(settings=unpack_settings(search["settings"]))
    return next(findings_of(_batch_of_one(info, query, alignments, *rest), info))
