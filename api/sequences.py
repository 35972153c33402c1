"""Queries and subjects from files, SeqRecords, Seqs and strings."""

import os
import re
import sys
from collections.abc import Iterable, Iterator
from itertools import count
from typing import IO, TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias, cast

from cyblast.api.deflines import UNNAMED, Defline, decode_text, encode_text, first_word
from cyblast.api.errors import SequenceError
from cyblast.api.errors import Warn as Warn
from cyblast.api.fasta import FastaReader, Record, Runs, encode_letters
from cyblast.api.molecules import PROTEIN, looks_like_nucleotides
from cyblast.api.seqid_parser import parse_ids
from cyblast.api.seqids import best_id, simple_id
from cyblast.api.textfile import Path

if TYPE_CHECKING:
    from Bio.Seq import MutableSeq, Seq
    from Bio.SeqRecord import SeqRecord

Role = Literal["Query", "Subject"]
SequenceObject: TypeAlias = "SeqRecord | Seq | MutableSeq | str"
SequenceSource: TypeAlias = "Path | IO[Any] | SequenceObject | Iterable[SequenceObject]"

_LONGEST_NAME = 35
_CUT_NAME = 25

_TITLE = re.compile(rb"\s*([^\0-\x1f]*)")
_ID = re.compile(rb"\s*([^\0- ]*)")


class InputSequence(NamedTuple):
    number: int  # from 1, empty records included
    defline: Defline
    codes: bytes
    lower_case: Runs  # 0-based, half-open

    @property
    def full_name(self) -> str:
        """The id and title, as in "Query_1 title"."""
        return f"{best_id(self.defline.ids).label} {self.defline.title}".rstrip(" ")

    @property
    def name(self) -> str:
        """The full name, shortened as in BLAST+'s warnings about queries."""
        name = self.full_name
        return name if len(name) <= _LONGEST_NAME else f"{name[:_CUT_NAME]}.. "

    def part(self, location: tuple[int, int] | None, lcase_masking: bool) -> tuple[bytes, Runs]:
        """The codes within a 0-based, half-open location, and their masks counted from its start."""
        offset, end = location or (0, None)
        codes, runs = self.codes[offset:end], self.lower_case if lcase_masking else []
        shifted = ((max(start - offset, 0), min(stop - offset, len(codes))) for start, stop in runs)
        return codes, [(start, stop) for start, stop in shifted if start < stop]


def read_sequences(source: SequenceSource, *, role: Role, parse_deflines: bool, warn: Warn) -> Iterator[InputSequence]:
    """The proteins of a source, read as they are needed.

    The source is a path ("-" is standard input), an open file, a SeqRecord, a Seq, or an iterable of SeqRecords,
    Seqs and strings of letters. A file that cannot be opened raises OSError at once; bad content raises
    SequenceError when it is reached.
    """
    if isinstance(source, str | os.PathLike) or hasattr(source, "read"):
        reader = FastaReader(cast("Path | IO[Any]", source), PROTEIN, warn)
        sequences = _parsed_records(reader, role) if parse_deflines else _unparsed_records(reader, role)
    else:
        objects = [source] if _is_record(source) or _is_seq(source) else source
        if isinstance(objects, bytes | bytearray) or not isinstance(objects, Iterable):
            raise TypeError(f"sequences cannot be read from an object of type {type(source).__name__}")
        sequences = (_from_object(item, role, number, warn) for number, item in enumerate(objects, 1))
    return _checked_for_nucleotides(sequences, warn)


def _checked_for_nucleotides(sequences: Iterator[InputSequence], warn: Warn) -> Iterator[InputSequence]:
    for sequence in sequences:
        if looks_like_nucleotides(sequence.codes):
            warn(f"{sequence.name}: This looks like a nucleotide sequence, but is searched as a protein")
            yield sequence
            break
        yield sequence
    yield from sequences


def _unparsed_records(reader: FastaReader, role: Role) -> Iterator[InputSequence]:
    for number, record in enumerate(reader, 1):
        title = _title(record.header or b"")
        yield InputSequence(number, _unparsed(role, number, title, first_word(title)), record.codes, record.lower_case)


def _parsed_records(reader: FastaReader, role: Role) -> Iterator[InputSequence]:
    nameless = count(1)  # BLAST+ numbers only the records that need an id made up
    for number, record in enumerate(reader, 1):
        defline = _parsed(reader, record) or _unparsed(role, next(nameless), "", "")
        yield InputSequence(number, defline, record.codes, record.lower_case)


def _unparsed(role: Role, number: int, title: str, word: str) -> Defline:
    made_up = simple_id("lcl", f"{role}_{number}")
    return Defline((made_up,), title, word or (made_up.label if role == "Query" else UNNAMED))


def _parsed(reader: FastaReader, record: Record) -> Defline | None:
    """The ids and title of a header, or None if it is blank."""
    if record.header is None:
        raise reader.error(record.line, "Input doesn't start with a defline or comment, so it has no id to parse")
    match = _ID.match(record.header)
    if not match or not (word := decode_text(match[1])):
        return None
    if "," in word and "|" not in word:
        reader.warn(record.line, "Each comma in a sequence id was replaced by '_': ", word)
        word = word.replace(",", "_")
    try:
        ids = parse_ids(word)
    except ValueError as error:
        raise reader.error(record.line, str(error)) from None
    return Defline(ids, _title(record.header[match.end() :]))


def _title(text: bytes) -> str:
    """BLAST+ ends a title at its first control character, a tab included."""
    match = _TITLE.match(text)
    return decode_text(match[1].rstrip(b" ")) if match else ""


def _from_object(item: Any, role: Role, number: int, warn: Warn) -> InputSequence:
    defline = _record_defline(item, role, number) if _is_record(item) else _unparsed(role, number, "", "")
    empty = InputSequence(number, defline, b"", [])
    letters = _letters(item.seq if _is_record(item) else item, empty.name)
    if b"-" in letters:
        warn(f"{empty.name}: Ignoring the gap character '-'")
    encoded = encode_letters(letters.translate(None, b"-\r"), PROTEIN)
    if encoded is None:
        text = decode_text(letters)
        position = next(
            at for at, letter in enumerate(text) if not encode_letters(encode_text(letter).strip(b"-\r"), PROTEIN)
        )
        raise SequenceError(f"{empty.name}: {text[position]!r} at position {position + 1} is not a protein letter")
    return InputSequence(number, defline, *encoded)


def _record_defline(record: "SeqRecord", role: Role, number: int) -> Defline:
    """The header that Biopython would write for the record, reported under the record's own id."""
    name = str(record.id or "")
    description = (
        "" if record.description == "<unknown description>" else " ".join((record.description or "").splitlines())
    )
    title = description if description.split()[:1] == [name] else f"{name} {description}"
    return _unparsed(role, number, _title(encode_text(title)), name)


def _letters(sequence: Any, name: str) -> bytes:
    if isinstance(sequence, str):
        return encode_text(sequence)
    if sequence is None or (_is_seq(sequence) and not sequence.defined):
        raise SequenceError(f"{name}: The letters of the sequence are not defined")
    if not _is_seq(sequence):
        raise TypeError(f"{name} is of type {type(sequence).__name__}, not a SeqRecord, a Seq or a str")
    return bytes(sequence)


# Biopython is slow to import, and its objects can exist only if the caller has imported it.
def _is_record(item: object) -> bool:
    module = sys.modules.get("Bio.SeqRecord")
    return module is not None and isinstance(item, module.SeqRecord)


def _is_seq(item: object) -> bool:
    module = sys.modules.get("Bio.Seq")
    return module is not None and isinstance(item, module.Seq | module.MutableSeq)
