"""The volumes of a database, read in place, and the SeqSrc over them."""

from cyblast.api.errors import DatabaseError

cimport cython
from cpython.ref cimport PyObject
from libc.stdint cimport INT32_MAX, int32_t, int64_t, uint8_t, uint32_t
from libc.string cimport memcpy
from libcpp.algorithm cimport upper_bound
from libcpp.vector cimport vector
from posix.time cimport CLOCK_MONOTONIC, clock_gettime, timespec

from cyblast.api.db.ambiguities cimport DAMAGED, ORDERED, RunOrder, inspect_runs, restore_runs
from cyblast.api.db.files cimport WORD_SIZE, DatabaseFile, word_at
from cyblast.api.db.mask_data cimport MaskReader
from cyblast.core.letters.alphabet cimport ALPHABET_SIZE, SENTINEL
from cyblast.core.letters.comparison cimport highest
from cyblast.core.letters.packed cimport unpack
from cyblast.core.seqsrc cimport SeqSrc
from cyblast.core.sequence cimport Range, Sequence, merge_ranges


cdef extern from * nogil:
    int __ATOMIC_RELAXED
    uint8_t __atomic_load_n(const uint8_t* flag, int order)
    void __atomic_store_n(uint8_t* flag, uint8_t value, int order)
    uint8_t __atomic_exchange_n(uint8_t* flag, uint8_t value, int order)
    int64_t __sync_add_and_fetch(int64_t* number, int64_t step)


cdef enum:
    REGION = 32  # sequences that are checked together; few enough to be still in the cache when they are searched
    HEADERS_READ_AHEAD = 64
    HEADERS_IN_BLOCK = 1024


@cython.final
cdef class Volume:
    """One volume. Its OIDs count from 0. Opening checks the sizes of its files, and reading checks the rest.

    A protein is its codes and a sentinel. A nucleotide sequence is its packed bases, of which the last byte counts its
    own in its lowest two bits, and then any runs of ambiguous letters.
    """

    cdef readonly int32_t oid_count
    cdef bint is_packed
    cdef DatabaseFile index, residues, header_file
    cdef int32_t next_header  # if it is this that is asked for next, the headers are being read through
    cdef int64_t last_look  # when the index was last seen to be unchanged
    cdef tuple read_ahead  # an offset in their file, and the bytes from there on
    cdef const uint8_t* header_starts
    cdef const uint8_t* sequence_starts
    cdef const uint8_t* ambiguity_starts  # if it is packed
    cdef vector[uint8_t] verdicts  # for each region: 0 until it is checked, then the RunOrder of its worst sequence
    cdef int64_t unchecked_regions, unchecked_letters  # by the index
    cdef vector[uint8_t] selection  # a bit for each OID, lowest bit first; empty if all take part
    cdef vector[Range] masks
    cdef vector[uint32_t] first_masks  # one more than there are sequences; empty if no masks apply

    def __cinit__(self, index):
        self.next_header = -1
        self.read_ahead = 0, b""
        self.index = index.files["in"]
        self.is_packed = index.molecule.alphabet.is_nucleotide
        table_size = (index.sequences + 1) * WORD_SIZE
        self.index.require_size(index.tables + (3 if self.is_packed else 2) * table_size)
        self.oid_count = index.sequences
        self.header_starts = self.index.data + <int64_t> index.tables
        self.sequence_starts = self.header_starts + <int64_t> table_size
        self.ambiguity_starts = self.sequence_starts + <int64_t> table_size
        if self.oid_count:
            self.open_data(index)

    cdef open_data(self, index):
        self.residues, self.header_file = index.files["sq"], index.files["hr"]
        self.residues.require_size(self.start(self.oid_count))
        self.header_file.require_size(self.header_start(self.oid_count))
        size = self.start(self.oid_count) - self.start(0)
        if index.letters > 4 * size if self.is_packed else index.letters + self.oid_count != size:
            raise DatabaseError(f"{self.index.path} is damaged: its offsets do not add up to {index.letters} letters")
        self.unchecked_regions, self.unchecked_letters = (self.oid_count - 1) // REGION + 1, index.letters
        self.verdicts.resize(self.unchecked_regions)

    def header(self, int32_t oid):
        """The encoded header of one sequence."""
        if not 0 <= oid < self.oid_count:
            raise IndexError(oid)
        cdef int64_t now = milliseconds()
        if now != self.last_look:  # results may ask long after their search, and a look is slow
            self.index.require_unchanged()
            self.last_look = now
        follows, self.next_header = oid == self.next_header, oid + 1
        cdef int64_t first, end, start = self.header_start(oid), stop = self.header_start(oid + 1)
        first, block = self.read_ahead
        if follows and not first <= start < stop <= first + len(block):
            end = min(<int64_t> oid + HEADERS_READ_AHEAD, self.oid_count)
            self.read_ahead = first, block = start, self.headers(oid, end)
        if first <= start < stop <= first + len(block):
            return block[start - first:stop - first]
        return self.headers(oid, oid + 1)

    def mentioning(self, bytes word not None):
        """The OIDs of the headers that have a word in them, in either case. It is given in lower case."""
        cdef int64_t oid, first, position
        oids = []
        self.index.require_unchanged()
        for first in range(0, self.oid_count, HEADERS_IN_BLOCK):
            block = self.headers(first, min(first + HEADERS_IN_BLOCK, self.oid_count)).lower()
            position = block.find(word)
            for oid in range(first, min(first + HEADERS_IN_BLOCK, self.oid_count)):
                if 0 <= position < self.header_start(oid + 1) - self.header_start(first):
                    oids.append(oid)
                    position = block.find(word, self.header_start(oid + 1) - self.header_start(first))
        return oids

    cdef bytes headers(self, int32_t first, int32_t end):
        cdef int64_t start = self.header_start(first), stop = self.header_start(end)
        if not start < stop <= self.header_file.size:
            self.refuse_offsets(first, "header", self.header_file)
        return self.header_file.read(start, stop - start)

    def select(self, oids):
        """Before any search, leave out all sequences but those whose bits are set in an integer."""
        cdef bytes bitmap = oids.to_bytes(self.oid_count // 8 + 1, "little")
        self.selection.resize(len(bitmap))
        memcpy(self.selection.data(), <const char*> bitmap, len(bitmap))

    def load_masks(self, MaskReader reader not None):
        """Before any search, give the selected sequences their stored masks."""
        cdef vector[Range] found
        cdef int32_t oid
        if reader.sequences != self.oid_count:
            raise ValueError("the masks are those of another volume")
        self.masks.clear()
        self.first_masks.resize(<size_t> self.oid_count + 1)
        for oid in range(self.oid_count):
            if self.includes(oid):
                self.check_offsets(oid)
                reader.read(oid, self.length(oid), found)
                merge_ranges(found)
                self.masks.insert(self.masks.end(), found.begin(), found.end())
            self.first_masks[oid + 1] = self.masks.size()

    cdef inline int64_t start(self, int32_t oid) noexcept nogil:
        return word_at(self.sequence_starts, oid)

    cdef inline int64_t last(self, int32_t oid) noexcept nogil:
        """Where the sentinel, or the last byte of bases, is."""
        return (word_at(self.ambiguity_starts, oid) if self.is_packed else self.start(oid + 1)) - 1

    cdef inline int64_t length(self, int32_t oid) noexcept nogil:
        cdef int64_t size = self.last(oid) - self.start(oid)
        return 4 * size + (self.residues.data[self.last(oid)] & 3) if self.is_packed else size

    cdef inline int64_t header_start(self, int32_t oid) noexcept nogil:
        return word_at(self.header_starts, oid)

    cdef inline bint includes(self, int32_t oid) noexcept nogil:
        return self.selection.empty() or self.selection[oid >> 3] >> (oid & 7) & 1

    cdef inline int fetch(self, int32_t oid, Sequence* sequence) except -1 nogil:
        self.verdict(oid)
        cdef const uint8_t* data = self.residues.data + self.start(oid)
        sequence[0] = Sequence(NULL, NULL, NULL, self.length(oid), NULL, 0)
        if self.is_packed:
            sequence.packed = data
        else:
            sequence.letters = sequence.original = data
        if not self.first_masks.empty():
            sequence.masks = self.masks.data() + self.first_masks[oid]
            sequence.mask_count = self.first_masks[oid + 1] - self.first_masks[oid]
        return 0

    cdef inline int read(self, int32_t oid, Range part, uint8_t* codes) except -1 nogil:
        cdef bint is_ordered = self.verdict(oid) == ORDERED
        if not self.is_packed:
            memcpy(codes, self.residues.data + self.start(oid) + part.start, part.stop - part.start)
            return 0
        unpack(self.residues.data + self.start(oid), part, codes)
        if self.last(oid) + 1 < self.start(oid + 1):
            restore_runs(self.residues.data + self.last(oid) + 1, is_ordered, part, codes)
        return 0

    cdef inline int verdict(self, int32_t oid) except -1 nogil:
        cdef int order = __atomic_load_n(&self.verdicts[oid // REGION], __ATOMIC_RELAXED)
        return order if order > DAMAGED else self.check_region(oid // REGION)

    cdef int check_region(self, int32_t region) except -1 nogil:
        """Threads that get here together all do the same check, so they need no lock."""
        cdef int32_t oid, first = region * REGION, stop = first + min(<int32_t> REGION, self.oid_count - first)
        cdef int order = ORDERED
        cdef int64_t letters = 0
        for oid in range(first, stop):
            self.check_offsets(oid)
            letters += self.length(oid)
            if self.is_packed:
                order = min(order, self.check_ambiguities(oid))
        if not self.is_packed:
            self.check_proteins(first, stop)
        self.count_region(region, order, letters)
        return order

    cdef int count_region(self, int32_t region, int order, int64_t letters) except -1 nogil:
        """Any bytes are bases, so that zeros or those of another build show only in the total, once all are checked."""
        if not __atomic_exchange_n(&self.verdicts[region], order, __ATOMIC_RELAXED):
            __sync_add_and_fetch(&self.unchecked_letters, -letters)
            __sync_add_and_fetch(&self.unchecked_regions, -1)
        if not __sync_add_and_fetch(&self.unchecked_regions, 0) and __sync_add_and_fetch(&self.unchecked_letters, 0):
            __atomic_store_n(&self.verdicts[region], DAMAGED, __ATOMIC_RELAXED)
            with gil:
                raise DatabaseError(f"{self.residues.path} does not have as many letters as {self.index.path} says")
        return 0

    cdef inline int check_offsets(self, int32_t oid) except -1 nogil:
        if not self.header_start(oid) < self.header_start(oid + 1) <= self.header_file.size:
            self.refuse_offsets(oid, "header", self.header_file)
        if not 0 < self.start(oid) <= self.last(oid) < self.start(oid + 1) <= self.residues.size:
            self.refuse_offsets(oid, "sequence", self.residues)
        if self.length(oid) >= INT32_MAX:
            self.refuse_residues(oid, oid, "are longer than any that can be searched")
        return 0

    cdef int refuse_offsets(self, int32_t oid, const char* part, DatabaseFile file) except -1 with gil:
        raise DatabaseError(f"{self.index.path} is damaged: {part.decode()} {oid} lies outside {file.path}")

    cdef int check_ambiguities(self, int32_t oid) except -1 nogil:
        cdef int64_t block = self.last(oid) + 1, size = self.start(oid + 1) - block
        cdef RunOrder order = inspect_runs(self.residues.data + block, size, self.length(oid)) if size else ORDERED
        if order == DAMAGED:
            with gil:
                raise DatabaseError(f"{self.residues.path} is damaged: sequence {oid} has ambiguous letters outside it")
        return order

    cdef int check_proteins(self, int32_t first, int32_t stop) except -1 nogil:
        cdef int32_t oid
        cdef int64_t size = self.start(stop) - self.start(first)
        cdef uint8_t code = highest(self.residues.data + self.start(first), size)
        if code >= ALPHABET_SIZE:
            self.refuse_residues(first, stop - 1, "hold bytes that are not protein letters")
        if not code and size > stop - first == REGION:  # 0 is a gap too, but this is what a download left unwritten
            self.refuse_residues(first, stop - 1, "hold only zeros")
        for oid in range(first, stop + 1):
            if self.residues.data[self.start(oid) - 1] != SENTINEL:
                self.refuse_residues(first, stop - 1, "do not end where the index says")
        return 0

    cdef int refuse_residues(self, int32_t first, int32_t last, const char* fault) except -1 with gil:
        raise DatabaseError(f"{self.residues.path} is damaged: sequences {first}-{last} {fault.decode()}")


cdef inline int64_t milliseconds() noexcept:
    cdef timespec clock
    clock_gettime(CLOCK_MONOTONIC, &clock)
    return <int64_t> clock.tv_sec * 1000 + clock.tv_nsec // 1000000


@cython.final
cdef class VolumeSeqSrc(SeqSrc):
    """The sequences of several volumes, numbered straight through."""

    cdef tuple owned
    cdef vector[PyObject*] volumes  # the same, within reach without the GIL
    cdef vector[int32_t] first_oids

    def __cinit__(self, volumes):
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

    def bytes_before(self, int32_t oid):
        """How much of the files of sequences those before an OID take up. It reads only the indexes."""
        cdef Volume volume
        cdef int64_t size = 0
        for volume in self.owned:
            size += volume.start(max(0, min(oid, volume.oid_count))) - volume.start(0)
            oid -= volume.oid_count
        return size

    cdef inline size_t volume_of(self, int32_t oid) noexcept nogil:
        return upper_bound(self.first_oids.begin(), self.first_oids.end(), oid) - self.first_oids.begin() - 1

    cdef int fetch(self, int32_t oid, Sequence* sequence) except -1 nogil:
        cdef size_t number = self.volume_of(oid)
        return (<Volume> self.volumes[number]).fetch(oid - self.first_oids[number], sequence)

    cdef int read(self, int32_t oid, Range part, uint8_t* codes) except -1 nogil:
        cdef size_t number = self.volume_of(oid)
        return (<Volume> self.volumes[number]).read(oid - self.first_oids[number], part, codes)

    cdef bint includes(self, int32_t oid) noexcept nogil:
        cdef size_t number = self.volume_of(oid)
        return (<Volume> self.volumes[number]).includes(oid - self.first_oids[number])
