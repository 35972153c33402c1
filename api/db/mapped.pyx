"""The files of a database, read in place."""

import os

from cyblast.api.errors import DatabaseError

cimport cython
from cpython.buffer cimport PyBuffer_FillInfo
from cpython.exc cimport PyErr_SetFromErrnoWithFilenameObject
from posix.mman cimport MAP_FAILED, MAP_SHARED, PROT_READ, mmap, munmap


@cython.final
cdef class MappedFile:
    """A file in memory. Unlike Python's mmap it keeps no descriptor, of which hundreds of volumes would run out."""

    def __cinit__(self, str path):
        cdef void* address = NULL
        self.path = path
        with open(path, "rb", buffering=0) as stream:
            self.size = os.fstat(stream.fileno()).st_size
            if self.size:
                address = mmap(NULL, self.size, PROT_READ, MAP_SHARED, stream.fileno(), 0)
            if address == MAP_FAILED:
                PyErr_SetFromErrnoWithFilenameObject(OSError, path)
        self.data = <const uint8_t*> address

    def __len__(self):
        return self.size

    def __getbuffer__(self, Py_buffer* view, int flags):
        PyBuffer_FillInfo(view, self, <void*> self.data, self.size, True, flags)

    @property
    def name(self):
        return self.path

    def read(self, start, size):
        if not 0 <= start <= start + size <= self.size:
            raise DatabaseError(f"{self.path} is truncated or damaged: it ends after {self.size} bytes")
        return self.data[<int64_t> start:<int64_t> (start + size)]

    def require_size(self, expected):
        require_size(self.path, self.size, expected)

    def __dealloc__(self):
        if self.data:
            munmap(<void*> self.data, self.size)


cdef require_size(str path, size, expected):
    if size != expected:
        fault = "is truncated" if size < expected else "does not match the index"
        raise DatabaseError(f"{path} {fault}: it has {size} bytes, and should have {expected}")


def mark_oids(
    bytearray bitmap not None, MappedFile file not None, offset, int64_t count, int64_t start, int64_t stop, shift
):
    """For each OID from `start` to `stop` in one list of a .pto file, set the bit that is `shift` further on.

    The list is its length and its OIDs, all little-endian, of a database that has `count` sequences.
    """
    cdef int64_t oid, length = int.from_bytes(file.read(offset, WORD_SIZE), "little")
    cdef int64_t distance = shift
    cdef uint8_t* bits = bitmap
    cdef const uint8_t* entry = file.data + <int64_t> offset
    file.read(offset + WORD_SIZE * length, WORD_SIZE)
    if not 0 <= start + shift <= stop + shift <= 8 * len(bitmap):
        raise IndexError((start, stop, shift))
    for _ in range(length):
        entry += WORD_SIZE
        oid = entry[0] | entry[1] << 8 | entry[2] << 16 | <int64_t> entry[3] << 24
        if oid >= count:
            raise DatabaseError(f"{file.path} does not match the index: it names sequence {oid} of {count}")
        if start <= oid < stop:
            oid += distance
            bits[oid >> 3] |= 1 << (oid & 7)
