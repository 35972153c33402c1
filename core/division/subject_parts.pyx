"""The parts of subjects that are seeded and extended as if each were a subject of its own.

BLAST+ divides a subject into its frames if it is translated, these into overlapping chunks if they are long, and those
into the stretches between hard masks. Its results show all three.
"""

cimport cython

from cyblast.core.containers cimport refill
from cyblast.core.division.stitch cimport OVERLAP
from cyblast.core.letters.translate cimport frame_length
from cyblast.core.seqsrc cimport SeqSrc
from cyblast.core.sequence cimport part_of

from cyblast.core.letters.translate import FRAMES

cdef enum:
    CHUNK = 5_000_000
    LONG_TRANSLATED = 100_000  # bases from which the frames of a subject are worth giving to different threads


@cython.final
cdef class SubjectParts:
    """A run of parts, and the memory behind them; one for each thread."""

    def __init__(self, options, GeneticCode code=None):
        frames = (0,) if code is None else FRAMES
        self.frames = frames  # on its own, as Cython would copy the vector within a larger statement
        self.code = code
        self.shortest = 0 if code is None else 3 * options.word_size + 2
        self.masks_hard = options.subject_masks == "hard"
        self.masks_are_lower_case = options.subject_masks == "lower_case"

    def chunks(self, int32_t length):
        """The frame and start of each chunk of a long subject."""
        lengths = {frame: frame_length(length, frame) if frame else length for frame in self.frames}
        return [(frame, start) for frame in lengths for start in range(0, lengths[frame] - OVERLAP, CHUNK - OVERLAP)]

    def of(self, SeqSrc source not None, int32_t oid):
        """The frame, start, codes (None if packed) and masks of each part of a short subject."""
        cdef Sequence subject, part
        source.length(oid)  # raises if there is no such subject
        source.fetch(oid, &subject)
        self.clear()
        self.add_subject(oid, &subject)
        parts = []
        for index in range(self.sequences.size()):
            part = self.sequences[index]
            masks = [(mask.start, mask.stop) for mask in part.masks[:part.mask_count]]
            codes = None if part.packed else part.letters[:part.length]
            parts.append((self.origins[index].frame, self.origins[index].start, codes, masks))
        return parts

    cdef void clear(self) noexcept nogil:
        self.sequences.clear()
        self.origins.clear()
        self.translations.clear()
        self.mask_lists.clear()
        self.letters = 0

    cdef bint is_long(self, const Sequence* subject) noexcept nogil:
        """Whether it should be taken chunk by chunk."""
        return subject.length > (CHUNK if self.code is None else LONG_TRANSLATED)

    cdef int add_subject(self, int32_t oid, const Sequence* subject) except -1 nogil:
        cdef int frame
        if self.code is None and not (self.masks_hard and subject.mask_count):
            return self.add(subject, Origin(oid, subject.length, 0, 0, True))
        if subject.length >= self.shortest:
            for frame in self.frames:
                self.add_chunk(oid, subject, frame, 0)
        return 0

    cdef int add_chunk(self, int32_t oid, const Sequence* subject, int frame, int32_t start) except -1 nogil:
        cdef int32_t length = frame_length(subject.length, frame) if frame else subject.length
        cdef Range chunk = Range(start, start + min(length - start, <int32_t> CHUNK))
        cdef Origin origin = Origin(oid, subject.length, frame, start, False)
        cdef Sequence view
        if frame:
            self.translate(subject, frame, chunk, &view)
        else:
            part_of(subject, chunk, self.new_masks()[0], &view)
        return self.add_stretches(&view, origin) if self.masks_hard else self.add(&view, origin)

    cdef int translate(self, const Sequence* subject, int frame, Range chunk, Sequence* view) except -1 nogil:
        """BLAST+ gives all frames of a strand the same masks. One may be left empty, and still parts two words."""
        cdef vector[Range] masks
        cdef Range mask
        cdef int32_t index, codons = subject.length // 3
        for index in range(subject.mask_count):
            mask = subject.masks[index if frame > 0 else subject.mask_count - 1 - index]
            mask = Range(mask.start // 3, (mask.stop - self.masks_are_lower_case) // 3)
            masks.push_back(mask if frame > 0 else Range(codons - mask.stop, codons - mask.start))
        self.translations.resize(self.translations.size() + 1)
        cdef vector[uint8_t]* residues = &self.translations[self.translations.size() - 1]
        residues.resize(chunk.stop - chunk.start)
        self.code.translate_packed(subject, frame, chunk, residues.data())
        cdef const uint8_t* first = residues.data() - chunk.start
        cdef Sequence whole = Sequence(first, first, NULL, chunk.stop, masks.data(), masks.size())
        return part_of(&whole, chunk, self.new_masks()[0], view)

    cdef int add_stretches(self, const Sequence* chunk, Origin origin) except -1 nogil:
        """A stretch of a packed subject starts with a whole byte, and so with up to three masked letters."""
        cdef int32_t index, first, start, stop, offset = origin.start
        cdef vector[Range]* masks
        cdef Sequence stretch
        for index in range(chunk.mask_count + 1):
            first = chunk.masks[index - 1].stop if index else 0
            stop = chunk.masks[index].start if index < chunk.mask_count else chunk.length
            start, masks = first - first % 4 if chunk.packed else first, self.new_masks()
            part_of(chunk, Range(start, stop), masks[0], &stretch)
            refill(masks[0], <size_t> (first > start), Range(0, first - start))
            stretch.masks, stretch.mask_count = masks.data(), masks.size()
            origin.start = offset + start
            self.add(&stretch, origin)
        return 0

    cdef int add(self, const Sequence* part, Origin origin) except -1 nogil:
        self.sequences.push_back(part[0])
        self.origins.push_back(origin)
        self.letters += part.length + 1
        return 0

    cdef vector[Range]* new_masks(self) except NULL nogil:
        self.mask_lists.resize(self.mask_lists.size() + 1)
        return &self.mask_lists[self.mask_lists.size() - 1]
