"""The rows of a tabular report, written straight from the arrays of an Alignments."""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t
from libcpp.string cimport string, to_string
from libcpp.vector cimport vector

from cyblast.api.reports.numbers cimport NumberStyle, coverage, write_percentage
from cyblast.core.alignments cimport Alignment, Alignments
from cyblast.core.sequence cimport Range, merge_ranges

from cyblast.api.deflines import encode_text


cdef enum Column:
    TEXT  # the same in all rows of a subject, and supplied by the caller
    QSTART, QEND, SSTART, SEND, QSEQ, SSEQ, BTOP
    EVALUE, BITSCORE, SCORE, PIDENT, PPOS
    LENGTH, NIDENT, MISMATCH, POSITIVE, GAPOPEN, GAPS, QCOVS, QCOVHSP


ALIGNMENT_FIELDS = {
    "qstart": QSTART, "qend": QEND, "sstart": SSTART, "send": SEND, "qseq": QSEQ, "sseq": SSEQ, "btop": BTOP,
    "evalue": EVALUE, "bitscore": BITSCORE, "score": SCORE, "pident": PIDENT, "ppos": PPOS,
    "length": LENGTH, "nident": NIDENT, "mismatch": MISMATCH, "positive": POSITIVE, "gapopen": GAPOPEN, "gaps": GAPS,
    "qcovs": QCOVS, "qcovhsp": QCOVHSP,
}
LETTER_FIELDS = {"qseq", "sseq", "btop", "positive", "ppos"}


cdef struct Row:
    const Alignment* hsp
    const char* query  # the aligned letters
    const char* subject
    int64_t query_offset
    int64_t subject_offset
    int64_t query_length  # what qcovhsp divides by
    int subject_coverage


@cython.final
cdef class RowFormatter:
    """Fields that are not in ALIGNMENT_FIELDS are text, which `format` asks for once per subject."""

    cdef vector[Column] columns
    cdef string delimiter
    cdef NumberStyle numbers
    cdef bint gapped
    cdef bint needs_letters
    cdef bint positive[256][256]

    def __init__(self, fields, str delimiter not None, NumberStyle numbers not None, positive_pairs, bint gapped):
        self.columns = [ALIGNMENT_FIELDS.get(field, TEXT) for field in fields]
        self.delimiter = encode_text(delimiter)
        self.numbers = numbers
        self.gapped = gapped
        self.needs_letters = not LETTER_FIELDS.isdisjoint(fields)
        for a, b in positive_pairs:
            self.positive[<uint8_t> ord(a)][<uint8_t> ord(b)] = True

    def format(self, Alignments alignments not None, query, describe):
        """The rows of one query. `describe(oid)` gives a subject's coordinate offset and its text fields in order."""
        cdef string out, query_row, subject_row
        cdef vector[string] texts
        cdef Row row
        cdef size_t index, first = 0, stop
        cdef int64_t stated_length = query.stop - query.start, searched_length = query.searched_length
        row.query_offset = query.start
        while first < alignments.table.size():
            stop = end_of_subject(alignments, first)
            row.subject_offset, fields = describe(alignments.table[first].oid)
            texts = [encode_text(field) for field in fields]
            row.subject_coverage = coverage(covered_letters(alignments, first, stop), stated_length)
            # BLAST+ measures a lone ungapped HSP against query_loc as typed, even past the end of the query.
            row.query_length = searched_length if self.gapped or stop - first > 1 else stated_length
            for index in range(first, stop):
                row.hsp = &alignments.table[index]
                if self.needs_letters:
                    alignments.write_rows(row.hsp, query_row, subject_row)
                    row.query, row.subject = query_row.data(), subject_row.data()
                self.write_row(out, row, texts)
            first = stop
        return <bytes> out

    cdef int write_row(self, string& out, const Row& row, vector[string]& texts) except -1:
        cdef size_t index, texts_used = 0
        for index in range(self.columns.size()):
            if index:
                out.append(self.delimiter)
            if self.columns[index] == TEXT:
                out.append(texts.at(texts_used))
                texts_used += 1
            else:
                self.write_field(out, row, self.columns[index])
        out.push_back(c"\n")
        return 0

    cdef int write_field(self, string& out, const Row& row, Column column) except -1:
        if column == EVALUE:
            self.numbers.write_evalue(out, row.hsp.evalue)
        elif column == BITSCORE:
            self.numbers.write_bit_score(out, row.hsp.bit_score)
        elif column == PIDENT:
            self.numbers.write_identity(out, row.hsp.identities, row.hsp.columns)
        elif column == PPOS:
            write_percentage(out, self.positives(row), row.hsp.columns, 2)
        elif column == QSEQ:
            out.append(row.query, <size_t> row.hsp.columns)
        elif column == SSEQ:
            out.append(row.subject, <size_t> row.hsp.columns)
        elif column == BTOP:
            write_btop(out, row)
        else:
            out.append(to_string(<long long> self.integer_field(row, column)))
        return 0

    cdef int64_t integer_field(self, const Row& row, Column column) noexcept:
        if column == QSTART:
            return row.query_offset + row.hsp.query_start + 1
        elif column == QEND:
            return row.query_offset + row.hsp.query_stop
        elif column == SSTART:
            return row.subject_offset + row.hsp.subject_start + 1
        elif column == SEND:
            return row.subject_offset + row.hsp.subject_stop
        elif column == SCORE:
            return row.hsp.score
        elif column == LENGTH:
            return row.hsp.columns
        elif column == NIDENT:
            return row.hsp.identities
        elif column == MISMATCH:
            return row.hsp.columns - row.hsp.identities - row.hsp.gaps
        elif column == POSITIVE:
            return self.positives(row)
        elif column == GAPOPEN:
            return row.hsp.gap_openings
        elif column == GAPS:
            return row.hsp.gaps
        elif column == QCOVS:
            return row.subject_coverage
        return coverage(row.hsp.query_stop - row.hsp.query_start, row.query_length)

    cdef int32_t positives(self, const Row& row) noexcept:
        cdef int32_t column, count = 0
        for column in range(row.hsp.columns):
            count += self.positive[<uint8_t> row.query[column]][<uint8_t> row.subject[column]]
        return count


cdef size_t end_of_subject(Alignments alignments, size_t first) noexcept:
    cdef size_t stop = first + 1
    while stop < alignments.table.size() and alignments.table[stop].oid == alignments.table[first].oid:
        stop += 1
    return stop


cdef int64_t covered_letters(Alignments alignments, size_t first, size_t stop) except -1:
    """How many query letters lie in at least one of these HSPs."""
    cdef vector[Range] ranges
    cdef size_t index
    cdef int64_t total = 0
    for index in range(first, stop):
        ranges.push_back(Range(alignments.table[index].query_start, alignments.table[index].query_stop))
    merge_ranges(ranges)
    for index in range(ranges.size()):
        total += ranges[index].stop - ranges[index].start
    return total


cdef int write_btop(string& out, const Row& row) except -1:
    """A run of identities as its length, and any other column as its two letters."""
    cdef int column, run = 0
    for column in range(row.hsp.columns):
        if row.query[column] == row.subject[column]:
            run += 1
            continue
        if run:
            out.append(to_string(run))
            run = 0
        out.push_back(row.query[column])
        out.push_back(row.subject[column])
    if run:
        out.append(to_string(run))
    return 0
