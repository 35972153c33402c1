"""The rows of a multiple alignment, from a file in aligned FASTA, A3M, Clustal, PHYLIP or Stockholm format."""

import re
from collections.abc import Iterable, Iterator
from typing import IO, Any, NamedTuple

from cyblast.api.errors import PssmError
from cyblast.api.inputs.deflines import decode_text
from cyblast.api.inputs.limits import LARGEST_PROFILE
from cyblast.api.inputs.textfile import Path, TextError, file_name, read_blocks, read_lines

STRICT_NAME_WIDTH = 10  # of PHYLIP, whose names may run into the letters

_NOT_A_CELL = re.compile(r"[^A-Za-z*.?\s-]")
_PHYLIP_COUNTS = re.compile(r"\s*([0-9]{1,9})\s+([0-9]{1,9})\s*")
_CLUSTAL_HEADING = re.compile(r"CLUSTAL|.*multiple sequence alignment", re.IGNORECASE)
_CONSERVATION = re.compile(r"\s[\s*:.]*")
_NAME = re.compile(r"\s*(\S+)\s+(?=\S)")
_INSERTIONS = re.compile(r"[a-z]")


class Row(NamedTuple):
    header: str  # a name, and perhaps a title
    cells: str  # letters of either case, and "-" for gaps
    place: str  # where it begins, for messages


class _Line(NamedTuple):
    place: str
    text: str

    def error(self, cause: str) -> PssmError:
        return PssmError(f"{self.place}: {cause}")

    def cells(self, start: int = 0, stop: int | None = None) -> str:
        return checked_cells(self.text[start:stop], self.place, start)


def checked_cells(text: str, place: str, offset: int = 0) -> str:
    """Without blanks, and with "-" for each kind of gap."""
    if match := _NOT_A_CELL.search(text):
        raise PssmError(
            f"{place}: {match[0]!r} at position {offset + match.end()} is neither a protein letter nor a gap"
        )
    return "".join(text.split()).replace(".", "-").replace("?", "X")


def read_rows(source: Path | IO[Any]) -> list[Row]:
    """The format is told from the content. The rows may still differ in length."""
    name = file_name(source)
    try:
        texts = enumerate(map(decode_text, read_lines(read_blocks(source, LARGEST_PROFILE))), 1)
        lines = [_Line(f"{name}, line {number}", text) for number, text in texts if text.strip()]
    except TextError as error:
        raise PssmError(str(error)) from None
    if not lines:
        raise PssmError(f"{name} is empty, but should hold a multiple alignment")
    if counts := _PHYLIP_COUNTS.fullmatch(lines[0].text):
        return _phylip_rows(lines[0], lines[1:], *map(int, counts.groups()))
    is_stockholm = lines[0].text.startswith("# STOCKHOLM")
    lines = [line for line in lines if not line.text.startswith(("#", ";"))] or lines
    if lines[0].text.startswith(">"):
        return _without_insertions(list(_fasta_rows(lines)))
    has_heading = bool(_CLUSTAL_HEADING.match(lines[0].text))
    if is_stockholm or has_heading or any(_CONSERVATION.fullmatch(line.text) for line in lines):
        return _rows_in_blocks(lines[has_heading:])
    raise lines[0].error("this is not an alignment in FASTA, A3M, Clustal, PHYLIP or Stockholm format")


def _fasta_rows(lines: list[_Line]) -> Iterator[Row]:
    starts = [index for index, line in enumerate(lines) if line.text.startswith(">")]
    for start, stop in zip(starts, [*starts[1:], len(lines)], strict=True):
        cells = "".join(line.cells() for line in lines[start + 1 : stop])
        yield Row(lines[start].text[1:].strip(), cells, lines[start].place)


def _without_insertions(rows: list[Row]) -> list[Row]:
    """In A3M, lower-case letters lie between the columns, and the other rows have no gaps for them."""
    if len({len(row.cells) for row in rows}) == 1:
        return rows
    matches = [row._replace(cells=_INSERTIONS.sub("", row.cells)) for row in rows]
    return matches if matches[0].cells and len({len(row.cells) for row in matches}) == 1 else rows


def _rows_in_blocks(lines: Iterable[_Line]) -> list[Row]:
    """Each line has a name and some cells, and in Clustal perhaps a count."""
    places: dict[str, str] = {}
    cells: dict[str, list[str]] = {}
    for line in lines:
        if line.text.startswith("//"):
            break
        if _CONSERVATION.fullmatch(line.text):
            continue
        if not (name := _NAME.match(line.text)):
            raise line.error("expected a name and then letters")
        *before, last = line.text[name.end() :].rsplit(maxsplit=1)
        stop = name.end() + len(before[0]) if before and last.isdigit() else None
        places.setdefault(name[1], line.place)
        cells.setdefault(name[1], []).append(line.cells(name.end(), stop))
    return [Row(name, "".join(cells[name]), place) for name, place in places.items()]


def _phylip_rows(heading: _Line, lines: list[_Line], count: int, width: int) -> list[Row]:
    """Interleaved or sequential, with names that end at a blank or after ten characters: whichever fits the counts."""
    if not 0 < count <= len(lines):
        raise heading.error(f"it announces {count} sequences, but {len(lines)} lines follow")
    first_error, each = None, -(-len(lines) // count)
    interleaved = [lines[index::count] for index in range(count)]
    sequential = [lines[start : start + each] for start in range(0, len(lines), each)]
    for groups in (interleaved, sequential) if len(sequential) == count else (interleaved,):
        for is_strict in (False, True):
            try:
                return [_phylip_row(group, width, is_strict) for group in groups]
            except PssmError as error:
                first_error = first_error or error
    assert first_error
    raise first_error


def _phylip_row(lines: list[_Line], width: int, is_strict: bool) -> Row:
    first, *others = lines
    name = first.text.split()[0]
    end = STRICT_NAME_WIDTH if is_strict else first.text.index(name) + len(name)
    cells = first.cells(end) + "".join(line.cells() for line in others)
    if len(cells) != width:
        raise first.error(f"{name} has {len(cells)} columns, but the first line announces {width}")
    return Row(first.text[:end].strip(), cells, first.place)
