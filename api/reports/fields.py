"""The tabular fields that describe a query or a subject, and so are the same in all rows of a hit."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from cyblast.api.inputs.deflines import Defline
from cyblast.api.queries import QueryBatch
from cyblast.core.tuples import NamedTuple

if TYPE_CHECKING:
    from cyblast.api.db.taxonomy import TaxonNames, Taxonomy

MISSING = "N/A"


class Subject(NamedTuple):
    deflines: Sequence[Defline]
    length: int
    in_database: bool  # BLAST+ reports neither the title nor the taxids of a -subject sequence
    taxonomy: "Taxonomy | None"


Field = Callable[[Subject], str]


def _titles(subject: Subject) -> list[str]:
    return [defline.title or MISSING for defline in subject.deflines] if subject.in_database else [MISSING]


def _first_taxid(subject: Subject) -> int:
    return next((taxid for defline in subject.deflines for taxid in defline.taxids if taxid), 0)


def _taxids(subject: Subject) -> list[int]:
    if not subject.in_database:
        return []
    return sorted({taxid for defline in subject.deflines for taxid in defline.taxids or (0,)})


def _taxon(subject: Subject, taxid: int) -> "TaxonNames":
    if subject.taxonomy and taxid and (names := subject.taxonomy.names(taxid)):
        return names
    from cyblast.api.db.taxonomy import TaxonNames

    return TaxonNames(MISSING, MISSING, MISSING, MISSING)


def _taxa(subject: Subject) -> list["TaxonNames"]:
    return [_taxon(subject, taxid) for taxid in _taxids(subject)]


def _groups(names: set[str]) -> str:
    return ";".join(sorted(names - {MISSING, "", "-", "unclassified"})) or MISSING


QUERY_FIELDS: dict[str, Callable[[QueryBatch, int], str]] = {
    "qseqid": lambda queries, index: queries.stand_in(index) or queries.defline(index).seqid,
    "qgi": lambda queries, index: str(queries.defline(index).gi),
    "qacc": lambda queries, index: queries.stand_in(index) or queries.defline(index).accession,
    "qaccver": lambda queries, index: queries.stand_in(index) or queries.defline(index).accver,
}
TAXON_NAME_FIELDS: dict[str, Field] = {
    "ssciname": lambda subject: _taxon(subject, _first_taxid(subject)).scientific,
    "scomname": lambda subject: _taxon(subject, _first_taxid(subject)).common or MISSING,
    "sblastname": lambda subject: _groups({_taxon(subject, _first_taxid(subject)).blast_name}),
    "sskingdom": lambda subject: _groups({_taxon(subject, _first_taxid(subject)).kingdom}),
}
TAXON_LIST_FIELDS: dict[str, Field] = {
    "sscinames": lambda subject: ";".join(taxon.scientific for taxon in _taxa(subject)) or MISSING,
    "scomnames": lambda subject: ";".join(taxon.common for taxon in _taxa(subject)) or MISSING,
    "sblastnames": lambda subject: _groups({taxon.blast_name for taxon in _taxa(subject)}),
    "sskingdoms": lambda subject: _groups({taxon.kingdom for taxon in _taxa(subject)}),
}
SUBJECT_FIELDS: dict[str, Field] = {
    "sseqid": lambda subject: subject.deflines[0].seqid,
    "sallseqid": lambda subject: ";".join(defline.seqid for defline in subject.deflines),
    "sgi": lambda subject: str(next((defline.gi for defline in subject.deflines if defline.gi), 0)),
    "sallgi": lambda subject: ";".join(str(defline.gi) for defline in subject.deflines),
    "sacc": lambda subject: subject.deflines[0].accession,
    "saccver": lambda subject: subject.deflines[0].accver,
    "sallacc": lambda subject: ";".join(defline.accession for defline in subject.deflines),
    "slen": lambda subject: str(subject.length),
    "stitle": lambda subject: _titles(subject)[0],
    "salltitles": lambda subject: "<>".join(_titles(subject)),
    "staxid": lambda subject: str(_first_taxid(subject) or MISSING),
    "staxids": lambda subject: ";".join(map(str, _taxids(subject))) or MISSING,
    **TAXON_NAME_FIELDS,
    **TAXON_LIST_FIELDS,
}

# What joins the items within a field, and so cannot also stand between fields.
SEPARATORS = {"frames": "/", "salltitles": "<>", **dict.fromkeys(("sallseqid", "staxids", *TAXON_LIST_FIELDS), ";")}


def with_quotes(name: str) -> Field:
    """A field of subjects as later releases write it between commas: names of taxa are quoted, but not kingdoms."""
    field = SUBJECT_FIELDS[name]
    if name not in (*TAXON_NAME_FIELDS, *TAXON_LIST_FIELDS) or name.startswith("sskingdom"):
        return field

    def quoted(subject: Subject) -> str:
        text = field(subject)
        return text if text == MISSING and name in TAXON_NAME_FIELDS else '"' + text.replace('"', '\\"') + '"'

    return quoted
