"""Subjects as extensions read them: a code to a byte, with hard masks applied."""

cimport cython
from libc.string cimport memcpy, memset

from cyblast.core.letters.alphabet cimport CODE_X
from cyblast.core.letters.packed cimport unpack
from cyblast.core.sequence cimport first_mask_past

cdef enum:
    MASKED_BASE = 10  # BLAST+ scores a hard-masked base of a subject as B, not as N


@cython.final
cdef class SubjectWindow:
    """Shows the true letters of a source's subjects, or without a source the stand-ins that seeding saw.

    Stretches are unpacked as they are asked for. Once that has cost half as much as the whole subject would, the
    whole is unpacked and kept, so neither a lone short hit in a chromosome nor a million of them is slow.
    """

    def __init__(self, SeqSrc source=None, bint masks_hard=False):
        self.source, self.masks_hard = source, masks_hard

    def stretches(self, SeqSrc source not None, int32_t oid, parts):
        """The codes of each (start, stop) part of a subject, with the guards on both sides."""
        cdef Sequence subject
        if not all([0 <= start <= stop <= source.length(oid) for start, stop in parts]):
            raise IndexError(parts)
        source.fetch(oid, &subject)
        self.select(&subject, oid)
        return [(self.show(Range(start, stop)) - GUARD)[:stop - start + 2 * GUARD] for start, stop in parts]

    cdef void select(self, const Sequence* subject, int32_t oid) noexcept nogil:
        if subject.packed != self.subject.packed or subject.length != self.subject.length:
            self.held, self.unpacked = Range(0, -1), 0
        self.subject, self.oid = subject[0], oid

    cdef const uint8_t* show(self, Range part) except NULL nogil:
        """The codes of a part of the selected subject, between guards. They last until the next call."""
        if self.held.start <= part.start and part.stop <= self.held.stop:
            memcpy(self.at(self.guarded.start) - GUARD, self.displaced[0], GUARD)
            memcpy(self.at(self.guarded.stop), self.displaced[1], GUARD)
        else:
            self.unpacked += part.stop - part.start
            self.load(part if self.unpacked < self.subject.length // 2 else Range(0, self.subject.length))
        self.guarded = part
        memcpy(self.displaced[0], self.at(part.start) - GUARD, GUARD)
        memcpy(self.displaced[1], self.at(part.stop), GUARD)
        memset(self.at(part.start) - GUARD, GUARD_CODE, GUARD)
        memset(self.at(part.stop), GUARD_CODE, GUARD)
        return self.at(part.start)

    cdef int load(self, Range part) except -1 nogil:
        cdef size_t size = <size_t> (part.stop - part.start) + 2 * GUARD
        self.held = Range(0, -1)
        if self.codes.size() < size:
            self.codes.clear()
            self.codes.resize(size)
        if self.source is None:
            unpack(self.subject.packed, part, &self.codes[GUARD])
        else:
            self.source.read(self.oid, part, &self.codes[GUARD])
        if self.masks_hard:
            harden_bases(&self.subject, part, &self.codes[GUARD])
        self.held = part
        return 0

    cdef uint8_t* at(self, int32_t position) noexcept nogil:
        return self.codes.data() + GUARD + (position - self.held.start)


cdef int harden(Sequence* subject, vector[uint8_t]& copy) except -1 nogil:
    """Make the view of a protein show X under its masks. A packed subject gets its masks from a SubjectWindow."""
    if subject.mask_count and not subject.packed:
        copy.assign(subject.letters, subject.letters + subject.length)
        apply_masks(subject, Range(0, subject.length), CODE_X, copy.data())
        subject.letters = copy.data()
    return 0


cdef void harden_bases(const Sequence* subject, Range part, uint8_t* codes) noexcept nogil:
    apply_masks(subject, part, MASKED_BASE, codes)


cdef void apply_masks(const Sequence* subject, Range part, uint8_t unknown, uint8_t* codes) noexcept nogil:
    """Overwrite the masked letters among the codes of a part of the subject."""
    cdef const Range* mask = first_mask_past(subject, part.start)
    cdef int32_t start
    while mask < subject.masks + subject.mask_count and mask.start < part.stop:
        start = max(mask.start, part.start)
        memset(codes + (start - part.start), unknown, min(mask.stop, part.stop) - start)
        mask += 1
