"""The entries of a database as FASTA, or as lines of chosen fields."""

import zlib
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, cached_property
from itertools import chain
from operator import itemgetter
from typing import NamedTuple

from cyblast.api.db.taxonomy import Taxonomy, open_taxonomy
from cyblast.api.db.volume_set import VolumeSet
from cyblast.api.errors import OptionError
from cyblast.api.extraction.lines import wrap
from cyblast.api.extraction.requests import Cut, Request, stored_algorithm
from cyblast.api.extraction.templates import parse_template
from cyblast.api.inputs.deflines import Defline, encode_text, short_id, tidy_title
from cyblast.api.inputs.fasta import Runs
from cyblast.api.inputs.seqids import best_id

NOT_AVAILABLE = "N/A"

_Field = Callable[[Request, Defline], object]

_WHOLE = Cut()
_NO_HEADER = (Defline((), ""),)
_PIECE_SIZE = 1 << 16
_COMPLEMENTS = bytes.maketrans(b"ACGTRYMKBDHVacgtrymkbdhv", b"TGCAYRKMVHDBtgcayrkmvhdb")
_UNNAMED_TAXA = ("-", "unclassified")


class Layout(NamedTuple):
    outfmt: str = "%f"
    line_length: int = 80
    ctrl_a: bool = False
    long_seqids: bool = False


def _all_ids(defline: Defline) -> str:
    return "|".join(seqid.long_form for seqid in defline.ids)


def _leaf_taxids(defline: Defline) -> Sequence[int]:
    return sorted(set(defline.leaf_taxids)) or defline.taxids


def _hash(letters: bytes) -> int:
    """BLAST+ has byte 255 in place of a stop or a gap."""
    return zlib.crc32(letters.replace(b"*", b"\xff").replace(b"-", b"\xff")) ^ 0xFFFFFFFF


def _lowered(letters: bytes, first: int, masks: Runs) -> bytes:
    """The letters from position `first` on, in lower case under masks that are ascending and disjoint."""
    masked = bytearray(letters)
    inside = bisect_right(masks, first, key=itemgetter(1)), bisect_left(masks, first + len(letters), key=itemgetter(0))
    for start, stop in masks[slice(*inside)]:
        stretch = slice(max(start - first, 0), stop - first)
        masked[stretch] = masked[stretch].lower()
    return bytes(masked)


class EntryWriter:
    """Raises OptionError for a layout that it cannot write."""

    def __init__(self, volumes: VolumeSet, layout: Layout) -> None:
        self._volumes, self._source, self._layout = volumes, volumes.source, layout
        alphabet = volumes.molecule.alphabet
        self._is_nucleotide, self._characters = alphabet.is_nucleotide, alphabet.letters.encode().ljust(256)
        self._mask_reader = cache(volumes.mask_reader)
        of_headers, of_sequences = self._header_fields(), self._sequence_fields()
        self._line, fields = parse_template(layout.outfmt, {*of_headers, *of_sequences, "f", "m"})
        self._is_fasta, self._needs_headers = "f" in fields, not of_headers.keys().isdisjoint(fields)
        known = of_headers | of_sequences
        self._fields = [] if self._is_fasta else [known.get(field) or self._mask_field(field) for field in fields]

    def pieces(self, requests: Iterable[Request]) -> Iterator[bytes]:
        buffer = bytearray()
        for text in chain.from_iterable(map(self._fasta, requests)) if self._is_fasta else self._lines(requests):
            buffer += text
            if len(buffer) >= _PIECE_SIZE:
                yield bytes(buffer)
                buffer.clear()
        self._volumes.require_unchanged()
        yield bytes(buffer)

    def _header_fields(self) -> dict[str, _Field]:
        return {
            "a": lambda _, defline: short_id(defline),
            "i": lambda _, defline: best_id(defline.ids).long_form,
            "g": lambda _, defline: defline.gi or NOT_AVAILABLE,
            "t": lambda _, defline: defline.title,
            "e": lambda _, defline: defline.memberships,
            "P": lambda _, defline: defline.ipg or -1,
            "T": lambda _, defline: defline.taxids[0],
            "X": lambda _, defline: ";".join(map(str, _leaf_taxids(defline))),
            "S": lambda _, defline: self._names(defline.taxids[:1], "scientific"),
            "L": lambda _, defline: self._names(defline.taxids[:1], "common"),
            "B": lambda _, defline: self._names(defline.taxids[:1], "blast_name"),
            "K": lambda _, defline: self._names(defline.taxids[:1], "kingdom"),
            "N": lambda _, defline: self._names(_leaf_taxids(defline), "scientific"),
            "C": lambda _, defline: self._names(_leaf_taxids(defline), "common"),
        }

    def _sequence_fields(self) -> dict[str, _Field]:
        return {
            "o": lambda request, _: request.oid,
            "l": lambda request, _: self._source.length(request.oid),
            "s": lambda request, _: self._letters(request.oid, request.cut).decode(),
            "h": lambda request, _: f"0X{_hash(self._letters(request.oid, _WHOLE)):X}",
        }

    def _lines(self, requests: Iterable[Request]) -> Iterator[bytes]:
        """One for each header, if any field is of headers."""
        fill, fields = self._line.format, self._fields
        for request in requests:
            for defline in self._deflines(request) if self._needs_headers else _NO_HEADER:
                yield encode_text(fill(*[field(request, defline) for field in fields]))

    def _fasta(self, request: Request) -> Iterator[bytes]:
        yield encode_text(f">{self._header(self._deflines(request), self._location(request))}\n")
        width = self._layout.line_length
        for letters in self._blocks(request.oid, request.cut, width * (_PIECE_SIZE // width + 1)):
            yield wrap(letters, width)

    def _header(self, deflines: Sequence[Defline], location: str) -> str:
        first, *others = deflines
        if not (others or location or self._layout.long_seqids):  # the usual case, quickly
            return f"{short_id(first)} {first.title}" if first.is_parsed else first.title
        name = _all_ids if self._layout.long_seqids else short_id
        separator = "\1" if self._layout.ctrl_a else " >"
        later_name = _all_ids if others and best_id(first.ids).tag == "lcl" else name  # as in BLAST+
        text = separator.join([first.title, *(f"{later_name(defline)} {defline.title}" for defline in others)])
        if self._layout.long_seqids:
            return " ".join(filter(None, (name(first) + location, tidy_title(text))))
        start = (name(first) if first.is_parsed else "") + location
        return f"{start} {text}" if start else text

    def _deflines(self, request: Request) -> Sequence[Defline]:
        deflines = self._volumes.deflines(request.oid)
        return request.narrowing(deflines) if request.narrowing else deflines

    def _part(self, oid: int, cut: Cut) -> tuple[int, int] | None:
        """As in BLAST+, a range that starts past the end is ignored."""
        if cut.start is None or cut.start >= (length := self._source.length(oid)):
            return None
        return cut.start, min(cut.stop or length, length)

    def _location(self, request: Request) -> str:
        if not (part := self._part(request.oid, request.cut)):
            return ""
        first, last = part[0] + 1, part[1]
        return f":c{last}-{first}" if request.cut.is_minus and self._is_nucleotide else f":{first}-{last}"

    def _letters(self, oid: int, cut: Cut) -> bytes:
        if cut == _WHOLE:
            return self._source[oid].translate(self._characters)
        return b"".join(self._blocks(oid, cut, _PIECE_SIZE))

    def _blocks(self, oid: int, cut: Cut, size: int) -> Iterator[bytes]:
        """The letters in blocks of this size, so that a chromosome stays in the cache and needs little memory."""
        start, stop = self._part(oid, cut) or (0, self._source.length(oid))
        is_minus = cut.is_minus and self._is_nucleotide
        masks = self._mask_reader(cut.mask, merged=True)(oid) if cut.mask else []
        for done in range(0, stop - start, size):
            length = min(size, stop - start - done)
            first = stop - done - length if is_minus else start + done
            letters = self._source.part(oid, first, first + length).translate(self._characters)
            if masks:
                letters = _lowered(letters, first, masks)
            yield letters.translate(_COMPLEMENTS)[::-1] if is_minus else letters

    def _mask_field(self, field: str) -> _Field:
        if field == "m":
            raise OptionError("The option '-outfmt %m' is not followed by a masking algo ID.")
        masks = self._mask_reader(stored_algorithm(field[1:], self._volumes.mask_algorithms()), merged=False)
        return lambda request, _: "".join(f"{start}-{stop};" for start, stop in masks(request.oid)) or "none"

    def _names(self, taxids: Sequence[int], kind: str) -> str:
        found = (self._taxonomy and self._taxonomy.names(taxid) for taxid in taxids)
        names = (getattr(names, kind) if names else NOT_AVAILABLE for names in found)
        return ";".join(NOT_AVAILABLE if name in _UNNAMED_TAXA else name for name in names)

    @cached_property
    def _taxonomy(self) -> Taxonomy | None:
        return open_taxonomy()
