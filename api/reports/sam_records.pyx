"""The records of a SAM file, written straight from the arrays of an Alignments."""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t
from libcpp.algorithm cimport reverse, sort
from libcpp.pair cimport pair
from libcpp.string cimport string
from libcpp.vector cimport vector

from cyblast.api.asn1.reals cimport write_double
from cyblast.api.reports.display cimport Display
from cyblast.api.reports.lines cimport take
from cyblast.api.reports.numbers cimport reported_evalue, write_integer, write_percentage
from cyblast.api.reports.segments cimport ABSENT, Segment, find_segments
from cyblast.core.hits.alignments cimport GAP, Alignment, Alignments

from cyblast.api.inputs import molecules
from cyblast.api.reports.display import TEXT

cdef enum:
    REVERSED = 16  # the flag
    SCORE_DIGITS = 6

cdef bytes COMPLEMENTS = molecules.COMPLEMENTS


cdef struct Sequence:
    const char* name
    int64_t length
    int64_t first  # of the HSP's letters, counting from 1 along the plus strand
    int64_t last


@cython.final
cdef class SamRecords:
    """Gathers records until they are taken. `describe(oid)` gives a subject's name, coordinate offset and length."""

    cdef string out
    cdef Display shown
    cdef vector[Segment] segments
    cdef bint query_is_read
    cdef bint has_letters
    cdef object describe

    def __init__(self, settings, describe, *, bint query_is_read, bint has_letters):
        self.shown, self.describe = Display(settings, TEXT), describe
        self.query_is_read, self.has_letters = query_is_read, has_letters

    def take(self):
        return take(self.out)

    def add(self, Alignments alignments not None, bytes query_name not None, int64_t query_length):
        """The records of one query: in the order of the report if it is the read, else by position and E-value."""
        cdef vector[pair[pair[int32_t, double], size_t]] order
        cdef const Alignment* hsp
        cdef size_t index
        cdef bytes name
        cdef int64_t offset, length
        order.resize(alignments.table.size())
        for index in range(order.size()):
            order[index].first.first = alignments.table[index].query_start
            order[index].first.second = reported_evalue(alignments.table[index].evalue)
            order[index].second = index
        if not self.query_is_read:
            sort(order.begin(), order.end())
        self.shown.set_query(query_length, None)
        for index in range(order.size()):
            hsp = &alignments.table[order[index].second]
            name, offset, length = self.describe(hsp.oid)
            self.shown.place(hsp, offset, length)
            alignments.write_rows(hsp, self.shown.query_row, self.shown.subject_row)
            self.write_record(
                hsp,
                Sequence(query_name, query_length, self.shown.query.first, self.shown.query.last),
                Sequence(name, length, offset + hsp.subject_start + 1, offset + hsp.subject_stop),
            )

    cdef int write_record(self, const Alignment* hsp, Sequence query, Sequence subject) except -1:
        cdef Sequence read = query if self.query_is_read else subject
        cdef Sequence reference = subject if self.query_is_read else query
        cdef bint is_reversed = hsp.subject_strand < 0
        self.out.append(read.name).push_back(c"\t")
        write_integer(self.out, REVERSED * is_reversed)
        self.out.append(<const char*> "\t").append(reference.name).push_back(c"\t")
        write_integer(self.out, reference.first)
        self.out.append(<const char*> "\t255\t")
        self.write_cigar(read, is_reversed)
        self.out.append(<const char*> "\t*\t0\t0\t")
        self.write_letters(is_reversed)
        self.out.append(<const char*> "\t*\tAS:i:")
        write_integer(self.out, hsp.score)
        self.out.append(<const char*> "\tEV:f:")
        write_double(self.out, reported_evalue(hsp.evalue), c"g", SCORE_DIGITS)
        self.out.append(<const char*> "\tNM:i:")
        write_integer(self.out, hsp.gaps)
        self.out.append(<const char*> "\tPI:f:")
        write_percentage(self.out, hsp.scored_identities, hsp.columns - hsp.gaps, 2)
        self.out.append(<const char*> "\tBS:f:")
        write_double(self.out, hsp.bit_score, c"g", SCORE_DIGITS)
        self.out.push_back(c"\n")
        return 0

    cdef int write_cigar(self, Sequence read, bint is_reversed) except -1:
        """Along the reference."""
        cdef Segment segment
        cdef int64_t before = read.first - 1, after = read.length - read.last
        find_segments(self.shown, self.segments)
        if is_reversed and self.query_is_read:
            reverse(self.segments.begin(), self.segments.end())
        self.write_operation(after if is_reversed else before, c"H")
        for segment in self.segments:
            if segment.query_start != ABSENT and segment.subject_start != ABSENT:
                self.write_operation(segment.columns, c"M")
            else:
                self.write_operation(
                    segment.columns, c"D" if (segment.query_start == ABSENT) == self.query_is_read else c"I"
                )
        return self.write_operation(before if is_reversed else after, c"H")

    cdef int write_operation(self, int64_t count, char operation) except -1:
        if count:
            write_integer(self.out, count)
            self.out.push_back(operation)
        return 0

    cdef int write_letters(self, bint is_reversed) except -1:
        """Those of the read that are aligned, on the strand of the reference."""
        cdef const string* row = &self.shown.query_row if self.query_is_read else &self.shown.subject_row
        cdef const char* complements = COMPLEMENTS
        cdef size_t column
        cdef uint8_t letter
        if not self.has_letters:
            self.out.push_back(c"*")
            return 0
        is_reversed = is_reversed and self.query_is_read
        for column in range(row.size()):
            letter = row.data()[row.size() - 1 - column if is_reversed else column]
            if letter != GAP:
                self.out.push_back(complements[letter] if is_reversed else letter)
        return 0
