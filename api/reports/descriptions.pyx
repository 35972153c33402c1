"""The table of subjects that opens each query's part of a text report, and what it takes to sort and divide it."""

cimport cython
from libc.stdint cimport int64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from cyblast.api.reports.coverage cimport covered_letters
from cyblast.api.reports.display cimport end_of_subject
from cyblast.api.reports.lines cimport pad, put, put_bytes
from cyblast.api.reports.numbers cimport NumberStyle, rounded_percentage, write_integer
from cyblast.core.hits.alignments cimport Alignment, Alignments

from cyblast.api.reports.numbers import PAIRWISE

cdef enum:
    TITLE_WIDTH = 68

cdef enum Column:
    BITS, TOTAL, COVERAGE, EVALUE, LINKED, IDENTITY, COLUMN_COUNT


cdef struct Summary:  # of the HSPs of one subject
    double bit_score  # the highest
    double evalue  # of that HSP, as are the next two
    int64_t scored_identities
    int64_t columns
    double total  # of the bit scores
    int64_t covered  # letters of the query


@cython.final
cdef class DescriptionTable:
    """`describe(oid)` gives a subject's text. The table is `extended` by the columns that -sorthits adds."""

    cdef NumberStyle numbers
    cdef object describe
    cdef bint is_shown[<int> COLUMN_COUNT]
    cdef bint rounds_coverage
    cdef size_t widths[<int> COLUMN_COUNT]
    cdef string cells  # of all rows, joined
    cdef vector[size_t] cell_stops

    def __init__(self, settings, describe, bint extended):
        options = settings.options
        self.numbers, self.describe = PAIRWISE, describe
        self.is_shown = [True, extended, extended, True, not options.gapped and options.linking is not None, extended]
        self.rounds_coverage = options.release.rounds_coverage_column

    def format(self, Alignments alignments not None, size_t count, int64_t query_length):
        """The two heading lines, and the rows of the first subjects."""
        cdef size_t first = 0, stop
        cdef string heading, rows
        cdef size_t total_width = 0
        oids = []
        self.widths = [6, 5, 5, 5, 1, 10]
        self.cells.clear()
        self.cell_stops.clear()
        self.cell_stops.push_back(0)
        while first < alignments.table.size() and <size_t> len(oids) < count:
            stop = end_of_subject(alignments, first)
            oids.append(alignments.table[first].oid)
            total_width = self.widths[<int> TOTAL]
            self.add_row(alignments, first, stop, query_length)
            first = stop
        if oids and self.widths[<int> TOTAL] > total_width:  # for the last row, BLAST+ widens the wrong column
            self.widths[<int> BITS], self.widths[<int> TOTAL] = self.widths[<int> TOTAL], total_width
        self.write_heading(heading)
        for first, oid in enumerate(oids):
            self.write_row(rows, self.describe(oid), first)
        return <bytes> heading, <bytes> rows

    cdef int add_row(self, Alignments alignments, size_t first, size_t stop, int64_t query_length) except -1:
        cdef Summary summary = summarize(alignments, first, stop)
        cdef int column
        for column in range(COLUMN_COUNT):
            if not self.is_shown[column] and column != TOTAL:  # the width of the total matters even then
                pass
            elif column == BITS:
                self.numbers.write_bit_score(self.cells, summary.bit_score)
            elif column == TOTAL:
                self.numbers.write_bit_score(self.cells, summary.total)
            elif column == COVERAGE:
                write_integer(self.cells, self.coverage(covered_letters(alignments, first, stop), query_length))
                put(self.cells, "%")
            elif column == EVALUE:
                self.numbers.write_evalue(self.cells, summary.evalue)
            elif column == LINKED:
                write_integer(self.cells, max(alignments.table[first].linked, 1))
            else:
                write_integer(self.cells, rounded_percentage(summary.scored_identities, summary.columns))
                put(self.cells, "%")
            self.widths[column] = max(self.widths[column], self.cells.size() - self.cell_stops.back())
            self.cell_stops.push_back(self.cells.size())
        return 0

    cdef int coverage(self, int64_t covered, int64_t length) noexcept:
        return <int> (100.0 * covered / length + 0.5 * self.rounds_coverage)

    cdef int write_heading(self, string& out) except -1:
        cdef bint extended = self.is_shown[<int> TOTAL]
        pad(out, TITLE_WIDTH + 2)
        self.write_label(out, "Score", BITS, 2)
        if extended:
            self.write_label(out, "Total", TOTAL, 2)
            self.write_label(out, "Query", COVERAGE, 2)
            self.write_label(out, "  E", EVALUE, 3)
        put(out, "Max\n" if extended else "  E\n")
        put(out, "Sequences producing significant alignments:                          ")
        self.write_label(out, "(Bits)", BITS, 2 + extended)
        if extended:
            self.write_label(out, "Score", TOTAL, 2)
            self.write_label(out, "cover", COVERAGE, 3)
        if extended or self.is_shown[<int> LINKED]:
            self.write_label(out, "Value", EVALUE, 2)
            put(out, "N" if self.is_shown[<int> LINKED] else "")
            put(out, "Ident\n" if extended else "\n")
        else:
            put(out, "Value\n")
        return 0

    cdef int write_label(self, string& out, const char* label, Column column, size_t gap) except -1:
        cdef size_t start = out.size()
        put(out, label)
        return pad(out, start + self.widths[<int> column] + gap)

    cdef int write_row(self, string& out, bytes text, size_t row) except -1:
        cdef size_t column, start = out.size()
        cdef const size_t* stops = &self.cell_stops[row * COLUMN_COUNT]
        put_bytes(out, text)
        pad(out, start + TITLE_WIDTH)
        for column in range(COLUMN_COUNT):
            if self.is_shown[column]:
                put(out, "   " if column == TOTAL else "  ")
                start = out.size()
                out.append(self.cells.data() + stops[column], stops[column + 1] - stops[column])
                pad(out, start + self.widths[column])
        return put(out, "\n")


cdef Summary summarize(Alignments alignments, size_t first, size_t stop) noexcept:
    cdef const Alignment* hsp = &alignments.table[first]
    cdef Summary summary = Summary(hsp.bit_score, hsp.evalue, hsp.scored_identities, hsp.columns, 0, 0)
    cdef size_t index
    for index in range(first, stop):
        hsp = &alignments.table[index]
        summary.total += hsp.bit_score
        if hsp.bit_score > summary.bit_score:
            summary.bit_score, summary.evalue = hsp.bit_score, hsp.evalue
            summary.scored_identities, summary.columns = hsp.scored_identities, hsp.columns
    if hsp.query_frame and hsp.subject_frame:  # BLAST+ measures tblastx's identities against bases
        summary.columns *= 3
    return summary


def summary_of(Alignments alignments not None, size_t first, size_t stop):
    """The figures of a range of HSPs, as a dict."""
    if not first < stop <= alignments.table.size():
        raise IndexError(stop)
    cdef Summary summary = summarize(alignments, first, stop)
    summary.covered = covered_letters(alignments, first, stop)
    return summary


def selected(Alignments alignments not None, indices):
    """A copy with these HSPs, in this order."""
    cdef Alignments copy = Alignments(alignments.searched)
    copy.query_letters.append(alignments.query_letters)
    copy.edits.append(alignments.edits)
    for index in indices:
        copy.table.push_back(alignments.table.at(index))
    return copy
