"""The files of a database, read in place."""

import os

from cyblast.api.errors import DatabaseError

cimport cython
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

    def __dealloc__(self):
        if self.data:
            munmap(<void*> self.data, self.size)


cdef require_size(str path, size, expected):
    if size != expected:
        fault = "is truncated" if size < expected else "does not match the index"
        raise DatabaseError(f"{path} {fault}: it has {size} bytes, and should have {expected}")
