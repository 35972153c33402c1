"""Reading the HSPs of Seq-align values, and giving them back their letters."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cyblast.api.archive.notes import Shift
from cyblast.api.asn1.ids import read_seqid
from cyblast.api.asn1.text import Node
from cyblast.api.inputs.molecules import COMPLEMENTS, Molecule
from cyblast.api.inputs.seqids import SeqId
from cyblast.core.letters.alphabet import PROTEIN_ALPHABET
from cyblast.core.letters.translate import GeneticCode

ABSENT = -1
CODON = 3
LARGEST_SCORE = 2**31 - 1
BASE_SKIPPED, BASE_REREAD = "\\", "/"

Span = tuple[int, int]  # 0-based and half-open, along the plus strand of a whole sequence


class Row(NamedTuple):
    seqid: SeqId
    strand: int
    spans: list[Span | None]  # by segment; None in a gap
    extent: Span


class StoredHsp(NamedTuple):
    query: Row
    subject: Row
    scores: dict[str, Node]
    node: Node

    def count(self, name: str, default: int | None = None) -> int:
        if name not in self.scores and default is not None:
            return default
        number = self._score(name).integer()
        if not 0 <= number <= LARGEST_SCORE:
            raise self.node.error(f"{name} cannot be {number}")
        return number

    def real(self, name: str) -> float:
        number = self._score(name).real()
        if not abs(number) < float("inf"):
            raise self.node.error(f"{name} cannot be {number}")
        return number

    def _score(self, name: str) -> Node:
        if name not in self.scores:
            raise self.node.error(f"this alignment has no {name}")
        return self.scores[name]


def read_hsps(alignments: Node) -> Iterator[StoredHsp]:
    for node in alignments:
        segments = node["segs"].choice()
        if segments.name == "denseg":
            yield _hsp(_dense_rows(segments, segments["lens"].integers()), node, "score")
        elif segments.name == "dendiag":
            yield from (_hsp(_dense_rows(each, [each["len"].integer()]), each, "scores") for each in segments)
        elif segments.name == "std" and "score" in node:
            yield _hsp(_standard_rows(segments, list(segments)), node, "score")
        elif segments.name == "std":
            yield from (_hsp(_standard_rows(each, [each]), each, "scores") for each in segments)
        else:
            raise segments.error(f"BLAST writes no alignments of the kind {segments.name}")


def _hsp(rows: list[Row], node: Node, member: str) -> StoredHsp:
    scores = {score["id"]["str"].text(): score["value"].choice() for score in node[member]}
    return StoredHsp(rows[0], rows[1], scores, node)


def _row(seqid: SeqId, strand: int, spans: list[Span | None], node: Node) -> Row:
    present = list(filter(None, spans))
    if not present or not all(0 <= start < stop for start, stop in present):
        raise node.error("the segments of this alignment are damaged")
    first, last = min(present)[0], max(stop for _, stop in present)
    if sum(stop - start - CODON for start, stop in present) > last - first:  # frame shifts may read some bases again
        raise node.error("the segments of this alignment overlap")
    return Row(seqid, strand, spans, (first, last))


def _ids(node: Node) -> list[SeqId]:
    ids = list(map(read_seqid, node["ids"]))
    if len(ids) != 2:
        raise node.error("an alignment must have two ids")
    return ids


def _dense_rows(node: Node, lengths: list[int]) -> list[Row]:
    """The query is made to run forward."""
    starts = node["starts"].integers()
    if len(starts) != 2 * len(lengths):
        raise node.error("an alignment must have two starts for each length")
    first_strands = [strand.word() for strand in list(node.get("strands") or ())[:2]]
    rows = []
    for side, seqid in enumerate(_ids(node)):
        pairs = zip(starts[side::2], lengths, strict=True)
        spans = [None if start == ABSENT else (start, start + length) for start, length in pairs]
        strand = -1 if side and first_strands.count("minus") == 1 else 1
        rows.append(_row(seqid, strand, spans[::-1] if first_strands[:1] == ["minus"] else spans, node))
    return rows


def _standard_rows(node: Node, segments: list[Node]) -> list[Row]:
    locations = [list(segment["loc"]) for segment in segments]
    if {len(pair) for pair in locations} != {2}:
        raise node.error("each segment of an alignment must have two locations")
    rows = []
    for seqid, side in zip(_ids(segments[0]), zip(*locations, strict=True), strict=True):
        spans = [None if each.name == "empty" else (each["from"].integer(), each["to"].integer() + 1) for each in side]
        is_minus = any("strand" in each and each["strand"].word() == "minus" for each in side)
        rows.append(_row(seqid, -1 if is_minus else 1, spans, node))
    return rows


class Speller:
    """Turns the codes of one side of a search into the letters of its rows."""

    def __init__(self, molecule: Molecule, genetic_code: str | None) -> None:
        self._alphabet = molecule.alphabet
        self._code = GeneticCode(genetic_code, names_pairs=True) if genetic_code else None
        self.is_translated = self._code is not None

    def segments(self, row: Row, codes: bytes) -> list[str]:
        """The letters of each; `codes` are those of the row's extent."""
        offset = row.extent[0]
        return [
            self._letters(codes[span[0] - offset : span[1] - offset], row.strand) if span else "" for span in row.spans
        ]

    def covers(self, row: Row, letters: str) -> bool:
        """Whether the letters and frame shifts of a row reach exactly from one end of its extent to the other."""
        start, stop = row.extent
        skipped, reread = letters.count(BASE_SKIPPED), letters.count(BASE_REREAD)
        count = len(letters) - letters.count("-") - skipped - reread
        if self._code:
            return stop - start == CODON * count + skipped - reread
        return stop - start == count and not skipped + reread and (row.strand > 0 or self._alphabet.is_nucleotide)

    def _letters(self, codes: bytes, strand: int) -> str:
        if self._code:
            return PROTEIN_ALPHABET.decode(self._code.frame(codes, strand))
        letters = self._alphabet.decode(codes)
        return letters if strand > 0 else letters[::-1].translate(COMPLEMENTS)


def aligned_rows(query: list[str], subject: list[str], shifts: Iterable[Shift]) -> tuple[str, str]:
    """From the letters of the segments of both sides."""
    pairs = list(zip(query, subject, strict=True))
    query_row = "".join(own or "-" * len(other) for own, other in pairs)
    subject_row = "".join(own or "-" * len(other) for other, own in pairs)
    for column, marks in shifts:
        query_row = query_row[:column] + marks[0] + query_row[column:]
        subject_row = subject_row[:column] + marks[1] + subject_row[column:]
    return query_row, subject_row
