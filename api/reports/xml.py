"""Format 5: BLAST's first XML, with an iteration for each query."""

from collections.abc import Iterator

from cyblast.api.asn1.emitters import Kind
from cyblast.api.asn1.markup_emitters import XmlEmitter
from cyblast.api.batch_result import BatchResult
from cyblast.api.errors import Warn
from cyblast.api.inputs.seqids import best_id
from cyblast.api.reports import structured
from cyblast.api.reports.report import PIECE_SIZE, ReportOptions, SearchInfo, reported_queries
from cyblast.api.reports.structured import Members, StructuredReport

OPENING = (
    '<!DOCTYPE BlastOutput PUBLIC "-//NCBI//NCBI BlastOutput/EN" '
    '"http://www.ncbi.nlm.nih.gov/dtd/NCBI_BlastOutput.dtd">\n<BlastOutput>\n'
)
TYPES = {"param": "Parameters", "iterations": "Iteration", "hits": "Hit", "hsps": "Hsp", "stat": "Statistics"}
UNINDENTED = ("BlastOutput_iterations", "Iteration", "Iteration_hits", "Hit")
UNTITLED = "No definition line"


class XmlReport(StructuredReport):
    def __init__(self, options: ReportOptions, info: SearchInfo, warn: Warn) -> None:
        super().__init__(options, info, warn, XmlEmitter(TYPES, "BlastOutput", True, UNINDENTED), is_old_style=True)
        self._iterations = 0
        self._size = structured.database_size(info.subjects)

    def format(self, batch: BatchResult) -> Iterator[bytes]:
        out = self.out
        for index in reported_queries(batch):
            name, title, length = structured.query_members(batch, index)
            query = {"query-ID": name, "query-def": title or UNTITLED, "query-len": length}
            if not self._iterations:
                self._begin(query)
            self._iterations += 1
            out.open("")
            out.members({"iter-num": self._iterations, **query})
            yield from self.hits(batch, index)
            statistics = self._size | structured.statistics(batch, index)
            out.members({"stat": statistics, "message": structured.message(batch, index, self.info.settings)})
            out.close()
            if len(out) >= PIECE_SIZE:
                yield out.take()
        yield out.take()

    def end(self) -> Iterator[bytes]:
        if self._iterations:
            self.out.close()
            yield self.out.take() + b"</BlastOutput>\n\n"

    def _begin(self, first_query: Members) -> None:
        info = self.info
        self.out.raw((structured.xml_declaration(info.settings) + OPENING).encode())
        self.out.members({**structured.program_members(info), "db": info.database or "", **first_query})
        self.out.value("param", structured.parameters(info.settings))
        self.out.open("iterations", Kind.LIST)

    def subject_members(self, oid: int) -> Members:
        first, *others = self.info.subjects.deflines(oid)
        name, accession, title = structured.subject_names(first, self.info.subjects)
        for other in others:  # unlike the first, these keep the tag of a local id
            only = best_id(other.ids)
            title += f" >{only.long_form if only.tag == 'lcl' and not other.gi else other.seqid} {other.title}"
        return {"id": name, "def": title or UNTITLED, "accession": accession}
