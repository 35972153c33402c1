cimport cython
from libc.stdint cimport int32_t, uint32_t
from libcpp.vector cimport vector

cdef enum:
    NO_WORD = -1


cdef struct Mark:
    # What a diagonal remembers, in subject positions.
    int32_t end  # words that start before it are ignored
    int32_t word_start  # of the last word; NO_WORD if there is none, or if it led to a saved segment
    # The table's own. Its clock counts subject positions straight through all subjects.
    int32_t diagonal
    int32_t expiry
    int32_t slot_expiry  # the latest expiry of this mark and of those that had to pass it to find a slot


@cython.final
cdef class DiagonalMarks:
    cdef vector[Mark] slots
    cdef int32_t shift  # that turns a hash into a slot
    cdef int32_t reach
    cdef int32_t origin  # of the present subject, on the clock
    cdef int32_t next_origin
    cdef size_t detours  # slots passed since the last rebuilding

    cdef int clear(self, size_t size) except -1 nogil
    cdef int begin_subject(self, int32_t length) except -1 nogil
    cdef Mark* search(self, int32_t diagonal, int32_t horizon) except NULL nogil
    cdef Mark* probe(self, int32_t diagonal, int32_t horizon) noexcept nogil
    cdef int rebuild(self, int32_t horizon) except -1 nogil
    cdef void hold_path(self, Mark* mark) noexcept nogil

    cdef inline Mark* home(self, int32_t diagonal) noexcept nogil:
        return self.slots.data() + (<uint32_t> diagonal * 0x9E3779B1U >> self.shift)

    cdef inline int32_t horizon(self, int32_t position) noexcept nogil:
        return self.origin + max(position - self.reach, 0)

    cdef inline Mark* find(self, int32_t diagonal, int32_t position) except NULL nogil:
        """The mark of a diagonal, perhaps a new one, valid until the next call. Positions must not fall."""
        cdef Mark* mark = self.home(diagonal)
        cdef int32_t horizon = self.horizon(position)
        if mark.diagonal == diagonal and mark.expiry > horizon:
            return mark
        if mark.slot_expiry > horizon:
            return self.search(diagonal, horizon)
        mark[0] = Mark(0, NO_WORD, diagonal, 0, 0)
        return mark

    cdef inline const Mark* peek(self, int32_t diagonal, int32_t position) noexcept nogil:
        """The mark of a diagonal, or NULL."""
        cdef Mark* mark = self.probe(diagonal, self.horizon(position))
        return mark if mark.diagonal == diagonal and mark.expiry > self.horizon(position) else NULL

    cdef inline void keep(self, Mark* mark, int32_t position) noexcept nogil:
        """Remember the mark until the scan is out of reach of this position."""
        mark.expiry = max(mark.expiry, self.origin + position)
        mark.slot_expiry = max(mark.slot_expiry, mark.expiry)
        if mark != self.home(mark.diagonal):
            self.hold_path(mark)

    cdef inline bint is_kept_past(self, const Mark* mark, int32_t position) noexcept nogil:
        return mark.expiry > self.origin + position
