"""Reading the masks that dustmasker, segmasker, windowmasker and convert2blastmask write, as text or binary ASN.1.

Such a file is a single Blast-db-mask-info, which for a genome has millions of intervals. So it is never parsed whole:
it is cut at each interval, and only its head and each new id go to the general readers.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, groupby
from typing import NamedTuple

from cyblast.api.asn1 import ber, text
from cyblast.api.asn1.ids import read_seqid
from cyblast.api.asn1.text import Asn1Error, Node
from cyblast.api.db.masks import PROGRAMS
from cyblast.api.db.writer.entries import Entry
from cyblast.api.db.writer.masks import describe
from cyblast.api.db.writer.table import IdTable
from cyblast.api.errors import OptionError, SequenceError
from cyblast.api.inputs.deflines import decode_text
from cyblast.api.inputs.fasta import Runs
from cyblast.api.inputs.seqids import SeqId
from cyblast.api.inputs.textfile import Path, TextError, file_name, read_blocks

_TYPE = "Blast-db-mask-info"
_SCHEMA = {_TYPE: "algo-id algo-program algo-options"}
_BLOCK_SIZE = 1 << 17
_LONGEST_PIECE = 1 << 16  # between two intervals; real ones have about a hundred bytes
_INTEGER = rb"\x02(\x01.|\x02..|\x03...|\x04....)\0\0"


class _Encoding(NamedTuple):
    interval: re.Pattern[bytes]  # up to its id; the groups are its first and last position
    number: Callable[[bytes], int]
    masks: re.Pattern[bytes]  # where the head ends
    closing: bytes  # would make a whole value of the head
    end: re.Pattern[bytes]
    first_value: Callable[[bytes, str], Node]


_TEXT = _Encoding(
    re.compile(rb"from\s+(\d{1,10})\s*,\s*to\s+(\d{1,10})\s*,\s*(?:strand\s+[\w-]+\s*,\s*)?id\s"),
    int,
    re.compile(rb",\s*masks\s*\{"),
    b"}",
    re.compile(rb"more\s+FALSE[\s}]+$"),
    lambda data, kind: next(text.parse(decode_text(data if kind == _TYPE else b"Seq-id ::= " + data), expected=kind)),
)
_BINARY = _Encoding(
    re.compile(rb"\x30\x80\xa0\x80%b\xa1\x80%b(?:\xa2\x80\x0a\x01.\0\0)?\xa3\x80" % (_INTEGER, _INTEGER), re.DOTALL),
    lambda field: int.from_bytes(field[1:], "big"),
    re.compile(rb"\xa3\x80\x30\x80"),
    b"\0\0",
    re.compile(rb"\xa1\x80\x01\x01\0(\0\0){2,4}\Z"),
    lambda data, kind: next(ber.decode(data, kind, _SCHEMA)),
)


class MaskFile(IdTable):
    """The masks of one algorithm. Raises OptionError if the file is not one of masks."""

    def __init__(self, path: Path, mask_id: str = "", description: str = "") -> None:
        self.name, self.has_masks = file_name(path), False
        try:
            with open(path, "rb") as stream:
                encoding = _BINARY if stream.peek(2).startswith(b"\x30\x80") else _TEXT
                blocks = iter(lambda: stream.read(_BLOCK_SIZE), b"") if encoding is _BINARY else read_blocks(stream)
                pieces = _pieces(blocks, encoding)
                program, options = _algorithm(next(pieces)[2], encoding)
                super().__init__(self._runs_by_id(pieces, encoding))
        except (Asn1Error, TextError) as error:
            cause = str(error).rpartition(": ")[2]  # positions within a piece would mislead
            raise OptionError(
                f"{self.name} cannot be read as masks in the format maskinfo_asn1_bin or maskinfo_asn1_text: {cause}"
            ) from None
        is_known = program in PROGRAMS.values() and program != PROGRAMS["other"]
        self.algorithm = describe(program, options, mask_id or ("" if is_known else self.name), description)

    def apply(self, entry: Entry, number: int) -> Entry:
        """Add the masks of an entry. Where ids are not parsed, masking programs number the sequences from 1."""
        labels = [_label(seqid) for defline in entry.deflines for seqid in defline.ids]
        runs = list(chain.from_iterable(self.find(labels or [entry.ordinal_id or str(number)])))
        if not runs:
            return entry
        for start, stop in runs:
            if not start < stop <= len(entry.codes):
                raise SequenceError(
                    f"Masked data offsets out of bounds: {self.name} masks {start + 1}-{stop} of sequence "
                    f"{labels[0] if labels else number}, which has {len(entry.codes)} letters"
                )
        if self.algorithm in entry.masks:
            runs = sorted({*runs, *entry.masks[self.algorithm]})
        return entry._replace(masks={**entry.masks, self.algorithm: runs})

    def _runs_by_id(
        self, pieces: Iterable[tuple[bytes, bytes, bytes]], encoding: _Encoding
    ) -> Iterator[tuple[str, Runs]]:
        for rest, intervals in groupby(pieces, key=lambda piece: piece[2]):
            self.has_masks = True
            runs = [(encoding.number(first), encoding.number(last) + 1) for first, last, _ in intervals]
            yield _label(read_seqid(encoding.first_value(rest, "Seq-id").choice())), runs


def _pieces(blocks: Iterable[bytes], encoding: _Encoding) -> Iterator[tuple[bytes, bytes, bytes]]:
    """The two positions of each interval, and all that follows up to the next. The head comes first, without any."""
    parts = [b"", b"", b""]
    for block in blocks:
        parts[-1:] = encoding.interval.split(parts[-1] + block)
        yield from zip(parts[:-3:3], parts[1:-3:3], parts[2:-3:3], strict=True)
        del parts[:-3]
        if len(parts[-1]) > _LONGEST_PIECE:
            raise Asn1Error("it has no intervals where they are expected")
    yield parts[0], parts[1], parts[2]
    if not encoding.end.search(parts[2]):
        raise Asn1Error("it ends too early; the file is truncated or damaged")


def _algorithm(head: bytes, encoding: _Encoding) -> tuple[int, str]:
    masks = encoding.masks.search(head)
    if not masks:
        raise Asn1Error(f"it holds no {_TYPE}")
    info = encoding.first_value(head[: masks.start()] + encoding.closing, _TYPE)
    try:
        program = info["algo-program"].integer()
    except Asn1Error:
        program = PROGRAMS.get(info["algo-program"].word(), PROGRAMS["other"])
    return program, info["algo-options"].text()


def _label(seqid: SeqId) -> str:
    """A GI must not be taken for the number of a sequence."""
    return seqid.long_form if seqid.tag == "gi" else seqid.label
