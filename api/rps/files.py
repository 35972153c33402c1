"""The files that make a volume of a protein database one of profiles: .aux, .rps, .freq and .loo.

The binary ones hold 32-bit integers in the byte order of the machine that wrote them.
"""

import math
from array import array
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from cyblast.api.db.files import DatabaseFile
from cyblast.api.db.index import Files
from cyblast.api.errors import DatabaseError
from cyblast.core.rps.volume import ProfileVolume

MAGIC = 0x1E17
ROW_WIDTHS = {MAGIC: 28, 0x1E16: 26}  # old databases lack O and J
INTEGER_SIZE = 4
WORD_HEADER = 10  # integers: the magic, seven zeros, the offset of the cells and the size of the file
LARGEST_SCALE = 1000  # scores must fit 16 bits

_AUX_HEADER = 8  # values
_MOST_ROWS = 2**31 - 1


class Scheme(NamedTuple):
    """What all profiles of a database share."""

    matrix: str
    gap_open: int
    gap_extend: int
    scale: int  # stored scores have this many units to one of the matrix

    def __str__(self) -> str:
        return f"{self.matrix}, gap costs {self.gap_open}/{self.gap_extend} and scale {self.scale}"


def read_volume(files: Files, first_oid: int, lengths: Sequence[int]) -> tuple[Scheme, ProfileVolume]:
    """`lengths` are those of the volume's sequences. Raises DatabaseError."""
    for ending in ("rps", "aux", "loo"):
        if ending not in files:
            name = files.stem.removesuffix(".")
            raise DatabaseError(f"{name} is not a database of profiles: it has no {name}.{ending} from makeprofiledb")
    scheme, kappas = _read_aux(files["aux"], len(lengths))
    width, scores = _read_rows(files["rps"], lengths)
    frequencies = None
    if "freq" in files:
        other_width, frequencies = _read_rows(files["freq"], lengths)
        if other_width != width:
            raise DatabaseError(f"{files.stem}freq has rows of {other_width} letters, but {files.stem}rps of {width}")
    words = _read_words(files["loo"])
    try:
        return scheme, ProfileVolume(first_oid, lengths, kappas, width, scores, frequencies, words)
    except ValueError as error:
        raise DatabaseError(f"{files.stem}loo is damaged: {error}") from None


def aux_text(scheme: Scheme, lengths: Sequence[int], kappas: Sequence[float]) -> str:
    """Four of the values are not used."""
    head = (*scheme[:3], f"{0:e}", f"{0:e}", 0, 0, f"{scheme.scale:f}")
    profiles = (f"{length}\n{kappa:e}" for length, kappa in zip(lengths, kappas, strict=True))
    return "".join(f"{value}\n" for value in (*head, *profiles))


def row_header(lengths: Sequence[int], magic: int = MAGIC) -> bytes:
    """Of .rps and .freq: the number of profiles, and the first row of each. Each has one more row than letters."""
    return array("i", [magic, len(lengths), *accumulate((length + 1 for length in lengths), initial=0)]).tobytes()


def word_header(table_size: int) -> bytes:
    start = WORD_HEADER * INTEGER_SIZE
    return array("i", [MAGIC, *[0] * (WORD_HEADER - 3), start, start + table_size]).tobytes()


def _read_aux(file: DatabaseFile, count: int) -> tuple[Scheme, list[float]]:
    path, text = file.path, file.read(0, len(file)).decode("latin-1")
    words = text.split()
    if len(words) != _AUX_HEADER + 2 * count:
        raise DatabaseError(f"{path} has {len(words)} values, but {count} profiles need {_AUX_HEADER + 2 * count}")
    if not text[-1].isspace():  # the start of a number is a number too
        raise DatabaseError(f"{path} is truncated: its last line has no end")

    def number(index: int, what: str, highest: float = math.inf) -> float:
        try:
            if 0 < (value := float(words[index])) <= highest and math.isfinite(value):
                return value
        except ValueError:
            pass
        raise DatabaseError(f"{path}, line {index + 1}: '{words[index]:.40}' is not a possible {what}")

    scale = number(_AUX_HEADER - 1, f"scale, which may be up to {LARGEST_SCALE}", LARGEST_SCALE)
    if not scale.is_integer():
        raise DatabaseError(f"{path}, line {_AUX_HEADER}: the scale {scale} is not a whole number")
    scheme = Scheme(words[0].upper(), int(number(1, "gap cost")), int(number(2, "gap cost")), int(scale))
    return scheme, [number(index, "K") for index in range(_AUX_HEADER + 1, len(words), 2)]


def _read_rows(file: DatabaseFile, lengths: Sequence[int]) -> tuple[int, memoryview]:
    magic, rows = _magic(file), sum(lengths) + len(lengths)
    if rows > _MOST_ROWS or (header := row_header(lengths, magic)) != file.read(0, len(header)):
        raise DatabaseError(f"{file.path} does not match the sequences of its volume")
    file.require_size(len(header) + rows * ROW_WIDTHS[magic] * INTEGER_SIZE)
    return ROW_WIDTHS[magic], memoryview(file)[len(header) :]


def _read_words(file: DatabaseFile) -> memoryview:
    _magic(file)
    *_, start, size = array("i", file.read(0, WORD_HEADER * INTEGER_SIZE))
    file.require_size(size)
    if start < WORD_HEADER * INTEGER_SIZE:
        raise DatabaseError(f"{file.path} is damaged: its table begins within its header")
    return memoryview(file)[start:]


def _magic(file: DatabaseFile) -> int:
    head = file.read(0, INTEGER_SIZE)
    if array("i", head[::-1])[0] in ROW_WIDTHS:
        raise DatabaseError(f"{file.path} was made on a machine of the other byte order; run makeprofiledb again")
    if (magic := array("i", head)[0]) not in ROW_WIDTHS:
        raise DatabaseError(f"{file.path} is not a file of a profile database")
    return magic
