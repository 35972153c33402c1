"""The files of a protein database's volumes, read in place, and the SeqSrc over them."""

import os

from cyblast.api.errors import DatabaseError

cimport cython
from cpython.exc cimport PyErr_SetFromErrnoWithFilenameObject
from cpython.ref cimport PyObject
from libc.stdint cimport INT32_MAX, int32_t, int64_t, uint8_t, uint32_t
from libcpp.algorithm cimport upper_bound
from libcpp.vector cimport vector
from posix.mman cimport MAP_FAILED, MAP_SHARED, PROT_READ, mmap, munmap
from posix.unistd cimport close

from cyblast.core.alphabet cimport ALPHABET_SIZE, SENTINEL
from cyblast.core.seqsrc cimport SeqSrc
from cyblast.core.sequence cimport Sequence


cdef extern from * nogil:
    int __ATOMIC_RELAXED
    uint8_t __atomic_load_n(const uint8_t* flag, int order)
    void __atomic_store_n(uint8_t* flag, uint8_t value, int order)


cdef enum:
    OFFSET_SIZE = 4
    REGION = 32  # sequences that are checked together; few enough to be still in the cache when they are searched


@cython.final
cdef class MappedFile:
    """A file in memory. Unlike Python's mmap it keeps no descriptor, of which hundreds of volumes would run out."""

    cdef const uint8_t* data
    cdef int64_t size
    cdef str path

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


@cython.final
cdef class Volume:
    """One volume. Its OIDs count from 0. Opening checks the sizes of its files, and reading checks the rest."""

    cdef readonly int32_t oid_count
    cdef readonly str header_path
    cdef MappedFile index, residues
    cdef int header_file  # not mapped: each hit would make tens of kilobytes around its header resident
    cdef const uint8_t* header_starts
    cdef const uint8_t* sequence_starts
    cdef vector[uint8_t] checked  # for each region
    cdef vector[uint8_t] selection  # a bit for each OID, lowest bit first; empty if all take part

    def __cinit__(self, index):
        self.header_file = -1
        self.header_path = f"{index.stem}hr"
        self.index = MappedFile(f"{index.stem}in")
        table_size = (index.sequences + 1) * OFFSET_SIZE
        require_size(self.index.path, self.index.size, index.tables + 2 * table_size)
        self.oid_count = index.sequences
        self.header_starts = self.index.data + <int64_t> index.tables
        self.sequence_starts = self.header_starts + <int64_t> table_size
        if self.oid_count:
            self.open_data(index)

    def __dealloc__(self):
        if self.header_file >= 0:
            close(self.header_file)

    cdef open_data(self, index):
        self.residues = MappedFile(f"{index.stem}sq")
        require_size(self.residues.path, self.residues.size, self.start(self.oid_count))
        if self.start(self.oid_count) - self.start(0) != index.letters + self.oid_count:
            raise DatabaseError(f"{self.index.path} is damaged: its offsets do not add up to {index.letters} letters")
        self.header_file = os.open(self.header_path, os.O_RDONLY)
        require_size(self.header_path, os.fstat(self.header_file).st_size, self.header_start(self.oid_count))
        self.checked.resize(self.oid_count // REGION + 1)

    def header(self, int32_t oid):
        """The encoded header of one sequence."""
        if not 0 <= oid < self.oid_count:
            raise IndexError(oid)
        cdef int64_t start = self.header_start(oid), stop = self.header_start(oid + 1)
        if not start < stop <= self.header_start(self.oid_count):
            raise DatabaseError(f"{self.index.path} is damaged: header {oid} lies outside {self.header_path}")
        return os.pread(self.header_file, stop - start, start)

    def select(self, oids):
        """Before any search, leave out all sequences but those whose bits are set in an integer."""
        self.selection = oids.to_bytes(self.oid_count // 8 + 1, "little")

    def tally(self):
        """The letters, the number and the shortest length (None without any) of the selected sequences."""
        cdef int64_t letters = 0, sequences = 0, shortest = INT32_MAX
        cdef int32_t oid
        for oid in range(self.oid_count):
            if self.includes(oid):
                self.check_offsets(oid)
                letters += self.length(oid)
                sequences += 1
                shortest = min(shortest, self.length(oid))
        return letters, sequences, shortest if sequences else None

    cdef inline int64_t start(self, int32_t oid) noexcept nogil:
        return offset_at(self.sequence_starts, oid)

    cdef inline int64_t length(self, int32_t oid) noexcept nogil:
        return self.start(oid + 1) - self.start(oid) - 1

    cdef inline int64_t header_start(self, int32_t oid) noexcept nogil:
        return offset_at(self.header_starts, oid)

    cdef inline bint includes(self, int32_t oid) noexcept nogil:
        return self.selection.empty() or self.selection[oid >> 3] >> (oid & 7) & 1

    cdef inline int fetch(self, int32_t oid, Sequence* sequence) except -1 nogil:
        if not __atomic_load_n(&self.checked[oid // REGION], __ATOMIC_RELAXED):
            self.check_region(oid // REGION)
        sequence.letters = sequence.original = self.residues.data + self.start(oid)
        sequence.length = self.length(oid)
        sequence.packed = NULL
        sequence.masks = NULL
        sequence.mask_count = 0
        return 0

    cdef int check_region(self, int32_t region) except -1 nogil:
        """Threads that get here together all do the same check, so they need no lock."""
        cdef int32_t oid, first = region * REGION, stop = first + min(<int32_t> REGION, self.oid_count - first)
        for oid in range(first, stop):
            self.check_offsets(oid)
        if highest(self.residues.data + self.start(first), self.start(stop) - self.start(first)) >= ALPHABET_SIZE:
            self.refuse_residues(first, stop - 1, "hold bytes that are not protein letters")
        for oid in range(first, stop + 1):
            if self.residues.data[self.start(oid) - 1] != SENTINEL:
                self.refuse_residues(first, stop - 1, "do not end where the index says")
        __atomic_store_n(&self.checked[region], 1, __ATOMIC_RELAXED)
        return 0

    cdef inline int check_offsets(self, int32_t oid) except -1 nogil:
        if 0 < self.start(oid) < self.start(oid + 1) <= self.residues.size and self.length(oid) < INT32_MAX:
            return 0
        with gil:
            raise DatabaseError(f"{self.index.path} is damaged: sequence {oid} lies outside {self.residues.path}")

    cdef int refuse_residues(self, int32_t first, int32_t last, const char* fault) except -1 with gil:
        raise DatabaseError(f"{self.residues.path} is damaged: sequences {first}-{last} {fault.decode()}")


@cython.final
cdef class VolumeSeqSrc(SeqSrc):
    """The sequences of several volumes, numbered straight through."""

    cdef tuple owned
    cdef vector[PyObject*] volumes  # the same, within reach without the GIL
    cdef vector[int32_t] first_oids

    def __init__(self, volumes):
        cdef Volume volume
        self.owned = tuple(volumes)
        for volume in self.owned:
            if volume.oid_count > INT32_MAX - self.oid_count:
                raise DatabaseError(f"with {volume.index.path} the database has more than {INT32_MAX} sequences")
            self.volumes.push_back(<PyObject*> volume)
            self.first_oids.push_back(self.oid_count)
            self.oid_count += volume.oid_count

    def locate(self, int32_t oid):
        """The number of the volume that holds a sequence, and the sequence's OID within it."""
        if not 0 <= oid < self.oid_count:
            raise IndexError(oid)
        cdef size_t number = self.volume_of(oid)
        return number, oid - self.first_oids[number]

    cdef inline size_t volume_of(self, int32_t oid) noexcept nogil:
        return upper_bound(self.first_oids.begin(), self.first_oids.end(), oid) - self.first_oids.begin() - 1

    cdef int fetch(self, int32_t oid, Sequence* sequence) except -1 nogil:
        cdef size_t number = self.volume_of(oid)
        return (<Volume> self.volumes[number]).fetch(oid - self.first_oids[number], sequence)

    cdef bint includes(self, int32_t oid) noexcept nogil:
        cdef size_t number = self.volume_of(oid)
        return (<Volume> self.volumes[number]).includes(oid - self.first_oids[number])


cdef require_size(str path, size, expected):
    if size != expected:
        fault = "is truncated" if size < expected else "does not match the index"
        raise DatabaseError(f"{path} {fault}: it has {size} bytes, and should have {expected}")


cdef inline int64_t offset_at(const uint8_t* table, int64_t index) noexcept nogil:
    """An entry of a table of unsigned big-endian numbers, which need not be aligned."""
    cdef const uint8_t* entry = table + index * OFFSET_SIZE
    return <uint32_t> entry[0] << 24 | <uint32_t> entry[1] << 16 | <uint32_t> entry[2] << 8 | <uint32_t> entry[3]


cdef uint8_t highest(const uint8_t* codes, int64_t count) noexcept nogil:
    """Without an early exit, so that the compiler makes a vector loop of it."""
    cdef uint8_t found = 0
    cdef int64_t position
    for position in range(count):
        found = max(found, codes[position])
    return found
