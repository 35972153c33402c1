"""FASTA, FASTQ, GenBank and EMBL files as records of a header and letter codes."""

import io
import re
from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import chain, islice
from typing import IO, Any

from cyblast.api.errors import SequenceError, Warn
from cyblast.api.inputs import limits
from cyblast.api.inputs.deflines import decode_text
from cyblast.api.inputs.fasta_scan import (
    INVALID,
    are_ordinary,
    encode_letters,
    is_suspect,
    last_header,
    scan_reads,
    scan_sections,
)
from cyblast.api.inputs.molecules import PROTEIN_REFUSAL, Molecule, looks_like_protein
from cyblast.api.inputs.textfile import Path, TextError, file_name, read_blocks, read_lines
from cyblast.core.tuples import NamedTuple

Runs = list[tuple[int, int]]
_Section = tuple[int, bytes | None, bytes, Runs | None]

_BLANKS = b" \t\v\f\r\n"
_GAPS = b"-."
_DIGITS = b"0123456789"
_LETTERS = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz*"
_COMMENT_MARKS = (b";", b"#", b"!")
_MOST_REPEATS = 10  # of one warning in one file
_MOST_POSITIONS = 20  # in one warning
_PLAUSIBILITY_SPAN = 70
_READ_LINES = 4  # in a usual FASTQ record

_GAPS_AS_BLANKS = bytes.maketrans(_GAPS, b" " * len(_GAPS))

# Plain files need none of these, so they are compiled only when they are used.
_GAP_LINE = rb">\?(?:unk)?(\d{1,30})"
_NUMBERING = rb"(?<!\S)\d+(?!\S)"
_UNICODE_BLANKS = rb"\xc2\xa0|\xe2\x80[\x80-\x8b\xaf]|\xe3\x80\x80|\x1a$"  # and DOS's end-of-file mark


class Record(NamedTuple):
    line: int  # where it starts, from 1
    header: bytes | None  # the text after ">"; None for residues before the first header
    codes: bytes
    lower_case: Runs


_as_record = partial(tuple.__new__, Record)


class FastaReader:
    """One pass over the records of a file. Whatever it drops from a sequence, it warns of."""

    def __init__(self, source: Path | IO[Any], molecule: Molecule, warn: Warn) -> None:
        self.name = file_name(source)
        self._blocks = read_blocks(source, has_sequences=True)
        self._molecule = molecule
        self._warn = warn
        self._repeats: dict[str, int] = {}

    def __iter__(self) -> Iterator[Record]:
        try:
            records = self._records()
            for first in islice(records, 1):
                yield first
                if first.header is None and (second := next(records, None)):
                    self.warn(first.line, "Text before the first header was read as a sequence")
                    yield second
            yield from records
        except TextError as error:
            raise SequenceError(str(error)) from None

    def error(self, line: int, cause: str) -> SequenceError:
        return SequenceError(f"{self.name}, line {line}: {cause}")

    def warn(self, line: int, message: str, detail: str = "", *, limit: int = _MOST_REPEATS) -> None:
        """Warn, unless the same message has already been given `limit` times."""
        self._repeats[message] = count = self._repeats.get(message, 0) + 1
        if count <= limit:
            ending = " (further cases are not reported)" if count == limit else ""
            self._warn(f"{self.name}, line {line}: {message}{detail}{ending}")

    def _records(self) -> Iterator[Record]:
        """Choose the format by the first text."""
        line = 1
        while (start := next(self._blocks, b"")).isspace():
            line += start.count(b"\n")
        text, blocks = start.lstrip(), chain([start], self._blocks)
        if text.startswith(b">") and text[3:4] != b";":  # which would be PIR
            return self._fasta_records(line, blocks)
        from cyblast.api.inputs.formats import is_flat_file, reason_to_refuse

        if is_flat_file(text):
            return self._flat_records(line, blocks)
        if reason := reason_to_refuse(text):
            raise self.error(line + start.count(b"\n", 0, len(start) - len(text)), reason)
        return self._fastq_records(line, blocks) if text.startswith(b"@") else self._fasta_records(line, blocks)

    def _sections(self, line: int, blocks: Iterator[bytes]) -> Iterator[list[_Section]]:
        """Scan the text in pieces that end just before a header. A piece is let go before its sections are used."""
        pending, translation = bytearray(), self._molecule.codes
        for block in blocks:
            cut = last_header(block)
            if cut < 0:
                if len(pending) + len(block) > limits.LONGEST_RECORD:
                    raise self.error(line, limits.RECORD_REFUSAL)
                pending += block
                continue
            pending += memoryview(block)[:cut]
            sections, line = scan_sections(pending, line, translation)
            pending = bytearray(memoryview(block)[cut:])
            yield sections
            del sections
        sections, line = scan_sections(pending, line, translation)
        del pending
        yield sections

    def _fasta_records(self, first: int, blocks: Iterator[bytes]) -> Iterator[Record]:
        return chain.from_iterable(map(self._records_of, self._sections(first, blocks)))

    def _records_of(self, sections: Sequence[_Section]) -> Iterator[Record]:
        """Reads are many, so ordinary sections pass without a call for each."""
        if are_ordinary(sections, limits.LONGEST_SEQUENCE, self._molecule.suspect_letters, self._molecule.suspect_run):
            return map(_as_record, sections)
        return self._checked_records(sections)

    def _checked_records(self, sections: Sequence[_Section]) -> Iterator[Record]:
        for line, header, content, lower_case in sections:
            if lower_case is None:
                yield from self._irregular_records(line, header, content)
            else:
                yield self._record(line, header, content, lower_case)

    def _irregular_records(self, start: int, header: bytes | None, body: bytes) -> Iterator[Record]:
        """The slow way, line by line, through a section that holds more than letters. It may hide further headers."""
        residues = bytearray()
        for line, text in enumerate(io.BytesIO(body), start + (header is not None)):
            if text.lstrip().startswith(_COMMENT_MARKS):
                continue
            data, next_header = self._split_line(line, text.removesuffix(b"\n"))
            if letters := self._letters(line, data, is_first=not residues):
                if header is None and not residues:
                    start = line
                if len(residues) + len(letters) > limits.LONGEST_SEQUENCE:  # a few gap lines could fill any memory
                    raise self.error(start, limits.SEQUENCE_REFUSAL)
                residues += letters
            if next_header is not None:
                if header is not None or residues:
                    yield self._assemble(start, header, residues)
                start, header, residues = line, next_header, bytearray()
        if header is not None or residues:
            yield self._assemble(start, header, residues)

    def _split_line(self, line: int, text: bytes) -> tuple[bytes, bytes | None]:
        """The data on a line, and the header that follows it there, if any."""
        if b">?" in text and (gap := re.fullmatch(_GAP_LINE, text.strip())):
            if int(gap[1]) > limits.LONGEST_GAP:
                raise self.error(line, f"a gap of {int(gap[1])} letters is above the limit of {limits.LONGEST_GAP:,}")
            return self._molecule.unknown * int(gap[1]), None
        data, mark, header = text.partition(b">")
        if not mark or b";" in data:
            return data.partition(b";")[0], None
        if data.strip():
            self.warn(line, "A '>' within the line was read as the start of a new record")
        return data, header.removeprefix(b"?_")

    def _letters(self, line: int, data: bytes, *, is_first: bool) -> bytes:
        """The residues in a line of data."""
        codes = self._molecule.codes
        if encode_letters(data, codes):
            return data.translate(None, _BLANKS)
        data = data.strip()
        for ignored in (_UNICODE_BLANKS, _NUMBERING):
            data = re.sub(ignored, lambda match: b" " * len(match[0]), data)
        if is_first:
            self._check_first_line(line, data)
        if INVALID in _gaps_in(data).translate(codes):
            self.warn(line, "Ignoring the gap characters '-' and '.'", limit=1)
        if INVALID in (marks := data.translate(_GAPS_AS_BLANKS).translate(codes)):
            self.warn(line, "Ignoring invalid residues at position(s) ", _positions(marks))
        return data.translate(None, _without_codes(codes))

    def _check_first_line(self, line: int, data: bytes) -> None:
        shown = decode_text(data.lstrip()[:30].rstrip())
        if not _is_plausible(data):
            raise self.error(
                line, f"{shown!r} doesn't look like plausible data, but is not marked as a header with '>'"
            )
        if self._molecule.alphabet.is_nucleotide and looks_like_protein(data):
            raise self.error(line, f"{shown!r} {PROTEIN_REFUSAL}")

    def _assemble(self, line: int, header: bytes | None, letters: bytes | bytearray) -> Record:
        encoded = encode_letters(letters, self._molecule.codes)
        assert encoded is not None
        return self._record(line, header, *encoded)

    def _record(self, line: int, header: bytes | None, codes: bytes, lower_case: Runs) -> Record:
        if len(codes) > limits.LONGEST_SEQUENCE:
            raise self.error(line, limits.SEQUENCE_REFUSAL)
        run = self._molecule.suspect_run
        if header and is_suspect(header, self._molecule.suspect_letters, run):
            self.warn(
                line,
                f"Title ends with at least {run} valid {self._molecule.residue_name} characters. "
                "Was the sequence accidentally put in the title line?",
            )
        return Record(line, header, codes, lower_case)

    def _flat_records(self, first: int, blocks: Iterator[bytes]) -> Iterator[Record]:
        from cyblast.api.inputs.flat_files import FlatFileError, flat_entries

        try:
            for entry in flat_entries(blocks, first):
                codes = self._flat_codes(entry.sequence_line, entry.sequence.upper())  # lower case is no mask here
                counts = f"{len(codes)} letters, but declares {entry.length}"
                if not entry.is_closed and len(codes) != entry.length:
                    raise self.error(entry.line, f"the file is truncated: the entry lacks its '//' and has {counts}")
                if entry.length not in (None, len(codes)):
                    self.warn(entry.line, "The entry has ", counts)
                yield self._record(entry.line, entry.header, codes, [])
        except FlatFileError as error:
            raise self.error(error.line, str(error)) from None

    def _flat_codes(self, start: int, sequence: bytes) -> bytes:
        if encoded := encode_letters(sequence.translate(None, _DIGITS), self._molecule.codes):
            return encoded[0]
        lines = enumerate(sequence.splitlines(), start)
        letters = b"".join(self._letters(line, data, is_first=line == start) for line, data in lines)
        return self._assemble(start, None, letters).codes

    def _fastq_records(self, line: int, blocks: Iterator[bytes]) -> Iterator[Record]:
        rest = b""
        for block in blocks:
            reads, rest, line = scan_reads(rest + block, line, self._molecule.codes)
            yield from self._records_of(reads)
            if rest.count(b"\n") >= _READ_LINES:
                break
        yield from self._irregular_reads(line, chain([rest], blocks))

    def _irregular_reads(self, first: int, blocks: Iterator[bytes]) -> Iterator[Record]:
        """The slow way, from the first FASTQ record that is wrapped, damaged or holds more than letters."""
        lines = ((line, text.strip()) for line, text in enumerate(read_lines(blocks), first) if text.strip())
        for start, header in lines:
            if not header.startswith(b"@"):
                raise self.error(start, "a FASTQ record must begin with '@'")
            letters, unscored = bytearray(), 0
            for line, text in lines:
                if text.startswith(b"+"):
                    break
                letters += self._letters(line, text, is_first=not unscored)
                if (unscored := unscored + len(text)) > limits.LONGEST_SEQUENCE:
                    raise self.error(start, limits.SEQUENCE_REFUSAL)
            else:
                raise self.error(start, "the FASTQ record has no '+' line")
            # Qualities may begin with '@' and span lines, so only their number tells where they end.
            while unscored > 0 and (qualities := next(lines, None)):
                unscored -= len(qualities[1])
            if unscored:
                raise self.error(start, "the FASTQ record does not have one quality for each letter")
            yield self._assemble(start, header[1:], letters)


def _is_plausible(data: bytes) -> bool:
    """BLAST+'s test of a record's first line, except that gaps and numbers alone never fail it."""
    start = data[:_PLAUSIBILITY_SPAN]
    telling = start.translate(None, _BLANKS + _GAPS + _DIGITS)
    bad = len(telling.translate(None, _LETTERS))
    good = len(telling) - bad
    return bad < max(1, good // 3) or (len(start) <= 3 and bad <= good)


def _gaps_in(data: bytes) -> bytes:
    return bytes(filter(data.__contains__, _GAPS))


@cache
def _without_codes(translation: bytes) -> bytes:
    return _BLANKS + bytes(byte for byte in range(256) if translation[byte] == INVALID)


def _positions(marks: bytes) -> str:
    """Where a translated line is INVALID, counted from 1: "1-2, 25"."""
    spans = [run.span() for run in islice(re.finditer(b"%c+" % INVALID, marks), _MOST_POSITIONS + 1)]
    shown = [f"{start + 1}-{stop}" if stop > start + 1 else str(stop) for start, stop in spans]
    shown[_MOST_POSITIONS:] = ["..."] * (len(spans) > _MOST_POSITIONS)
    return ", ".join(shown)
