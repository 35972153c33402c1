"""Reading an archive, cyblast's or BLAST+'s, back into the batches that reports are written from."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import IO, Any, TypeVar

from cyblast.api.archive import notes
from cyblast.api.archive.masks import checked_runs, read_mask
from cyblast.api.archive.parameters import GI_LISTS, ROUND_NUMBER, TAXID_LISTS
from cyblast.api.archive.requests import Request
from cyblast.api.archive.restorer import Restorer
from cyblast.api.archive.seqaligns import read_hsps
from cyblast.api.asn1.ids import stored_form
from cyblast.api.asn1.text import Asn1Error, Node, read
from cyblast.api.batch_result import (
    BatchResult,
    KarlinAltschul,
    Masks,
    QueryStatistics,
    Round,
    SearchedDetails,
    StoredDetails,
)
from cyblast.api.errors import DatabaseError, OptionError, Warn
from cyblast.api.inputs.fasta import Runs
from cyblast.api.inputs.seqids import SeqId
from cyblast.api.inputs.textfile import Path, file_name
from cyblast.api.queries import QueryBatch, read_batch
from cyblast.api.reports.report import SearchInfo
from cyblast.api.search import open_subjects
from cyblast.api.settings import Settings, resolve
from cyblast.api.subjects import Subjects
from cyblast.api.subjects.in_memory import SubjectSequences
from cyblast.core.engine import Engine
from cyblast.core.sequence import SequenceBlk

T = TypeVar("T")

EVERYTHING = 2**63
_STATISTIC = re.compile(r"(Effective search space|Length adjustment): (\d{1,18})")


class Archive:
    """Opens the subjects at once, and reads on as the batches are taken.

    Raises Asn1Error for a damaged file, and DatabaseError if the database is not the one that was searched.
    """

    def __init__(self, source: Path | IO[Any], warn: Warn) -> None:
        self._values, self._warn = read(source, "Blast4-archive"), warn
        self._first = next(self._values, None)
        if self._first is None:
            raise Asn1Error(f"{file_name(source)} is empty")
        request = Request(self._first["request"])
        settings = _settings(request, warn)
        subjects = _subjects(request, settings, warn)
        if request.program.startswith("rps"):
            from cyblast.api.rps.search import open_profiles

            settings = settings._replace(scoring=open_profiles(subjects)[0])
        subject_file = request.note.subject_file if request.note else ""
        self.info = SearchInfo(request.program, settings, subjects, request.database, subject_file)
        self._has_warned = False
        self._identity = _identity(request)
        self._restorer = Restorer(settings, subjects, request.database)

    def batches(self, limit: int | None = None) -> Iterator[BatchResult]:
        """With the first `limit` subjects of each query."""
        number, first, self._first = 1, self._first, None
        for value in chain([first] if first else [], self._values):
            batch = self._batch(value, number, limit)
            number += len(batch.queries)
            yield batch

    def _batch(self, value: Node, first_number: int, limit: int | None) -> BatchResult:
        self.info.subjects.require_unchanged()
        request, results, settings = Request(value["request"]), value["results"], self.info.settings
        if _identity(request) != self._identity:
            raise value.error("this part of the archive comes from another search; format each on its own")
        entries = request.queries(settings.query_molecule)
        queries, block = read_batch(entries, EVERYTHING, first_number, settings._replace(lcase_masking=True))
        lines = list(results.get("search-stats") or ())
        own = [notes.read_query_note(line) for line in lines if line.text().startswith(notes.QUERY_PREFIX)]
        if not queries or len(own) != (len(queries) if request.note else 0):
            raise value.error("this part of the archive has lost a query, or the note about one")
        statistics = [note.statistics for note in own] or self._statistics(request, results, queries, block)
        hsps = list(read_hsps(results["alignments"])) if "alignments" in results else []
        by_query = _shared_out([(hsp.query.seqid, hsp) for hsp in hsps], queries, [note.hsps for note in own], results)
        alignments = [
            self._restorer.restore(stored, queries.codes[index], own[index] if own else None, limit, bool(searched))
            for index, (stored, searched) in enumerate(zip(by_query, statistics, strict=True))
        ]
        details = StoredDetails(statistics, self._masks(results, queries, [note.masked_frames for note in own]))
        warnings = {index: note.warnings for index, note in enumerate(own) if note.warnings}
        this_round, patterns = _round_and_patterns(request, lines)
        if patterns and not _fit_queries(patterns.occurrences, block):
            raise results.error("the occurrences of the pattern do not match the query; the archive is damaged")
        letters, subjects = sum(block.lengths()), self.info.subjects
        return BatchResult(
            queries, letters, alignments, warnings, subjects, settings.scoring, details, this_round, patterns
        )

    def _masks(self, results: Node, queries: QueryBatch, counts: list[int]) -> list[Masks]:
        translation = self.info.settings.options.translation
        has_frames = bool(translation and translation.query_code)
        stored = [(mask.query, mask) for mask in map(read_mask, results.get("masks") or ())]
        return [
            {mask.frame * has_frames: checked_runs(mask, length) for mask in masks}
            for masks, length in zip(_shared_out(stored, queries, counts, results), queries.lengths, strict=True)
        ]

    def _statistics(
        self, request: Request, results: Node, queries: QueryBatch, block: SequenceBlk
    ) -> list[QueryStatistics | None]:
        """BLAST+ stores those of the first query alone, so they are computed again, and checked against that one."""
        stored, (program, settings, subjects, *_) = _stored_statistics(results), self.info
        if program.startswith(("psi", "rps")):  # theirs depend on profiles
            self._warn_of_shared_statistics(queries)
            return [stored] * len(queries)
        engine = Engine(settings.options, settings.scoring, subjects.source, subjects.size, settings.backend)
        details = SearchedDetails(queries, engine.contexts(block), settings.scoring, settings.options.gapped)
        computed = list(map(details.statistics, range(len(queries))))
        if stored is None or (computed[0] and computed[0].search_space == stored.search_space):
            return computed
        was_restricted = any(name in (*GI_LISTS, *TAXID_LISTS) for name, _ in request.parameters)
        if subjects.is_database and not was_restricted and computed[0]:
            raise DatabaseError(
                f"the database {request.database} has changed since the search: the first query's search space was "
                f"{stored.search_space}, and is now {computed[0].search_space}"
            )
        self._warn_of_shared_statistics(queries)
        space = {"length_adjustment": stored.length_adjustment, "search_space": stored.search_space}
        return [each and each._replace(**space) for each in computed]  # type: ignore[arg-type]

    def _warn_of_shared_statistics(self, queries: QueryBatch) -> None:
        if len(queries) > 1 and not self._has_warned:
            self._has_warned = True
            self._warn("This archive has the statistics of only the first query of a batch; the others show those too")


def _identity(request: Request) -> object:
    """What the parts of one archive have in common."""
    own = request.format_options.get(notes.SEARCH_PARAMETER)
    subjects = request.database or [each["inst"]["length"].integer() for each in request.node["subject"]["sequences"]]
    # psiblast changes its kind of composition statistics after the first round.
    return request.program, subjects, own.text() if own else request.keywords | {"comp_based_stats": 0}


def _settings(request: Request, warn: Warn) -> Settings:
    keywords = dict(request.keywords)
    named = {"matrix": keywords.pop("matrix")} if {"calibration", "matrix"} <= keywords.keys() else {}
    try:
        settings = resolve(request.program, keywords, warn)
    except OptionError as error:
        raise request.node.error(f"the options of the search cannot be used: {error}") from None
    return settings._replace(given={**settings.given, **named})  # type: ignore[typeddict-item]


def _subjects(request: Request, settings: Settings, warn: Warn) -> Subjects:
    if request.database is None:
        molecule = settings.subject_molecule
        entries = request.subjects(molecule)
        return SubjectSequences(entries, settings.subject_location, True, molecule, warn=lambda _: None)
    subjects = open_subjects(settings, request.database, None, warn)
    size = subjects.size.sequences, subjects.size.letters
    if request.note and size != request.note.size:
        then, now = (
            f"{sequences:,} sequences and {letters:,} letters" for sequences, letters in (request.note.size, size)
        )
        what = f"the database {request.database}{' or the list that restricts it' * bool(settings.restriction)}"
        raise DatabaseError(f"{what} has changed since the search: it had {then}, and now has {now}")
    return subjects


def _shared_out(
    items: Sequence[tuple[SeqId, T]], queries: QueryBatch, counts: Sequence[int], results: Node
) -> list[list[T]]:
    """Items that follow the order of the queries, by query. Counts, if any, tell apart queries that share an id."""
    found, position = [], 0
    for index in range(len(queries)):
        ids, start = set(map(stored_form, queries.defline(index).ids)), position
        stop = min(start + counts[index], len(items)) if counts else len(items)
        while position < stop and stored_form(items[position][0]) in ids:
            position += 1
        found.append([item for _, item in items[start:position]])
    if position < len(items) or (counts and list(map(len, found)) != counts):
        raise results.error("the alignments or masks of these results do not match the queries; the archive is damaged")
    return found


def _fit_queries(occurrences: Runs, block: SequenceBlk) -> bool:
    """The query is repeated for each."""
    pairs = zip(occurrences, block.lengths(), strict=False)
    return len(occurrences) == len(block) and all(start < stop <= length for (start, stop), length in pairs)


def _stored_statistics(results: Node) -> QueryStatistics | None:
    numbers = {it[1]: it[2] for line in results["search-stats"] if (it := _STATISTIC.fullmatch(line.text()))}
    blocks = {
        block["gapped"].boolean(): KarlinAltschul(*(block[name].real() for name in ("lambda", "k", "h")))
        for block in results["ka-blocks"]
    }
    space, adjustment = (int(numbers.get(name, 0)) for name in ("Effective search space", "Length adjustment"))
    return QueryStatistics(blocks[False], blocks.get(True), adjustment, space) if space and False in blocks else None


def _round_and_patterns(request: Request, lines: Iterable[Node]) -> tuple[Round | None, Any]:
    for line in lines:
        if line.text().startswith(notes.BATCH_PREFIX):
            return notes.read_batch_note(line)
    step = request.format_options.get(ROUND_NUMBER)
    return Round(step.integer(), frozenset(), False) if step else None, None
