"""The state of the diagonals during a nucleotide scan.

Of millions of diagonals, only the few with a recent word or an unfinished segment have anything to remember. They live
in a small hash table with linear probing, where a slot falls free by itself once the scan has moved on.
"""

cimport cython

from cyblast.core.containers cimport refill
from cyblast.core.seeding.na_bits cimport leading_zeros

cdef enum:
    LEAST_SLOTS = 1 << 10
    MOST_ROOMY_SLOTS = 1 << 14  # up to here the table is kept nearly empty, which spares mispredicted branches
    LAST_ORIGIN = 1 << 30


@cython.final
cdef class DiagonalMarks:
    """Marks matter to hits up to `reach` letters past the position for which they are kept."""

    def __init__(self, int32_t reach):
        self.reach = reach
        self.clear(LEAST_SLOTS)

    def __len__(self):
        """The number of slots."""
        return self.slots.size()

    def next_subject(self, int32_t length):
        self.begin_subject(length)

    def exchange(self, int32_t diagonal, int32_t position, int32_t end):
        """Set the end of a diagonal's mark, and return the one that it had, or 0."""
        cdef Mark* mark = self.find(diagonal, position)
        previous, mark.end = mark.end, end
        self.keep(mark, end)
        return previous

    cdef int clear(self, size_t size) except -1 nogil:
        refill(self.slots, size, Mark(0, NO_WORD, 0, 0, 0))
        self.shift, self.detours = leading_zeros(size) - 31, 0
        return 0

    cdef int begin_subject(self, int32_t length) except -1 nogil:
        if length > LAST_ORIGIN - self.next_origin:
            self.clear(self.slots.size())
            self.next_origin = 0
        self.origin = self.next_origin
        self.next_origin += length
        return 0

    cdef Mark* search(self, int32_t diagonal, int32_t horizon) except NULL nogil:
        cdef Mark* mark = self.probe(diagonal, horizon)
        if self.detours >= self.slots.size():
            self.rebuild(horizon)
            mark = self.probe(diagonal, horizon)
        if mark.expiry <= horizon:
            mark[0] = Mark(0, NO_WORD, diagonal, 0, mark.slot_expiry)
        return mark

    cdef Mark* probe(self, int32_t diagonal, int32_t horizon) noexcept nogil:
        """The slot of the diagonal, or else a free one; any slot if the table is full."""
        cdef size_t passed = 0, slot = self.home(diagonal) - self.slots.data(), last = self.slots.size() - 1
        while self.slots[slot].slot_expiry > horizon and self.slots[slot].diagonal != diagonal and passed <= last:
            slot = slot + 1 & last
            passed += 1
        self.detours += passed
        return &self.slots[slot]

    cdef int rebuild(self, int32_t horizon) except -1 nogil:
        cdef vector[Mark] live
        cdef Mark* slot
        cdef size_t size = LEAST_SLOTS
        for mark in self.slots:
            if mark.expiry > horizon:
                live.push_back(mark)
        while size < max(2 * live.size(), min(64 * live.size(), <size_t> MOST_ROOMY_SLOTS)):
            size *= 2
        self.clear(size)
        for mark in live:
            slot = self.probe(mark.diagonal, horizon)
            slot[0] = Mark(mark.end, mark.word_start, mark.diagonal, mark.expiry, mark.expiry)
            self.hold_path(slot)
        self.detours = 0
        return 0

    cdef void hold_path(self, Mark* mark) noexcept nogil:
        """Keep the slots between its home and the mark from falling free before it does."""
        cdef size_t slot = self.home(mark.diagonal) - self.slots.data()
        while &self.slots[slot] != mark:
            self.slots[slot].slot_expiry = max(self.slots[slot].slot_expiry, mark.expiry)
            slot = slot + 1 & self.slots.size() - 1
