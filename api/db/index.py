"""The fixed part of a volume's index file (.pin, .nin), in format versions 4 and 5."""

import os
import re
from typing import BinaryIO, Literal, NamedTuple

from cyblast.api.errors import DatabaseError
from cyblast.api.inputs.deflines import decode_text
from cyblast.api.inputs.molecules import Molecule

_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


class VolumeIndex(NamedTuple):
    stem: str  # the path of the volume's files up to their last two letters, as in "sprot.p"
    molecule: Molecule
    title: str
    sequences: int
    letters: int
    tables: int  # where in the file the tables of offsets begin
    version: int
    date: str  # as in "Dec 19, 2026  1:40 AM"
    longest: int  # the length of its longest sequence
    shared_stem: str  # in version 5, the like of `stem` for the lookup files that serve all volumes of the database


def read_index(volume: str, molecule: Molecule) -> VolumeIndex:
    """The index of the volume whose path, without an extension, is given."""
    stem = f"{volume}.{molecule.initial}"
    with open(f"{stem}in", "rb") as stream:
        fields = Fields(stream)
        version = fields.number()
        if version not in (4, 5):
            raise DatabaseError(f"{stream.name} is not a BLAST database index of version 4 or 5")
        if fields.number() != molecule.database_type:
            raise DatabaseError(f"{stream.name} is not the index of a {molecule.name} database")
        if version == 5:
            fields.number()  # the volume's number
        title = fields.text()
        shared_stem = os.path.join(os.path.dirname(volume), fields.text().removesuffix("db")) if version == 5 else ""
        date = fields.text().partition("\0")[0]
        sequences, letters, longest = fields.number(), fields.number(8, "little"), fields.number()
        return VolumeIndex(
            stem, molecule, title, sequences, letters, stream.tell(), version, date, longest, shared_stem
        )


def moment(date: str) -> tuple[int, ...]:
    """The year, month, day, hour and minute of an index's date; nothing if it has another form."""
    match = re.fullmatch(r"(\w{3}) +(\d\d?), (\d{4}) +(\d\d?):(\d\d) ([AP])M", date)
    if not match or match[1] not in _MONTHS:
        return ()
    month, day, year, hour, minute, half = match.groups()
    return int(year), _MONTHS.index(month) + 1, int(day), int(hour) % 12 + 12 * (half == "P"), int(minute)


class Fields:
    """Reads the numbers and strings at the head of a database file."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        self._size = os.fstat(stream.fileno()).st_size

    def number(self, size: int = 4, order: Literal["big", "little"] = "big") -> int:
        return int.from_bytes(self._take(size), order)

    def text(self) -> str:
        return decode_text(self._take(self.number()))

    def short_number(self) -> int:
        """Bytes with the top bit set give seven bits each. The last gives six; its sign is never used."""
        value = 0
        while (byte := self.number(1)) & 0x80:
            value = (value << 7 | byte & 0x7F) & 0xFFFFFFFF
        return value << 6 | byte & 0x3F

    def short_text(self) -> str:
        return decode_text(self._take(self.short_number()))

    def _take(self, size: int) -> bytes:
        if self._stream.tell() + size > self._size:
            raise DatabaseError(f"{self._stream.name} is truncated: it ends after {self._size} bytes")
        return self._stream.read(size)
