"""Format 6: one line per HSP."""

from typing import NamedTuple

from cyblast.api.db.taxonomy import open_taxonomy
from cyblast.api.errors import OptionError, Warn
from cyblast.api.matrices import positive_pairs
from cyblast.api.reports.fields import SEPARATORS, TAXON_LIST_FIELDS, TAXON_NAME_FIELDS, TEXT_FIELDS, Pair, with_quotes
from cyblast.api.reports.numbers import TABULAR, NumberStyle
from cyblast.api.reports.rows import ALIGNMENT_FIELDS, RowFormatter
from cyblast.api.results import QueryResult
from cyblast.api.settings import Settings

FIELDS = (*TEXT_FIELDS, *ALIGNMENT_FIELDS)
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
    """Turns each result of a search into its lines."""

    def __init__(self, layout: Layout, settings: Settings, warn: Warn) -> None:
        fields, delimiter, numbers = layout
        positives = positive_pairs(settings.scoring.name) if {"positive", "ppos"}.intersection(fields) else ()
        self._rows = RowFormatter(fields, delimiter, numbers, positives, settings.options.gapped)
        quoting = delimiter == "," and settings.options.release.quotes_taxon_names
        self._texts = [with_quotes(name) if quoting else TEXT_FIELDS[name] for name in fields if name in TEXT_FIELDS]
        self._taxonomy = open_taxonomy() if {*TAXON_NAME_FIELDS, *TAXON_LIST_FIELDS}.intersection(fields) else None
        if self._taxonomy is None and TAXON_LIST_FIELDS.keys() & fields:
            warn("Taxonomy names need NCBI's taxdb.bti and taxdb.btd, which are not on the database search path")

    def format(self, result: QueryResult) -> bytes:
        query, subjects = result._query, result._subjects

        def describe(oid: int) -> tuple[int, list[str]]:
            pair = Pair(query, subjects.deflines(oid), subjects.full_length(oid), subjects.is_database, self._taxonomy)
            return subjects.offset(oid), [field(pair) for field in self._texts]

        return self._rows.format(result._alignments, query, describe)
