"""Format 17: SAM, for blastn. The query is the reference unless "SR" is given, and "SQ" adds the read's letters."""

from collections.abc import Iterator
from functools import lru_cache
from tempfile import SpooledTemporaryFile

from cyblast.api.asn1.values import visible
from cyblast.api.batch_result import BatchResult
from cyblast.api.errors import OptionError, Warn
from cyblast.api.inputs.deflines import Defline, encode_text
from cyblast.api.inputs.seqids import best_id
from cyblast.api.reports.report import PIECE_SIZE, REMEMBERED_SUBJECTS, Report, ReportOptions, SearchInfo
from cyblast.api.reports.sam_records import SamRecords

MOST_IN_MEMORY = 1 << 24  # bytes of records; more go to a temporary file


class SamReport(Report):
    """The header lists the references that have hits, so the records must wait for the end of the search."""

    def __init__(self, options: ReportOptions, info: SearchInfo, warn: Warn) -> None:
        super().__init__(options, info, warn)
        if not info.settings.options.nucleotide:
            raise OptionError("SAM format is only applicable to blastn")
        words = options.specification.split()
        self._query_is_read = "SR" in words
        describe = lru_cache(REMEMBERED_SUBJECTS)(self._describe)
        self._records = SamRecords(
            info.settings, describe, query_is_read=self._query_is_read, has_letters="SQ" in words
        )
        self._references: dict[bytes, int] = {}  # their lengths, in the order of their first use
        self._waiting = SpooledTemporaryFile(MOST_IN_MEMORY)  # noqa: SIM115

    def format(self, batch: BatchResult) -> Iterator[bytes]:
        for index, alignments in enumerate(batch.alignments):
            if alignments:
                name, length = _name(batch.queries.defline(index)), batch.queries.lengths[index]
                if not self._query_is_read:
                    self._references.setdefault(name, length)
                self._records.add(alignments, name, length)
                self._waiting.write(self._records.take())
        return iter(())

    def end(self) -> Iterator[bytes]:
        with self._waiting as records:
            if self._references:
                yield self._header()
                records.seek(0)
                yield from iter(lambda: records.read(PIECE_SIZE), b"")

    def _describe(self, oid: int) -> tuple[bytes, int, int]:
        subjects = self.info.subjects
        name, length = _name(subjects.deflines(oid)[0]), subjects.full_length(oid)
        if self._query_is_read:
            self._references.setdefault(name, length)
        return name, subjects.offset(oid), length

    def _header(self) -> bytes:
        settings = self.info.settings
        command = visible("".join(f"{word} " for word in self.options.arguments))
        lines = [
            b"@HD\tVN:1.2\t" + (b"GO:query" if self._query_is_read else b"SO:coordinate\tGO:reference"),
            *(b"@SQ\tSN:%b\tLN:%d" % reference for reference in self._references.items()),
            b"@PG\tID:0\tVN:%b+\tCL:%b\tPN:blastn" % (settings.options.release.name.encode(), command),
        ]
        if settings.estimated:
            lines.append(b"@CO\t" + visible(settings.estimated))
        return b"".join(line + b"\n" for line in lines)


def _name(defline: Defline) -> bytes:
    return encode_text(best_id(defline.ids).label)
