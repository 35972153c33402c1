"""The tabular fields that describe a query or a subject, and so are the same in all rows of a hit."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from cyblast.api.db.taxonomy import TaxonNames, Taxonomy
from cyblast.api.deflines import Defline
from cyblast.api.results import Query

MISSING = "N/A"
UNKNOWN_TAXON = TaxonNames(MISSING, MISSING, MISSING, MISSING)


class Pair(NamedTuple):
    """A query and a subject that it hit."""

    query: Query
    deflines: Sequence[Defline]
    subject_length: int
    in_database: bool  # BLAST+ reports neither the title nor the taxids of a -subject sequence
    taxonomy: Taxonomy | None


Field = Callable[[Pair], str]


def _titles(pair: Pair) -> list[str]:
    return [defline.title or MISSING for defline in pair.deflines] if pair.in_database else [MISSING]


def _first_taxid(pair: Pair) -> int:
    return next((taxid for defline in pair.deflines for taxid in defline.taxids if taxid), 0)


def _taxids(pair: Pair) -> list[int]:
    if not pair.in_database:
        return []
    return sorted({taxid for defline in pair.deflines for taxid in defline.taxids or (0,)})


def _taxon(pair: Pair, taxid: int) -> TaxonNames:
    return (pair.taxonomy.names(taxid) if pair.taxonomy and taxid else None) or UNKNOWN_TAXON


def _taxa(pair: Pair) -> list[TaxonNames]:
    return [_taxon(pair, taxid) for taxid in _taxids(pair)]


def _groups(names: set[str]) -> str:
    return ";".join(sorted(names - {MISSING, "", "-", "unclassified"})) or MISSING


TAXON_NAME_FIELDS: dict[str, Field] = {
    "ssciname": lambda pair: _taxon(pair, _first_taxid(pair)).scientific,
    "scomname": lambda pair: _taxon(pair, _first_taxid(pair)).common,
    "sblastname": lambda pair: _taxon(pair, _first_taxid(pair)).blast_name,
    "sskingdom": lambda pair: _taxon(pair, _first_taxid(pair)).kingdom,
}
TAXON_LIST_FIELDS: dict[str, Field] = {
    "sscinames": lambda pair: ";".join(taxon.scientific for taxon in _taxa(pair)) or MISSING,
    "scomnames": lambda pair: ";".join(taxon.common for taxon in _taxa(pair)) or MISSING,
    "sblastnames": lambda pair: _groups({taxon.blast_name for taxon in _taxa(pair)}),
    "sskingdoms": lambda pair: _groups({taxon.kingdom for taxon in _taxa(pair)}),
}
TEXT_FIELDS: dict[str, Field] = {
    "qseqid": lambda pair: pair.query.defline.seqid,
    "qgi": lambda pair: str(pair.query.defline.gi),
    "qacc": lambda pair: pair.query.defline.accession,
    "qaccver": lambda pair: pair.query.defline.accver,
    "qlen": lambda pair: str(pair.query.stop - pair.query.start),
    "sseqid": lambda pair: pair.deflines[0].seqid,
    "sallseqid": lambda pair: ";".join(defline.seqid for defline in pair.deflines),
    "sgi": lambda pair: str(next((defline.gi for defline in pair.deflines if defline.gi), 0)),
    "sallgi": lambda pair: ";".join(str(defline.gi) for defline in pair.deflines),
    "sacc": lambda pair: pair.deflines[0].accession,
    "saccver": lambda pair: pair.deflines[0].accver,
    "sallacc": lambda pair: ";".join(defline.accession for defline in pair.deflines),
    "slen": lambda pair: str(pair.subject_length),
    "stitle": lambda pair: _titles(pair)[0],
    "salltitles": lambda pair: "<>".join(_titles(pair)),
    "staxid": lambda pair: str(_first_taxid(pair) or MISSING),
    "staxids": lambda pair: ";".join(map(str, _taxids(pair))) or MISSING,
    **TAXON_NAME_FIELDS,
    **TAXON_LIST_FIELDS,
    # Proteins have one frame and no strand, and BLAST+ computes qcovus for nucleotides only.
    "qframe": lambda _: "1",
    "sframe": lambda _: "1",
    "frames": lambda _: "1/1",
    "sstrand": lambda _: MISSING,
    "qcovus": lambda _: MISSING,
}

# What joins the items within a field, and so cannot also stand between fields.
SEPARATORS = {"frames": "/", "salltitles": "<>", **dict.fromkeys(("sallseqid", "staxids", *TAXON_LIST_FIELDS), ";")}


def with_quotes(name: str) -> Field:
    """A text field as later releases write it between commas: names of taxa are quoted, but not kingdoms."""
    field = TEXT_FIELDS[name]
    if name not in (*TAXON_NAME_FIELDS, *TAXON_LIST_FIELDS) or name.startswith("sskingdom"):
        return field

    def quoted(pair: Pair) -> str:
        text = field(pair)
        return text if text == MISSING and name in TAXON_NAME_FIELDS else '"' + text.replace('"', '\\"') + '"'

    return quoted
