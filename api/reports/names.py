"""How the text reports name queries and subjects."""

from functools import cached_property
from typing import TYPE_CHECKING

from cyblast.api.inputs.deflines import Defline, encode_text, short_id, tidy_title
from cyblast.api.inputs.fasta_scan import title_of
from cyblast.api.inputs.molecules import PROTEIN
from cyblast.api.inputs.seqids import best_id
from cyblast.api.queries import QueryBatch
from cyblast.api.reports.report import SearchInfo
from cyblast.api.reports.wrapping import WIDTH, shortened, wrap_title

if TYPE_CHECKING:
    from cyblast.api.db.taxonomy import TaxonNames, Taxonomy


class SubjectNames:
    def __init__(self, info: SearchInfo, show_gis: bool) -> None:
        self._subjects, self._show_gis = info.subjects, show_gis
        self._keeps_prefixes = info.settings.options.release.keeps_title_prefixes

    def description(self, oid: int) -> bytes:
        """For the table of subjects."""
        defline = self._subjects.deflines(oid)[0]
        text = tidy_title(defline.title, self._keeps_prefixes) or self.made_up_title(defline)
        if defline.is_parsed and self._show_gis:
            text = f"{defline.seqid}{'  ' if defline.gi else ' '}{text}"
        elif defline.is_parsed:
            text = f"{short_id(defline)} {text}"
        return shortened(encode_text(text), WIDTH)

    def header(self, oid: int) -> tuple[int, int, bytes]:
        """The offset and length of a subject, and the lines above its alignments."""
        subjects = self._subjects
        deflines, length = subjects.deflines(oid), subjects.full_length(oid)
        lines = b"\n ".join([self._header_line(defline, deflines[0]) for defline in deflines])
        return subjects.offset(oid), length, b">%b\nLength=%d\n\n" % (lines, length)

    def label(self, oid: int) -> tuple[int, int, bytes]:
        """The offset and length of a subject, and the name of its rows in a multiple alignment."""
        subjects = self._subjects
        return subjects.offset(oid), subjects.full_length(oid), row_label(subjects.deflines(oid)[0], self._show_gis)

    def made_up_title(self, first: Defline) -> str:
        """The title of an entry as a whole, which stands in for a missing one."""
        if title := tidy_title(first.title):
            return title
        taxon = self.taxon(first.taxids[0]) if first.taxids else None
        if self._subjects.molecule is PROTEIN:
            return "unnamed protein product" + (f" [{taxon.scientific}]" if taxon else "")
        return taxon.scientific if taxon else ""

    def taxon(self, taxid: int) -> "TaxonNames | None":
        return self.taxonomy.names(taxid) if taxid and self.taxonomy else None

    @cached_property
    def taxonomy(self) -> "Taxonomy | None":
        from cyblast.api.db.taxonomy import open_taxonomy

        return open_taxonomy()

    def _header_line(self, defline: Defline, first: Defline) -> bytes:
        is_database = self._subjects.is_database
        title = wrap_title(encode_text((is_database and defline.title) or self.made_up_title(first)))
        if defline.is_parsed:
            return b"%b %b" % (
                encode_text(defline.seqid if self._show_gis and defline.gi else short_id(defline)),
                title,
            )
        return title if is_database else b" " + title


def row_label(defline: Defline, show_gis: bool) -> bytes:
    if show_gis and defline.gi:
        return b"%d" % defline.gi
    best = best_id(defline.ids)
    return encode_text(best.fields[1] if best.tag == "gnl" else best.label)


def query_label(queries: QueryBatch, index: int, show_gis: bool) -> bytes:
    header = queries.headers[index]
    return b"Query_%d" % (queries.first_number + index) if isinstance(header, bytes) else row_label(header, show_gis)


def query_title(queries: QueryBatch, index: int) -> str:
    """With the id in front."""
    header = queries.headers[index]
    if isinstance(header, bytes):
        return title_of(header)
    return f"{short_id(header)} {header.title}".rstrip(" ") if header.is_parsed else header.title
