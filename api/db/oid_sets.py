"""Sets of OIDs, as integers with a bit for each sequence."""

import re
from collections.abc import Iterable, Iterator


def new_bitmap(count: int) -> bytearray:
    """Room for so many OIDs, lowest bit first."""
    return bytearray(count // 8 + 1)


def as_bitmap(oids: int, count: int) -> bytes:
    return oids.to_bytes(count // 8 + 1, "little")


def oids_within(bitmap: bytes, oids: range) -> int:
    """Those of a bitmap that lie in a range, counted from its start."""
    covering = int.from_bytes(bitmap[oids.start // 8 : oids.stop // 8 + 1], "little")
    return covering >> oids.start % 8 & (1 << len(oids)) - 1


def oid_set(oids: Iterable[int], count: int) -> int:
    bitmap = new_bitmap(count)
    for oid in oids:
        bitmap[oid >> 3] |= 1 << (oid & 7)
    return int.from_bytes(bitmap, "little")


def members(oids: int) -> Iterator[int]:
    for byte in re.finditer(rb"[^\0]", as_bitmap(oids, oids.bit_length())):
        yield from (8 * byte.start() + bit for bit in range(8) if byte[0][0] >> bit & 1)
