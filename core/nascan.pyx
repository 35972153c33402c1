"""Nucleotide seeding through the lookup table.

A batch of subject positions goes through short loops that have no unpredictable branch and do not wait for memory:
make the keys, keep those that are present, fetch their cells, flatten their lists, and sift the hits.
"""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

from cyblast.core.backend cimport Backend, Kernels
from cyblast.core.division.pulse cimport Pulse, beat
from cyblast.core.hits.hsp cimport Segment
from cyblast.core.seeding.na_bits cimport PADDING, prefetch
from cyblast.core.seeding.na_hits cimport HitFollower, Hits
from cyblast.core.seeding.na_keys cimport SPARE_KEYS
from cyblast.core.seeding.na_lookup cimport LIST_STEP, NucleotideTable, rank_of
from cyblast.core.seeding.na_sieve cimport Sieve
from cyblast.core.sequence cimport Range, Sequence
from cyblast.core.simd.seed_tasks cimport PROBE_BATCH, PROBE_STEP, ProbeTask, run_probe_task
from cyblast.core.stages.base cimport Seeder

cdef enum:
    HIT_BATCH = 512


@cython.final
cdef class NucleotideScanner(Seeder):
    """Looks up every `stride`th position of the subjects."""

    cdef NucleotideTable table
    cdef Sieve sieve
    cdef HitFollower follower
    cdef const Kernels* kernels
    cdef int32_t stride
    cdef int32_t mask_overlap  # letters at the end of a subject's mask that count as unmasked
    cdef bint masks_every_subject
    cdef vector[uint8_t] subject_room
    cdef const uint8_t* subject
    cdef uint32_t key_room[PROBE_BATCH + SPARE_KEYS]
    cdef int32_t places[PROBE_BATCH + PROBE_STEP]  # of the keys that are present
    cdef int32_t cells[PROBE_BATCH]  # and their cells
    cdef vector[int32_t] rows
    cdef vector[int32_t] columns
    cdef Pulse pulse
    cdef readonly int64_t word_hits

    def __init__(
        self, NucleotideTable table not None, Sieve sieve not None, HitFollower follower not None, rule, int32_t stride,
        Backend backend not None,
    ):
        self.table, self.sieve, self.follower, self.stride = table, sieve, follower, stride
        self.kernels = backend.kernels
        self.masks_every_subject = rule.subject_masks != "lower_case"
        self.mask_overlap = rule.subject_masks == "lower_case"  # BLAST+ is off by one
        self.rows.resize(HIT_BATCH + table.longest_list + LIST_STEP)
        self.columns.resize(self.rows.size())

    @property
    def ungapped_tried(self):
        return self.follower.extensions

    cdef int find(self, const vector[Sequence]& subjects, vector[Segment]& segments) except -1 nogil:
        cdef size_t index
        for index in range(subjects.size()):
            if subjects[index].length >= self.follower.size and not self.table.cells.empty():
                self.copy_subject(&subjects[index])
                self.follower.begin_subject(index, self.subject, subjects[index].length, &segments)
                self.scan_subject(&subjects[index])
        return 0

    cdef int copy_subject(self, const Sequence* subject) except -1 nogil:
        """Reverse the bases within each byte. What the padding holds does not matter."""
        cdef Py_ssize_t index, size = (subject.length + 3) // 4
        if self.subject_room.size() < <size_t> size + 2 * PADDING:
            self.subject_room.resize(size + 2 * PADDING)
        cdef const uint8_t* packed = subject.packed
        cdef uint8_t* bases = self.subject_room.data() + PADDING
        cdef uint8_t byte
        for index in range(size):
            byte = packed[index] << 4 | packed[index] >> 4
            bases[index] = (byte & 0x33) << 2 | byte >> 2 & 0x33
        self.subject = bases
        return 0

    cdef int scan_subject(self, const Sequence* subject) except -1 nogil:
        cdef bint is_masked = self.masks_every_subject or subject.mask_count
        cdef int32_t start = 0, delay = self.follower.size - self.follower.width if is_masked else 0
        cdef Range mask
        for mask in subject.masks[:subject.mask_count]:
            self.scan_stretch(Range(start, mask.start), delay)
            start = mask.stop - self.mask_overlap
        return self.scan_stretch(Range(start, subject.length), delay)

    cdef int scan_stretch(self, Range stretch, int32_t delay) except -1 nogil:
        """BLAST+ begins its lookups `delay` letters into the stretch."""
        cdef int32_t count, start = stretch.start + (delay if self.follower.off_diagonal_range else 0)
        cdef int32_t left = (stretch.stop - self.table.keys.span - start) // self.stride + 1
        if stretch.stop - stretch.start < self.follower.size:
            return 0
        self.follower.stretch, self.follower.first_lookup = stretch, stretch.start + delay
        while left > 0:
            count = min(left, PROBE_BATCH // self.table.keys.per_position)
            self.take_cells(start, self.look_up(start, count))
            start += count * self.stride
            left -= count
            beat(&self.pulse)
        return 0

    cdef Py_ssize_t look_up(self, int32_t start, int32_t count) noexcept nogil:
        """Fill `places` and `cells`, and return their length."""
        cdef const int32_t* cells = self.table.cells.data()
        cdef const int32_t* listed
        cdef const int32_t* lists = self.table.lists.data()
        cdef ProbeTask task = ProbeTask(
            self.table.presence.data(), self.table.ranks.data(),
            self.table.keys.make(self.subject, start, self.stride, count, self.key_room),
            count * self.table.keys.per_position, &self.places[0], &self.cells[0],
        )
        cdef Py_ssize_t index, found = run_probe_task(self.kernels, &task) if self.kernels else find_cells(task)
        for index in range(found):
            self.cells[index] = cells[self.cells[index]]
        for index in range(found):
            listed = lists + max(-self.cells[index], 0)
            prefetch(listed)
            prefetch(listed + LIST_STEP)
        return found

    cdef int take_cells(self, int32_t start, Py_ssize_t found) except -1 nogil:
        cdef Hits hits = Hits(self.rows.data(), self.columns.data(), 0)
        cdef Py_ssize_t index = 0
        while index < found:
            index = self.flatten(start, index, found, &hits.count)
            self.word_hits += hits.count
            hits.count = self.sieve.sift(self.subject, hits)
            self.follower.follow(hits)
        return 0

    cdef Py_ssize_t flatten(self, int32_t start, Py_ssize_t index, Py_ssize_t end, Py_ssize_t* total) noexcept nogil:
        """List the hits of as many cells as fit, and return the first cell left."""
        cdef const int32_t* lists = self.table.lists.data()
        cdef const int32_t* listed
        cdef int32_t* rows = self.rows.data()
        cdef int32_t* columns = self.columns.data()
        cdef int32_t cell, column, stride = self.stride, pair = self.table.keys.per_position - 1
        cdef Py_ssize_t k, done, length, count = 0
        while index < end and count < HIT_BATCH:
            cell, column = self.cells[index], start + (self.places[index] >> pair) * stride
            listed = lists + (-cell & cell >> 31)
            length, done = listed[0], 0
            while True:  # whole steps, whatever the length: the next list overwrites the excess
                memcpy(rows + count + done, listed + 1 + done, LIST_STEP * sizeof(int32_t))
                for k in range(LIST_STEP):
                    columns[count + done + k] = column
                done += LIST_STEP
                if done >= length:
                    break
            rows[count] = max(cell, listed[1])  # the stand-in list holds 0
            count += length
            index += 1
        total[0] = count
        return index


cdef inline Py_ssize_t find_cells(ProbeTask task) noexcept nogil:
    """The plain twin of the kernel.

    All bits are fetched first. A store whose address waited for one would, where the processor may not speculate past
    such stores, keep the next from being fetched meanwhile.
    """
    cdef uint8_t present[PROBE_BATCH]
    cdef Py_ssize_t index, found = 0
    for index in range(task.count):
        present[index] = task.presence[task.keys[index] // 64] >> task.keys[index] % 64 & 1
    for index in range(task.count):
        task.places[found] = index
        found += present[index]
    for index in range(found):
        task.cells[index] = rank_of(task.presence, task.ranks, task.keys[task.places[index]])
    return found
