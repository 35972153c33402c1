"""Formats 6, 7, 10 and 20: one line per HSP."""

from collections.abc import Iterator

from cyblast.api.batch_result import BatchResult
from cyblast.api.errors import OptionError, Warn
from cyblast.api.reports.fields import (
    QUERY_FIELDS,
    SEPARATORS,
    SUBJECT_FIELDS,
    TAXON_LIST_FIELDS,
    TAXON_NAME_FIELDS,
    Subject,
    with_quotes,
)
from cyblast.api.reports.labels import LABELS, LEGACY_LABELS
from cyblast.api.reports.names import query_title
from cyblast.api.reports.numbers import LEGACY, TABULAR
from cyblast.api.reports.report import CONVERGED, PIECE_SIZE, Report, ReportOptions, SearchInfo, reported_queries
from cyblast.api.reports.rows import ALIGNMENT_FIELDS, RowWriter
from cyblast.core.hits.alignments import Alignments
from cyblast.core.tuples import NamedTuple

CSV_FORMATS = (10, 20)
HEADED_FORMAT = 20
FIELDS = (*QUERY_FIELDS, *SUBJECT_FIELDS, *ALIGNMENT_FIELDS)
STANDARD_FIELDS = (
    *("qaccver", "saccver", "pident", "length", "mismatch", "gapopen"),
    *("qstart", "qend", "sstart", "send", "evalue", "bitscore"),
)


class Layout(NamedTuple):
    fields: tuple[str, ...] = STANDARD_FIELDS
    delimiter: str = "\t"


def parse_layout(specification: str, delimiter: str = "\t") -> Layout:
    """Read the words after the format's number as BLAST+ does, which passes over those it does not know.

    >>> parse_layout("delim=, score std -pident score").fields[:4]
    ('score', 'qaccver', 'saccver', 'length')
    """
    words = [word for word in specification.split(" ") if word]
    if words and words[0].startswith("delim"):
        _, equals, text = words.pop(0).partition("=")
        if not equals:
            raise OptionError("outfmt: a delimiter is written as delim=TEXT")
        delimiter = text or delimiter
    fields: dict[str, None] = {}  # a set that keeps its order
    for word in words:
        if word == "std":
            fields.update(dict.fromkeys(STANDARD_FIELDS))
        elif word in FIELDS:
            fields[word] = None
        elif word.startswith("-"):
            fields.pop(word[1:], None)
    for field in fields:
        if SEPARATORS.get(field) == delimiter:
            raise OptionError(f"outfmt: {delimiter} separates the items of {field}; choose another delimiter")
    return Layout(tuple(fields) or STANDARD_FIELDS, delimiter)


class TabularReport(Report):
    """Formats 6, 10 and 20."""

    def __init__(self, options: ReportOptions, info: SearchInfo, warn: Warn) -> None:
        super().__init__(options, info, warn)
        layout = parse_layout(options.specification, "," if options.format in CSV_FORMATS else "\t")
        self._fields = fields = layout.fields
        quoting = layout.delimiter == "," and info.settings.options.release.quotes_taxon_names
        self._query_fields = [QUERY_FIELDS[name] for name in fields if name in QUERY_FIELDS]
        self._subject_fields = [
            with_quotes(name) if quoting else SUBJECT_FIELDS[name] for name in fields if name in SUBJECT_FIELDS
        ]
        self._taxonomy = None
        if {*TAXON_NAME_FIELDS, *TAXON_LIST_FIELDS}.intersection(fields):
            from cyblast.api.db.taxonomy import open_taxonomy

            self._taxonomy = open_taxonomy()
        if self._taxonomy is None and TAXON_LIST_FIELDS.keys() & fields:
            warn("Taxonomy names need NCBI's taxdb.bti and taxdb.btd, which are not on the database search path")
        numbers = LEGACY if options.legacy else TABULAR
        self._rows = RowWriter(layout, numbers, QUERY_FIELDS, info.settings, self._describe)
        if options.format == HEADED_FORMAT:
            self._rows.add_text(layout.delimiter.join(fields) + "\n")

    def format(self, batch: BatchResult) -> Iterator[bytes]:
        """The lines of a batch, in pieces that end where a query does."""
        for index in reported_queries(batch):
            self._add_query(batch, index, batch.alignments[index])
            if len(self._rows) >= PIECE_SIZE:
                yield self._rows.take()
        if batch.round and batch.round.converged:
            self._rows.add_text(CONVERGED)
        yield self._rows.take()

    def _add_query(self, batch: BatchResult, index: int, alignments: Alignments) -> None:
        if alignments:
            queries = batch.queries
            self._rows.add(alignments, queries.lengths[index], [field(queries, index) for field in self._query_fields])

    def _describe(self, oid: int) -> tuple[int, int, list[str]]:
        subjects = self.info.subjects
        subject = Subject(subjects.deflines(oid), subjects.full_length(oid), subjects.is_database, self._taxonomy)
        return subjects.offset(oid), subject.length, [field(subject) for field in self._subject_fields]


class CommentedReport(TabularReport):
    """Format 7."""

    def __init__(self, options: ReportOptions, info: SearchInfo, warn: Warn) -> None:
        super().__init__(options, info, warn)
        labels = LABELS | LEGACY_LABELS if options.legacy else LABELS
        self._field_comment = f"# Fields: {', '.join(labels[name] for name in self._fields)}\n"
        self._banner = f"# {info.banner}\n"
        self._target_comment = f"# Database: {info.target}\n"
        if info.settings.estimated:  # Biopython takes only comments with one colon
            self._target_comment += f"# Note: {info.settings.estimated.replace(': ', ', ')}\n"
        self._any_searched = False  # if no query of a batch could be, BLAST+ gives no count of hits
        self._query_count: int | None = None  # rounds count as queries, but those with a pattern do not

    def format(self, batch: BatchResult) -> Iterator[bytes]:
        self._any_searched = any(alignments.searched for alignments in batch.alignments)
        return super().format(batch)

    def end(self) -> Iterator[bytes]:
        if self._query_count is not None:
            yield b"# BLAST processed %d queries\n" % self._query_count

    def _add_query(self, batch: BatchResult, index: int, alignments: Alignments) -> None:
        self._query_count = (self._query_count or 0) + (not batch.patterns)
        iteration = f"# Iteration: {batch.round.number}\n" if batch.round else ""
        comments = f"{self._banner}{iteration}# Query: {query_title(batch.queries, index)}\n{self._target_comment}"
        if alignments:
            comments += self._field_comment
        if self._any_searched:
            count = batch.round.hsp_count if batch.round and not batch.patterns else len(alignments)
            comments += f"# {count} hits found\n"
        self._rows.add_text(comments)
        super()._add_query(batch, index, alignments)
