"""Formats 8, 9 and 12: the alignments of each query as a Seq-annot, in ASN.1 text, BER or JSON."""

from collections.abc import Iterator
from functools import lru_cache

from cyblast.api.asn1.asn1_emitters import BerEmitter, TextEmitter
from cyblast.api.asn1.ber import compiled
from cyblast.api.asn1.bioseqs import user_object
from cyblast.api.asn1.emitters import Emitter, Kind
from cyblast.api.asn1.ids import aligned_id, seqid_value
from cyblast.api.asn1.markup_emitters import JsonEmitter
from cyblast.api.asn1.values import Choice
from cyblast.api.batch_result import BatchResult
from cyblast.api.errors import Warn
from cyblast.api.inputs.molecules import PROTEIN
from cyblast.api.reports.report import PIECE_SIZE, REMEMBERED_SUBJECTS, Report, ReportOptions, SearchInfo
from cyblast.api.reports.seqalign_values import SeqAlignValues

BINARY_FORMAT, JSON_FORMAT = 9, 12
PROGRAM_NUMBERS = {
    **{"blastn": 1, "blastp": 2, "blastx": 3, "tblastn": 4, "tblastx": 5},
    **{"rpsblast": 6, "rpstblastn": 7, "psiblast": 10, "psitblastn": 11},
}
TYPES = {
    "Seq-annot": "id db name desc:{Annotdesc} data:Seq-annot.data",
    "Annotdesc": "name title comment pub user:User-object",
    "Seq-annot.data": "ftable align:{Seq-align}",
    "Seq-align": "type:Seq-align.type dim score:{Score} segs:Seq-align.segs",
    "Seq-align.type": "not-set global diags partial",
    "Seq-align.segs": "dendiag:Dense-diag denseg:Dense-seg std:Std-seg",
    "Dense-diag": "dim ids:Seq-id starts len strands:Na-strand scores:{Score}",
    "Dense-seg": "dim numseg ids:Seq-id starts lens strands:Na-strand",
    "Std-seg": "dim ids:Seq-id loc:Seq-loc scores:{Score}",
    "Score": "id:Object-id value:Score.value",
    "Score.value": "real int",
}


class SeqAligns:
    """Writes the alignments of queries into a list that is open in an emitter."""

    def __init__(self, out: Emitter, info: SearchInfo) -> None:
        self._out, self._subjects = out, info.subjects
        self._values = SeqAlignValues(out, info.settings, info.subjects.is_database)
        self._subject = lru_cache(REMEMBERED_SUBJECTS)(self._describe)

    def write(self, batch: BatchResult, index: int) -> Iterator[bytes]:
        """Yields the text whenever there is much of it."""
        query, alignments = batch.queries[index], batch.alignments[index]
        searched_length = min(query.stop, query.length) - query.start
        self._values.set_query(seqid_value(aligned_id(query.defline)), query.length, searched_length)
        for oid, indices in alignments.by_subject():
            self._values.write(alignments, indices, *self._subject(oid))
            if len(self._out) >= PIECE_SIZE:
                yield self._out.take()

    def _describe(self, oid: int) -> tuple[Choice, int, int]:
        subjects = self._subjects
        return seqid_value(aligned_id(subjects.deflines(oid)[0])), subjects.offset(oid), subjects.full_length(oid)


class SeqAlignReport(Report):
    def __init__(self, options: ReportOptions, info: SearchInfo, warn: Warn) -> None:
        super().__init__(options, info, warn)
        self._is_json = options.format == JSON_FORMAT
        self._out: Emitter = JsonEmitter() if self._is_json else TextEmitter()
        if options.format == BINARY_FORMAT:
            self._out = BerEmitter(compiled(TYPES))
        self._alignments = SeqAligns(self._out, info)
        self._description = _description(info)

    def format(self, batch: BatchResult) -> Iterator[bytes]:
        out = self._out
        for index, alignments in enumerate(batch.alignments):
            if alignments:
                if self._is_json:
                    out.open("")
                out.open("Seq-annot")
                out.value("desc", self._description)
                out.open("data", Kind.CHOICE)
                out.open("align", Kind.LIST)
                yield from self._alignments.write(batch, index)
                out.close(3 + self._is_json)
        yield out.take()


def _description(info: SearchInfo) -> list[Choice]:
    subjects, estimated = info.subjects, info.settings.estimated
    title = subjects.title if subjects.is_database else "n/a"
    is_nucleotide = subjects.is_database and subjects.molecule is not PROTEIN
    return [
        user_object("Hist Seqalign", "Hist Seqalign", Choice("bool", True)),
        user_object("Blast Type", info.program, Choice("int", PROGRAM_NUMBERS[info.program])),
        user_object("Blast Database Title", title, Choice("bool", is_nucleotide)),
        *([Choice("comment", estimated)] if estimated else []),
    ]
