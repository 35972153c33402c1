"""Format 17: SAM, for blastn. The query is the reference unless "SR" is given, and "SQ" adds the read's letters."""

from collections.abc import Iterator
from functools import lru_cache
from tempfile import SpooledTemporaryFile, gettempdir

from cyblast.api.asn1.values import visible
from cyblast.api.batch_result import BatchResult
from cyblast.api.errors import OptionError, Warn
from cyblast.api.inputs.deflines import encode_text
from cyblast.api.inputs.seqids import best_id
from cyblast.api.reports.report import PIECE_SIZE, REMEMBERED_SUBJECTS, Report, ReportOptions, SearchInfo
from cyblast.api.reports.sam_records import SamRecords

MOST_IN_MEMORY = 1 << 22  # bytes of records, or of references; more go to a temporary file


class _Spool:
    """Text that must wait. It is written in large pieces: frequent writes would keep the GIL from other threads."""

    def __init__(self) -> None:
        self.file = SpooledTemporaryFile(MOST_IN_MEMORY, buffering=PIECE_SIZE)  # noqa: SIM115

    def write(self, text: bytes) -> None:
        try:
            self.file.write(text)
        except OSError as error:
            raise OSError(error.errno, error.strerror, f"a temporary file in {gettempdir()}") from None

    def pieces(self) -> Iterator[bytes]:
        self.file.seek(0)
        return iter(lambda: self.file.read(PIECE_SIZE), b"")


class _Names:
    """A set in which names that differ only in their last three digits, as those of reads do, take a bit each."""

    def __init__(self) -> None:
        self._endings: dict[bytes, int] = {}  # by stem; the lowest bit stands for the stem alone

    def add(self, name: bytes) -> bool:
        """Returns whether it is new."""
        ending = name[-3:]
        stem, bit = (name[:-3], 2 << int(ending)) if len(ending) == 3 and ending.isdigit() else (name, 1)
        known = self._endings.get(stem, 0)
        self._endings[stem] = known | bit
        return not known & bit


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
        self._listed, self._references, self._waiting = _Names(), _Spool(), _Spool()

    def format(self, batch: BatchResult) -> Iterator[bytes]:
        for index, alignments in enumerate(batch.alignments):
            if alignments:
                name, length = encode_text(batch.queries.label(index)), batch.queries.lengths[index]
                if not self._query_is_read:
                    self._list_reference(name, length)
                self._records.add(alignments, name, length)
                self._waiting.write(self._records.take())
        return iter(())

    def end(self) -> Iterator[bytes]:
        with self._references.file, self._waiting.file:
            if self._references.file.tell():
                yield b"@HD\tVN:1.2\t%b\n" % (b"GO:query" if self._query_is_read else b"SO:coordinate\tGO:reference")
                yield from self._references.pieces()
                yield self._end_of_header()
                yield from self._waiting.pieces()

    def _list_reference(self, name: bytes, length: int) -> None:
        if self._listed.add(name):
            self._references.write(b"@SQ\tSN:%b\tLN:%d\n" % (name, length))

    def _describe(self, oid: int) -> tuple[bytes, int, int]:
        subjects = self.info.subjects
        name, length = encode_text(best_id(subjects.deflines(oid)[0].ids).label), subjects.full_length(oid)
        if self._query_is_read:
            self._list_reference(name, length)
        return name, subjects.offset(oid), length

    def _end_of_header(self) -> bytes:
        settings = self.info.settings
        command = visible("".join(f"{word} " for word in self.options.arguments))
        program = b"@PG\tID:0\tVN:%b+\tCL:%b\tPN:blastn\n" % (settings.options.release.name.encode(), command)
        return program + (b"@CO\t%b\n" % visible(settings.estimated) if settings.estimated else b"")
