"""Sets of OIDs, as integers with a bit for each sequence."""

from cyblast.api.errors import DatabaseError

from libc.stdint cimport int64_t, uint8_t

from cyblast.api.db.files cimport WORD_SIZE, DatabaseFile


def new_bitmap(count):
    """Room for so many OIDs, lowest bit first."""
    return bytearray(count // 8 + 1)


def as_bitmap(oids, count):
    return oids.to_bytes(count // 8 + 1, "little")


def oids_within(bitmap, oids):
    """Those of a bitmap that lie in a range, counted from its start."""
    covering = int.from_bytes(bitmap[oids.start // 8:oids.stop // 8 + 1], "little")
    return covering >> oids.start % 8 & (1 << oids.stop - oids.start) - 1


def oid_set(oids, int64_t count):
    cdef bytearray bitmap = new_bitmap(count)
    cdef uint8_t* bits = bitmap
    cdef int64_t oid
    for oid in oids:
        if not 0 <= oid < count:
            raise IndexError(oid)
        bits[oid >> 3] |= 1 << (oid & 7)
    return int.from_bytes(bitmap, "little")


def members(oids):
    cdef bytes bitmap = as_bitmap(oids, oids.bit_length())
    cdef const uint8_t* bits = bitmap
    cdef int64_t oid
    for oid in range(8 * len(bitmap)):
        if bits[oid >> 3] >> (oid & 7) & 1:
            yield oid


def mark_oids(
    bytearray bitmap not None, DatabaseFile file not None, offset, int64_t count, int64_t start, int64_t stop, shift
):
    """For each OID from `start` to `stop` in one list of a .pto file, set the bit that is `shift` further on.

    The list is its length and its ascending OIDs, all little-endian, of a database that has `count` sequences.
    """
    cdef int64_t oid, previous = 0, length = int.from_bytes(file.read(offset, WORD_SIZE), "little")
    cdef int64_t distance = shift
    cdef uint8_t* bits = bitmap
    file.require_at_least(offset + WORD_SIZE * (1 + length))
    if not file.data or not 0 <= start + shift <= stop + shift <= 8 * len(bitmap):
        raise ValueError("the file must be open in place, and the OIDs must fit the bitmap")
    cdef const uint8_t* entry = file.data + <int64_t> offset
    if not length:
        raise DatabaseError(f"{file.path} is damaged: a taxid has no sequences")
    for _ in range(length):
        entry += WORD_SIZE
        oid = entry[0] | entry[1] << 8 | entry[2] << 16 | <int64_t> entry[3] << 24
        if not previous <= oid < count:
            raise DatabaseError(f"{file.path} is damaged: it names sequence {oid} of {count}, after {previous}")
        if start <= oid < stop:
            bits[(oid + distance) >> 3] |= 1 << ((oid + distance) & 7)
        previous = oid
