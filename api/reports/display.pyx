"""An HSP as reports display it: its two rows with their masks, the midline, and its coordinates."""

cimport cython
from libc.stdlib cimport abs

from collections import namedtuple

from cyblast.api.scoring.matrices import similar_pairs
from cyblast.core.letters.alphabet import LETTERS

cdef enum:
    LOWER_CASE = 0x20
    ALL_FRAMES = 7

UNLISTED = set("-OU")  # the letters that the published matrices lack

# full_matrix: J and `*` are looked up for positives too, and U is not. mask_letter: "" for lower case.
# clips_masks: otherwise a mask that begins before an HSP is not shown in it.
Style = namedtuple("Style", "full_matrix mask_letter clips_masks")
TEXT = Style(False, "", True)  # formats 0 to 4; without masks, the tables
XML = Style(True, "X", False)  # format 5, which shows no masks for blastn
XML2 = Style(True, "", False)  # formats 13 to 16

Shown = namedtuple(
    "Shown",
    "query_row midline subject_row positives query_start query_end subject_start subject_end query_frame subject_frame",
)


@cython.final
cdef class Display:
    """Shows the HSPs of one query after another. Identities and positives are those of the unmasked letters."""

    def __init__(self, settings, style):
        self.is_blastn = settings.options.nucleotide is not None
        self.mask_letter, self.clips_masks = ord(style.mask_letter or "\0"), style.clips_masks
        self.query_offset = settings.query_location[0] if settings.query_location else 0
        self.masks.resize(7)
        pairs = similar_pairs(settings.scoring)
        if style.full_matrix and not self.is_blastn:
            rows = zip(LETTERS, settings.scoring.scores)
            pairs = [(a, b) for a, row in rows for b, score in zip(LETTERS, row) if score > 0 and not {a, b} & UNLISTED]
        for a, b in pairs:
            self.similar[ord(a)][ord(b)] = True

    cpdef int set_query(self, int64_t length, masks) except -1:
        """`masks` has, by frame (0 if untranslated), ascending half-open ranges of the whole query's own letters."""
        cdef int frame
        self.query_length = length
        for frame in range(7):
            self.masks[frame].clear()
        if masks and not (self.is_blastn and self.mask_letter):
            for frame, ranges in masks.items():
                for start, stop in ranges:
                    self.masks.at(frame + 3).push_back(Range(start, stop))
        return 0

    def hsp(self, Alignments alignments not None, size_t index, int64_t subject_offset, int64_t subject_length):
        """One HSP of the current query. The offset and the length are Subjects.offset and Subjects.full_length."""
        self.show(alignments, &alignments.table.at(index), subject_offset, subject_length)
        return Shown(
            self.query_row.decode(), self.midline.decode(), self.subject_row.decode(), self.positives,
            self.query.first, self.query.last, self.subject.first, self.subject.last,
            self.query.frame, self.subject.frame,
        )

    cdef void place(self, const Alignment* hsp, int64_t subject_offset, int64_t subject_length) noexcept:
        """Set only the two Sides."""
        self.query = side_of(
            self.query_offset + hsp.query_start, self.query_offset + hsp.query_stop,
            self.query_length, hsp.query_frame, 1,
        )
        self.subject = side_of(
            subject_offset + hsp.subject_start, subject_offset + hsp.subject_stop,
            subject_length, hsp.subject_frame, hsp.subject_strand,
        )

    cdef int show(
        self, Alignments alignments, const Alignment* hsp, int64_t subject_offset, int64_t subject_length
    ) except -1:
        self.place(hsp, subject_offset, subject_length)
        alignments.write_rows(hsp, self.query_row, self.subject_row)
        self.write_midline()
        return self.mark_query()

    cdef int mark_subject(self, const Sequence* subject, int64_t offset) except -1:
        """After `show`, mark the subject's masks too."""
        self.masked.clear()
        self.paint(self.subject, subject.masks, subject.mask_count, offset, ALL_FRAMES)
        self.mark(self.subject_row, self.subject, False)
        return 0

    cdef int write_midline(self) except -1:
        cdef Py_ssize_t column, width = self.query_row.size()
        cdef int32_t positives = 0
        self.midline.resize(width)
        cdef const char* query = self.query_row.data()
        cdef const char* subject = self.subject_row.data()
        cdef char* midline = &self.midline[0]
        if self.is_blastn:
            for column in range(width):
                midline[column] = c"|" if query[column] == subject[column] else c" "
        else:
            for column in range(width):
                midline[column] = c" " + (c"+" - c" ") * self.similar[query[column] & 127][subject[column] & 127]
                midline[column] = query[column] if query[column] == subject[column] else midline[column]
        for column in range(width):
            positives += midline[column] != c" "
        self.positives = positives
        return 0

    cdef int mark_query(self) except -1:
        """A codon shows the masks of its own frame, which a frame shift can change along the row."""
        cdef int frame, sign = -1 if self.query.frame < 0 else 1
        self.masked.clear()
        if not self.query.frame:
            self.paint(self.query, self.masks[3].data(), self.masks[3].size(), 0, ALL_FRAMES)
        else:
            for frame in range(1, 4):
                self.paint(
                    self.query, self.masks[3 + sign * frame].data(), self.masks[3 + sign * frame].size(), 0,
                    1 << (frame - 1),
                )
        self.mark(self.query_row, self.query, self.query.frame != 0)
        return 0

    cdef int paint(self, Side side, const Range* masks, size_t count, int64_t offset, uint8_t bits) except -1:
        """Set the bits in `masked`, which runs along the row, wherever a mask is. It stays empty if none is."""
        cdef int64_t position, start = min(side.first, side.last) - 1 - offset
        cdef int64_t stop = max(side.first, side.last) - offset
        cdef size_t index = first_past(masks, count, start)
        while index < count and masks[index].start < stop:
            if self.clips_masks or (masks[index].start >= start if side.step > 0 else masks[index].stop <= stop):
                self.masked.resize(stop - start)
                for position in range(max(masks[index].start, start), min(masks[index].stop, stop)):
                    self.masked[position - start if side.step > 0 else stop - 1 - position] |= bits
            index += 1
        return 0

    cdef void mark(self, string& row, Side side, bint by_frame) noexcept:
        """Mark each letter that has a masked position."""
        cdef Py_ssize_t column, base, position = 0, size = self.masked.size()
        cdef int width = abs(side.step)
        cdef uint8_t bits
        for column in range(<Py_ssize_t> row.size() if size else 0):
            if advance(row[column], 3) == 3:  # a letter
                bits = 0
                for base in range(max(position, 0), min(position + width, size)):
                    bits |= self.masked[base]
                if bits & (1 << (abs(side.frame) + 2 + position) % 3 if by_frame else ALL_FRAMES):
                    row[column] = self.mask_letter or row[column] | LOWER_CASE  # `*` has that bit already
            position += advance(row[column], width)


cpdef int frame_of(int strand, int64_t start, int64_t stop, int64_t length) noexcept:
    """The frame in which a half-open range begins, on the strand of this sign; 0 for a protein.

    The engine counts frames within query_loc and subject_loc, and reports count them along the whole sequence.
    """
    if strand == 0:
        return 0
    return start % 3 + 1 if strand > 0 else -((length - stop) % 3 + 1)


cdef inline Side side_of(int64_t start, int64_t stop, int64_t length, int frame, int strand) noexcept:
    cdef int width = 3 if frame else 1
    if frame < 0 or strand < 0:
        return Side(stop, start + 1, frame_of(frame, start, stop, length), -width)
    return Side(start + 1, stop, frame_of(frame, start, stop, length), width)


cdef size_t first_past(const Range* masks, size_t count, int64_t position) noexcept:
    """The index of the first mask that ends after the position."""
    cdef size_t low = 0, middle
    while low < count:
        middle = (low + count) // 2
        if masks[middle].stop <= position:
            low = middle + 1
        else:
            count = middle
    return low
