"""The alignments of format 0: each HSP with its scores, in blocks of three lines."""

cimport cython
from libc.stdint cimport int64_t
from libcpp.string cimport string

from cyblast.api.reports.display cimport Display, Side, span
from cyblast.api.reports.lines cimport pad, put, put_bytes, take
from cyblast.api.reports.numbers cimport NumberStyle, digit_count, rounded_percentage, write_integer
from cyblast.api.reports.stars cimport PATTERN_LABEL_WIDTH, write_stars
from cyblast.core.hits.alignments cimport Alignment, Alignments
from cyblast.core.seqsrc cimport SeqSrc
from cyblast.core.sequence cimport Range, Sequence

from cyblast.api.reports.numbers import PAIRWISE

cdef enum:
    LABEL_WIDTH = 7


@cython.final
cdef class PairWriter:
    """`describe(oid)` gives a subject's coordinate offset, length and header.

    The display must have been set to the query. `masks` is the source of the subjects, if their masks are to show.
    """

    cdef string out
    cdef Display display
    cdef NumberStyle numbers
    cdef SeqSrc masks
    cdef object describe
    cdef Py_ssize_t line_length
    cdef size_t label_width
    cdef size_t margin  # the column of the letters
    cdef Range occurrence

    def __init__(self, Display display not None, line_length, describe, SeqSrc masks):
        self.display, self.numbers, self.describe, self.masks = display, PAIRWISE, describe, masks
        self.line_length = min(line_length, 1 << 40)

    def pieces(self, Alignments alignments not None, size_t count, size_t piece_size, occurrence=None):
        """The text for the first subjects, in pieces of about this size. `occurrence` is the range of a pattern."""
        self.occurrence.start, self.occurrence.stop = occurrence or (0, 0)
        self.label_width = PATTERN_LABEL_WIDTH if occurrence else LABEL_WIDTH
        cdef size_t index
        cdef int64_t offset = 0, length = 0
        cdef Sequence subject
        for index in range(alignments.table.size()):
            if index == 0 or alignments.table[index].oid != alignments.table[index - 1].oid:
                if not count:
                    break
                count -= 1
                offset, length, header = self.describe(alignments.table[index].oid)
                put_bytes(self.out, header)
            self.display.show(alignments, &alignments.table[index], offset, length)
            if self.masks is not None:
                self.masks.fetch(alignments.table[index].oid, &subject)
                self.display.mark_subject(&subject, offset)
            self.write_scores(self.out, &alignments.table[index])
            self.write_blocks(self.out)
            if self.out.size() >= piece_size:
                yield take(self.out)
        yield take(self.out)

    cdef int write_scores(self, string& out, const Alignment* hsp) except -1:
        put(out, " Score = ")
        self.numbers.write_bit_score(out, hsp.bit_score)
        put(out, " bits (")
        write_integer(out, hsp.score)
        put(out, "),  Expect")
        if hsp.linked > 1:
            put(out, "(")
            write_integer(out, hsp.linked)
            put(out, ")")
        put(out, " = ")
        self.numbers.write_evalue(out, hsp.evalue)
        if hsp.adjustment == 1:
            put(out, ", Method: Composition-based stats.")
        elif hsp.adjustment:
            put(out, ", Method: Compositional matrix adjust.")
        write_share(out, "\n Identities = ", hsp.identities, hsp.columns)
        if not self.display.is_blastn:
            write_share(out, ", Positives = ", self.display.positives, hsp.columns)
        write_share(out, ", Gaps = ", hsp.gaps, hsp.columns)
        if self.display.is_blastn:
            put(out, "\n Strand=Plus/Plus" if hsp.subject_strand > 0 else "\n Strand=Plus/Minus")
        elif hsp.query_frame or hsp.subject_frame:
            put(out, "\n Frame = ")
            write_frame(out, self.display.query.frame)
            put(out, "/" if hsp.query_frame and hsp.subject_frame else "")
            write_frame(out, self.display.subject.frame)
        return put(out, "\n\n")

    cdef int write_blocks(self, string& out) except -1:
        cdef Display shown = self.display
        cdef Py_ssize_t width, start = 0, size = shown.midline.size()
        cdef int64_t query = shown.query.first, subject = shown.subject.first
        cdef int64_t highest = max(query, shown.query.last, subject, shown.subject.last)
        self.margin = self.label_width + digit_count(highest - 1) + 2  # BLAST+ measures positions that count from 0
        while start < size:
            width = min(self.line_length, size - start)
            if self.occurrence.stop:
                write_stars(out, self.occurrence, shown.query_row.data() + start, width, query, self.margin)
            query = self.write_row(out, "Query", shown.query_row.data() + start, width, query, shown.query, start)
            pad(out, out.size() + self.margin)
            out.append(shown.midline.data() + start, <size_t> width)
            put(out, "\n")
            subject = self.write_row(
                out, "Sbjct", shown.subject_row.data() + start, width, subject, shown.subject, start
            )
            put(out, "\n")
            start += width
        return put(out, "\n")

    cdef int64_t write_row(
        self, string& out, const char* label, const char* row, Py_ssize_t width, int64_t position, Side side,
        Py_ssize_t column,
    ) except? -1:
        """Returns the position at which the next block begins."""
        cdef size_t start = out.size()
        cdef int64_t following = position + span(row, width, side)
        cdef int64_t last = following - (1 if side.step > 0 else -1)
        cdef bint is_numbered = following != position and not (column == 0 and position == last == 1)
        put(out, label)
        pad(out, start + self.label_width)
        if is_numbered:
            write_integer(out, position)
        pad(out, start + self.margin)
        out.append(row, <size_t> width)
        put(out, "  ")
        if is_numbered:
            write_integer(out, last)
        put(out, "\n")
        return following


cdef int write_share(string& out, const char* label, int64_t part, int64_t whole) except -1:
    put(out, label)
    write_integer(out, part)
    put(out, "/")
    write_integer(out, whole)
    put(out, " (")
    write_integer(out, rounded_percentage(part, whole))
    return put(out, "%)")


cdef int write_frame(string& out, int frame) except -1:
    if frame:
        put(out, "+" if frame > 0 else "")
        write_integer(out, frame)
    return 0
