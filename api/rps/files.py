"""The files that make a volume of a protein database one of profiles: .aux, .rps, .freq and .loo.

The binary ones hold 32-bit integers in the byte order of the machine that wrote them.
"""

import math
import os
from array import array
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from cyblast.api.db.mapped import MappedFile
from cyblast.api.errors import DatabaseError
from cyblast.core.rps.volume import ProfileVolume

MAGIC = 0x1E17
ROW_WIDTHS = {MAGIC: 28, 0x1E16: 26}  # old databases lack O and J
INTEGER_SIZE = 4
WORD_HEADER = 10  # integers: the magic, seven zeros, the offset of the cells and the size of the file
LARGEST_SCALE = 1000  # scores must fit 16 bits

_AUX_HEADER = 8  # values


class Scheme(NamedTuple):
    """What all profiles of a database share."""

    matrix: str
    gap_open: int
    gap_extend: int
    scale: int  # stored scores have this many units to one of the matrix

    def __str__(self) -> str:
        return f"{self.matrix}, gap costs {self.gap_open}/{self.gap_extend} and scale {self.scale}"


def open_volume(path: str, first_oid: int, lengths: Sequence[int]) -> tuple[Scheme, ProfileVolume]:
    """`path` has no extension, and `lengths` are those of the volume's sequences. Raises DatabaseError."""
    for extension in (".aux", ".rps", ".loo"):
        if not os.path.exists(path + extension):
            raise DatabaseError(f"{path} is not a database of profiles: it has no {extension} file from makeprofiledb")
    scheme, kappas = _read_aux(f"{path}.aux", len(lengths))
    width, scores = _read_rows(f"{path}.rps", lengths)
    frequencies = None
    if os.path.exists(f"{path}.freq"):
        other_width, frequencies = _read_rows(f"{path}.freq", lengths)
        if other_width != width:
            raise DatabaseError(f"{path}.freq has rows of {other_width} letters, but {path}.rps of {width}")
    words = _read_words(f"{path}.loo")
    try:
        return scheme, ProfileVolume(first_oid, lengths, kappas, width, scores, frequencies, words)
    except ValueError as error:
        raise DatabaseError(f"{path}.loo is damaged: {error}") from None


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


def _read_aux(path: str, count: int) -> tuple[Scheme, list[float]]:
    with open(path, encoding="latin-1") as stream:
        words = stream.read().split()
    if len(words) != _AUX_HEADER + 2 * count:
        raise DatabaseError(f"{path} has {len(words)} values, but {count} profiles need {_AUX_HEADER + 2 * count}")

    def number(index: int, what: str, highest: float = math.inf) -> float:
        try:
            if 0 < (value := float(words[index])) <= highest and math.isfinite(value):
                return value
        except ValueError:
            pass
        raise DatabaseError(f"{path}, line {index + 1}: '{words[index]}' is not a possible {what}")

    scale = number(_AUX_HEADER - 1, f"scale, which may be up to {LARGEST_SCALE}", LARGEST_SCALE)
    if not scale.is_integer():
        raise DatabaseError(f"{path}, line {_AUX_HEADER}: the scale {scale} is not a whole number")
    scheme = Scheme(words[0].upper(), int(number(1, "gap cost")), int(number(2, "gap cost")), int(scale))
    return scheme, [number(index, "K") for index in range(_AUX_HEADER + 1, len(words), 2)]


def _read_rows(path: str, lengths: Sequence[int]) -> tuple[int, memoryview]:
    file = MappedFile(path)
    magic = _magic(file)
    header = row_header(lengths, magic)
    if file.read(0, len(header)) != header:
        raise DatabaseError(f"{path} does not match the sequences of its volume")
    file.require_size(len(header) + (sum(lengths) + len(lengths)) * ROW_WIDTHS[magic] * INTEGER_SIZE)
    return ROW_WIDTHS[magic], memoryview(file)[len(header) :]


def _read_words(path: str) -> memoryview:
    file = MappedFile(path)
    _magic(file)
    *_, start, size = array("i", file.read(0, WORD_HEADER * INTEGER_SIZE))
    file.require_size(size)
    return memoryview(file)[max(start, 0) :]


def _magic(file: MappedFile) -> int:
    head = file.read(0, INTEGER_SIZE)
    if array("i", head[::-1])[0] in ROW_WIDTHS:
        raise DatabaseError(f"{file.name} was made on a machine of the other byte order; run makeprofiledb again")
    if (magic := array("i", head)[0]) not in ROW_WIDTHS:
        raise DatabaseError(f"{file.name} is not a file of a profile database")
    return magic
