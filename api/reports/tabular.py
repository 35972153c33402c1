"""Format 6: one line per HSP."""

from collections.abc import Iterator
from typing import NamedTuple

from cyblast.api.db.taxonomy import open_taxonomy
from cyblast.api.errors import OptionError, Warn
from cyblast.api.matrices import similar_pairs
from cyblast.api.reports.fields import (
    QUERY_FIELDS,
    SEPARATORS,
    SUBJECT_FIELDS,
    TAXON_LIST_FIELDS,
    TAXON_NAME_FIELDS,
    Subject,
    with_quotes,
)
from cyblast.api.reports.numbers import LEGACY, TABULAR, NumberStyle
from cyblast.api.reports.report import Report, ReportOptions, SearchInfo
from cyblast.api.reports.rows import ALIGNMENT_FIELDS, RowWriter
from cyblast.api.results import BatchResult
from cyblast.api.settings import Settings
from cyblast.api.subjects import Subjects

PIECE_SIZE = 1 << 18  # bytes of text that are gathered for one write
FIELDS = (*QUERY_FIELDS, *SUBJECT_FIELDS, *ALIGNMENT_FIELDS)
STANDARD_FIELDS = (
    *("qaccver", "saccver", "pident", "length", "mismatch", "gapopen"),
    *("qstart", "qend", "sstart", "send", "evalue", "bitscore"),
)


class Layout(NamedTuple):
    fields: tuple[str, ...] = STANDARD_FIELDS
    delimiter: str = "\t"
    numbers: NumberStyle = TABULAR


def parse_layout(specification: str) -> Layout:
    """Read the words after the format's number as BLAST+ does, which passes over those it does not know.

    >>> parse_layout("delim=, score std -pident score").fields[:4]
    ('score', 'qaccver', 'saccver', 'length')
    """
    words = [word for word in specification.split(" ") if word]
    delimiter = "\t"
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


class TabularReport:
    """Turns the results of one search into lines."""

    def __init__(self, layout: Layout, settings: Settings, subjects: Subjects, warn: Warn) -> None:
        fields = layout.fields
        quoting = layout.delimiter == "," and settings.options.release.quotes_taxon_names
        self._query_fields = [QUERY_FIELDS[name] for name in fields if name in QUERY_FIELDS]
        self._subject_fields = [
            with_quotes(name) if quoting else SUBJECT_FIELDS[name] for name in fields if name in SUBJECT_FIELDS
        ]
        self._subjects = subjects
        self._taxonomy = open_taxonomy() if {*TAXON_NAME_FIELDS, *TAXON_LIST_FIELDS}.intersection(fields) else None
        if self._taxonomy is None and TAXON_LIST_FIELDS.keys() & fields:
            warn("Taxonomy names need NCBI's taxdb.bti and taxdb.btd, which are not on the database search path")
        self._rows = RowWriter(layout, QUERY_FIELDS, settings, similar_pairs(settings.scoring), self._describe)

    def format(self, batch: BatchResult) -> Iterator[bytes]:
        """The lines of a batch, in pieces that end where a query does."""
        queries, rows, fields = batch.queries, self._rows, self._query_fields
        for index, alignments in enumerate(batch.alignments):
            if alignments:
                rows.add(alignments, queries.lengths[index], [field(queries, index) for field in fields])
                if len(rows) >= PIECE_SIZE:
                    yield rows.take()
        yield rows.take()

    def _describe(self, oid: int) -> tuple[int, int, list[str]]:
        subjects = self._subjects
        subject = Subject(subjects.deflines(oid), subjects.full_length(oid), subjects.is_database, self._taxonomy)
        return subjects.offset(oid), subject.length, [field(subject) for field in self._subject_fields]


class TableReport(Report):
    def __init__(self, options: ReportOptions, info: SearchInfo, warn: Warn) -> None:
        layout = parse_layout(options.specification)._replace(numbers=LEGACY if options.legacy else TABULAR)
        self._table = TabularReport(layout, info.settings, info.subjects, warn)

    def format(self, batch: BatchResult) -> Iterator[bytes]:
        return self._table.format(batch)
