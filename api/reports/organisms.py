"""Format 18: the subjects of each query, grouped by organism."""

from collections.abc import Iterator
from typing import NamedTuple

from cyblast.api.batch_result import BatchResult
from cyblast.api.errors import Warn
from cyblast.api.inputs.deflines import encode_text
from cyblast.api.inputs.seqids import best_id
from cyblast.api.reports.descriptions import summary_of
from cyblast.api.reports.frame import query_heading
from cyblast.api.reports.names import SubjectNames, row_label
from cyblast.api.reports.numbers import PAIRWISE
from cyblast.api.reports.report import Report, ReportOptions, SearchInfo, gathered, reported_queries
from cyblast.api.reports.wrapping import shortened
from cyblast.core.hits.alignments import Alignments

WIDTH = 100
NARROWEST_DESCRIPTION = 20  # beside very long accessions, the lines grow
HEADINGS = (b"Accession", b"Description", b"Score", b"E-value")
EMPTY_TABLE = b"Accession...  Description... Score... E-value... \n"


class Row(NamedTuple):
    taxid: int
    cells: tuple[bytes, bytes, bytes, bytes]


class OrganismReport(Report):
    """Subjects whose organism has no name in the taxonomy are left out."""

    def __init__(self, options: ReportOptions, info: SearchInfo, warn: Warn) -> None:
        super().__init__(options, info, warn)
        self._names = SubjectNames(info, show_gis=False)
        if self._names.taxonomy is None:
            warn("The organism report stays empty without NCBI's taxdb.bti and taxdb.btd on the database search path")

    def format(self, batch: BatchResult) -> Iterator[bytes]:
        return gathered(self._query(batch, index) for index in reported_queries(batch))

    def _query(self, batch: BatchResult, index: int) -> bytes:
        rows = list(self._rows(batch.alignments[index]))
        return b"\n%b\n\n%b\n%b\n%b" % (
            _centred(b"Tax BLAST report", WIDTH),
            query_heading(batch.queries, index),
            _centred(b"Organism Report", WIDTH),
            b"".join(self._table(rows)) if rows else EMPTY_TABLE,
        )

    def _rows(self, alignments: Alignments) -> Iterator[Row]:
        for oid, hsps in alignments.by_subject():
            best, deflines = summary_of(alignments, hsps.start, hsps.stop), self.info.subjects.deflines(oid)
            figures = PAIRWISE.bit_score(best["bit_score"]).encode(), PAIRWISE.evalue(best["evalue"]).encode()
            for defline in deflines:
                seqid = best_id(defline.ids)
                name = row_label(defline, show_gis=False) if seqid.tag == "gnl" else encode_text(seqid.accession)
                title = encode_text(defline.title or self._names.made_up_title(deflines[0]))
                yield Row(defline.taxids[0] if defline.taxids else 0, (name, title, *figures))

    def _table(self, rows: list[Row]) -> Iterator[bytes]:
        widths = [max(map(len, column)) for column in zip(HEADINGS, *(row.cells for row in rows), strict=True)]
        widths[1] = max(WIDTH - len(widths) - widths[0] - widths[2] - widths[3], NARROWEST_DESCRIPTION)
        accession, description, score, evalue = HEADINGS
        yield b"%-*b %b%-*b %-*b \n" % (
            *(widths[0], accession, _centred(description, widths[1])),
            *(widths[2], score, widths[3], evalue),
        )
        groups: dict[int, list[Row]] = {}
        for row in rows:
            groups.setdefault(row.taxid, []).append(row)
        for taxid, members in groups.items():
            if taxon := self._names.taxon(taxid):
                common = "" if taxon.common == taxon.scientific else f"({taxon.common})"
                yield b"\n%b\n" % _centred(encode_text(f"{taxon.scientific} {common} [{taxon.blast_name}]"), WIDTH)
                for row in members:
                    cells = (shortened(cell, width).ljust(width) for cell, width in zip(row.cells, widths, strict=True))
                    yield b" %b \n" % b" ".join(cells)


def _centred(text: bytes, width: int) -> bytes:
    """The margins are equal, so the result may be one too wide."""
    if len(text) > width:
        return b" %b " % shortened(text, width)
    margin = b" " * ((width + 1 - len(text)) // 2)
    return margin + text + margin
