"""Queries and subjects from files, SeqRecords, Seqs and strings."""

import os
import sys
from collections.abc import Iterable, Iterator
from itertools import count
from typing import IO, TYPE_CHECKING, Any, Literal, TypeAlias, cast

from cyblast.api.errors import SequenceError
from cyblast.api.errors import Warn as Warn
from cyblast.api.inputs import limits
from cyblast.api.inputs.deflines import Defline, decode_text, encode_text, first_word, record_header, split_header
from cyblast.api.inputs.fasta import FastaReader, Record, Runs
from cyblast.api.inputs.fasta_scan import encode_letters, title_of
from cyblast.api.inputs.molecules import (
    NUCLEOTIDE_WARNING,
    PROTEIN,
    PROTEIN_REFUSAL,
    Molecule,
    looks_like_nucleotides,
    looks_like_protein,
)
from cyblast.api.inputs.seqids import best_id, simple_id
from cyblast.api.inputs.textfile import Path

if TYPE_CHECKING:
    from Bio.Seq import MutableSeq, Seq
    from Bio.SeqRecord import SeqRecord

Role = Literal["Query", "Subject"]
SequenceObject: TypeAlias = "SeqRecord | Seq | MutableSeq | str"
SequenceSource: TypeAlias = "Path | IO[Any] | SequenceObject | Iterable[SequenceObject]"

_LONGEST_NAME = 35
_CUT_NAME = 25

# Making a Defline costs more than reading the letters, so a header is kept as bytes for as long as possible.
Header = Defline | bytes
Entry = tuple[Header, bytes, Runs]  # header, codes, lower case


def clip(codes: bytes, masks: Runs, location: tuple[int, int] | None) -> tuple[bytes, Runs]:
    """The codes within a 0-based, half-open location, and their masks counted from its start."""
    if location is None:
        return codes, masks
    offset, end = location
    codes = codes[offset:end]
    shifted = ((max(start - offset, 0), min(stop - offset, len(codes))) for start, stop in masks)
    return codes, [(start, stop) for start, stop in shifted if start < stop]


def read_entries(
    source: SequenceSource, *, role: Role, parse_deflines: bool, warn: Warn, molecule: Molecule = PROTEIN
) -> Iterator[Entry]:
    """The sequences of a source, read as they are needed.

    The source is a path ("-" is standard input), an open file, a SeqRecord, a Seq, or an iterable of SeqRecords,
    Seqs and strings of letters. A file that cannot be opened raises OSError at once; bad content raises
    SequenceError when it is reached.
    """
    entries: Iterator[Entry]
    if isinstance(source, str | os.PathLike) or hasattr(source, "read"):
        reader = FastaReader(cast("Path | IO[Any]", source), molecule, warn)
        entries = _parsed_entries(reader, role, molecule) if parse_deflines else _unparsed_entries(reader)
    else:
        objects = [source] if _is_record(source) or _is_seq(source) else source
        if isinstance(objects, bytes | bytearray) or not isinstance(objects, Iterable):
            raise TypeError(f"sequences cannot be read from an object of type {type(source).__name__}")
        entries = (_from_object(item, role, number, molecule, warn) for number, item in enumerate(objects, 1))
    return _checked_for_nucleotides(entries, role, warn) if molecule is PROTEIN else entries


def defline_of(header: Header, role: Role, number: int, molecule: Molecule) -> Defline:
    if isinstance(header, Defline):
        return header
    title = title_of(header)
    return _unparsed(role, number, title, first_word(title), molecule)


def made_up_label(role: Role, number: int) -> str:
    return f"{role}_{number}"


def full_name(defline: Defline) -> str:
    """The id and title, as in "Query_1 title". Warnings prefer a GI, and show no version."""
    return f"{defline.gi or best_id(defline.ids).accession} {defline.title}".rstrip(" ")


def short_name(defline: Defline) -> str:
    name = full_name(defline)
    return name if len(name) <= _LONGEST_NAME else f"{name[:_CUT_NAME]}.. "


def _checked_for_nucleotides(entries: Iterator[Entry], role: Role, warn: Warn) -> Iterator[Entry]:
    has_warned = False
    for number, entry in enumerate(entries, 1):
        if not has_warned and looks_like_nucleotides(entry[1]):
            warn(f"{short_name(defline_of(entry[0], role, number, PROTEIN))}: {NUCLEOTIDE_WARNING}")
            has_warned = True
        yield entry


def _unparsed_entries(reader: FastaReader) -> Iterator[Entry]:
    return ((header or b"", codes, lower_case) for _, header, codes, lower_case in reader)


def _parsed_entries(reader: FastaReader, role: Role, molecule: Molecule) -> Iterator[Entry]:
    nameless = count(1)  # BLAST+ numbers only the records that need an id made up
    for record in reader:
        defline = _parsed(reader, record) or defline_of(b"", role, next(nameless), molecule)
        yield defline, record.codes, record.lower_case


def _unparsed(role: Role, number: int, title: str, word: str, molecule: Molecule) -> Defline:
    made_up = simple_id("lcl", made_up_label(role, number))
    return Defline((made_up,), title, word or (role == "Subject" and molecule.untitled) or made_up.label)


def _parsed(reader: FastaReader, record: Record) -> Defline | None:
    """The ids and title of a header, or None if it is blank."""
    from cyblast.api.inputs.seqid_parser import parse_ids

    if record.header is None:
        raise reader.error(record.line, "Input doesn't start with a defline or comment, so it has no id to parse")
    ids_text, rest = split_header(record.header)
    if not (word := decode_text(ids_text)):
        return None
    if "," in word and "|" not in word:
        reader.warn(record.line, "Each comma in a sequence id was replaced by '_': ", word)
        word = word.replace(",", "_")
    try:
        ids = parse_ids(word)
    except ValueError as error:
        raise reader.error(record.line, str(error)) from None
    return Defline(ids, title_of(rest))


def _from_object(item: Any, role: Role, number: int, molecule: Molecule, warn: Warn) -> Entry:
    if _is_record(item):
        defline, item = _record_defline(item, role, number, molecule), item.seq
    else:
        defline = defline_of(b"", role, number, molecule)
    letters = _letters(item, defline)
    if len(letters) > limits.LONGEST_SEQUENCE:
        raise SequenceError(f"{short_name(defline)}: {limits.SEQUENCE_REFUSAL}")
    if b"-" in letters:
        warn(f"{short_name(defline)}: Ignoring the gap character '-'")
    if encoded := _encode_without_gaps(letters, molecule):
        return defline, *encoded
    name = short_name(defline)
    if molecule is not PROTEIN and looks_like_protein(letters):
        raise SequenceError(f"{name}: This {PROTEIN_REFUSAL}")
    position, letter = next(
        (position, letter)
        for position, letter in enumerate(decode_text(letters), 1)
        if not _encode_without_gaps(encode_text(letter), molecule)
    )
    raise SequenceError(f"{name}: {letter!r} at position {position} is not a {molecule.name} letter")


def _encode_without_gaps(letters: bytes, molecule: Molecule) -> tuple[bytes, Runs] | None:
    return encode_letters(letters.replace(b"-", b""), molecule.codes)


def _record_defline(record: "SeqRecord", role: Role, number: int, molecule: Molecule) -> Defline:
    """It is reported under the record's own id."""
    name = str(record.id or "")
    title = record_header(name, record.description)
    return _unparsed(role, number, title_of(encode_text(title)), name, molecule)


def _letters(sequence: Any, defline: Defline) -> bytes:
    if isinstance(sequence, str):
        return encode_text(sequence)
    if sequence is not None and not _is_seq(sequence):
        raise TypeError(f"{short_name(defline)} is of type {type(sequence).__name__}, not a SeqRecord, a Seq or a str")
    if sequence is None or not sequence.defined:
        raise SequenceError(f"{short_name(defline)}: The letters of the sequence are not defined")
    return bytes(sequence)


# Biopython is slow to import, and its objects can exist only if the caller has imported it.
def _is_record(item: object) -> bool:
    module = sys.modules.get("Bio.SeqRecord")
    return module is not None and isinstance(item, module.SeqRecord)


def _is_seq(item: object) -> bool:
    module = sys.modules.get("Bio.Seq")
    return module is not None and isinstance(item, module.Seq | module.MutableSeq)
