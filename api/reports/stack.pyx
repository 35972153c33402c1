"""The alignments of formats 1 to 4: all HSPs stacked under one row of the query."""

cimport cython
from libc.stdint cimport int64_t
from libcpp.algorithm cimport sort
from libcpp.set cimport set
from libcpp.string cimport string
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from cyblast.api.reports.display cimport Display, Side, end_of_subject, span
from cyblast.api.reports.insertions cimport Insertion, write_insertions
from cyblast.api.reports.lines cimport pad, put, put_bytes, take
from cyblast.api.reports.numbers cimport digit_count, write_integer
from cyblast.api.reports.stars cimport PATTERN_LABEL_WIDTH, write_stars
from cyblast.core.hits.alignments cimport GAP, Alignment, Alignments
from cyblast.core.seqsrc cimport SeqSrc
from cyblast.core.sequence cimport Range, Sequence

cdef enum:
    LOWER_CASE = 0x20


cdef struct Row:
    string label
    Py_ssize_t start  # the column of its first cell
    string cells  # a letter or gap for each column
    vector[Insertion] insertions  # the letters that have no column
    size_t insertions_done
    Side side  # `first` moves on from block to block


@cython.final
cdef class StackWriter:
    """`describe(oid)` gives a subject's coordinate offset, length and label; `masks` is as for a PairWriter.

    A `flat` stack has columns for insertions; otherwise they hang under their rows. With `dots`, a letter that equals
    the query's is a dot. With `blunt_ends`, gaps fill each row to the whole width.
    """

    cdef string out
    cdef vector[Row] rows  # the query's first
    cdef Display display
    cdef SeqSrc masks
    cdef object describe
    cdef Py_ssize_t line_length
    cdef bint flat
    cdef bint dots
    cdef bint blunt_ends
    cdef Range occurrence  # of a pattern in the query
    cdef size_t label_width
    cdef size_t margin  # the column of the letters

    def __init__(self, Display display not None, line_length, describe, SeqSrc masks, *, flat, dots, blunt_ends):
        self.display, self.describe, self.masks, self.line_length = display, describe, masks, min(line_length, 1 << 40)
        self.flat, self.dots, self.blunt_ends = flat, dots, blunt_ends

    def pieces(
        self, Alignments query not None, bytes label not None, Alignments hsps not None, size_t piece_size,
        occurrence=None,
    ):
        """`query` is one alignment of the query with itself, which holds all the HSPs and shares their frame."""
        cdef vector[pair[Py_ssize_t, size_t]] waiting  # the rows that no block has reached, the leftmost last
        cdef set[size_t] current
        cdef Py_ssize_t start = 0
        cdef size_t index
        self.occurrence.start, self.occurrence.stop = occurrence or (0, 0)
        self.read_rows(query, label, hsps)
        if self.flat:
            self.open_columns()
        self.measure()
        for index in range(self.rows.size()):
            waiting.push_back(pair[Py_ssize_t, size_t](0 if self.blunt_ends else -self.rows[index].start, index))
        sort(waiting.begin(), waiting.end())
        while start < <Py_ssize_t> self.rows[0].cells.size():
            while not waiting.empty() and -waiting.back().first < start + self.line_length:
                current.insert(waiting.back().second)
                waiting.pop_back()
            self.write_block(current, start, min(start + self.line_length, <Py_ssize_t> self.rows[0].cells.size()))
            start += self.line_length
            if self.out.size() >= piece_size:
                yield take(self.out)
        self.rows.clear()
        yield take(self.out)

    cdef int read_rows(self, Alignments query, bytes label, Alignments hsps) except -1:
        cdef Display shown = self.display
        cdef Sequence subject
        cdef size_t index
        self.rows.clear()
        self.rows.resize(1 + hsps.table.size())
        shown.show(query, &query.table.at(0), 0, 0)
        put_bytes(self.rows[0].label, label)
        self.rows[0].cells.append(shown.query_row)
        self.rows[0].side = shown.query
        cdef Side whole = shown.query
        for index in range(hsps.table.size()):
            offset, length, label = self.describe(hsps.table[index].oid)
            shown.show(hsps, &hsps.table[index], offset, length)
            if self.masks is not None:
                self.masks.fetch(hsps.table[index].oid, &subject)
                shown.mark_subject(&subject, offset)
            put_bytes(self.rows[1 + index].label, label)
            self.rows[1 + index].side = shown.subject
            self.rows[1 + index].start = (shown.query.first - whole.first) // whole.step
            split_row(self.rows[1 + index], shown.query_row, shown.subject_row)
            if not 0 <= self.rows[1 + index].start <= stop_of(self.rows[1 + index]) <= stop_of(self.rows[0]):
                raise ValueError("an alignment lies outside its query")
        return 0

    cdef int open_columns(self) except -1:
        """Make room for the longest insertion at each place. Shorter ones keep to its left."""
        cdef vector[Py_ssize_t] opened  # before each old column
        cdef vector[Py_ssize_t] moved  # where each old column goes
        cdef const Insertion* insertion
        cdef Py_ssize_t column, total = 0
        cdef size_t index, number
        opened.resize(self.rows[0].cells.size() + 1)
        moved.resize(opened.size())
        for index in range(self.rows.size()):
            for number in range(self.rows[index].insertions.size()):
                insertion = &self.rows[index].insertions[number]
                opened[insertion.column] = max(opened[insertion.column], <Py_ssize_t> insertion.letters.size())
        for column in range(<Py_ssize_t> opened.size()):
            total += opened[column]
            moved[column] = column + total
        for index in range(self.rows.size()):
            spread(self.rows[index], opened, moved, index == 0)
        return 0

    cdef void measure(self) noexcept:
        cdef int64_t highest = 0
        cdef size_t index, longest = 0
        for index in range(self.rows.size()):
            longest = max(longest, self.rows[index].label.size())
            highest = max(highest, self.rows[index].side.first, self.rows[index].side.last)
        self.label_width = max(longest + 2, <size_t> (PATTERN_LABEL_WIDTH if self.occurrence.stop else 0))
        self.margin = self.label_width + digit_count(highest - 1) + 2  # BLAST+ measures positions that count from 0

    cdef int write_block(self, set[size_t]& current, Py_ssize_t start, Py_ssize_t stop) except -1:
        cdef vector[size_t] finished
        cdef const char* query = self.rows[0].cells.data() + start
        if self.occurrence.stop:
            write_stars(self.out, self.occurrence, query, stop - start, self.rows[0].side.first, self.margin)
        for index in current:
            self.write_row(self.out, self.rows[index], start, stop, self.dots and index)
            if stop_of(self.rows[index]) <= stop and not self.blunt_ends:
                finished.push_back(index)
        for index in finished:
            current.erase(index)
        return put(self.out, "\n")

    cdef int write_row(self, string& out, Row& row, Py_ssize_t start, Py_ssize_t stop, bint dots) except -1:
        cdef Py_ssize_t low = min(max(start, row.start), stop), high = max(min(stop, stop_of(row)), low)
        cdef const char* cells = row.cells.data() + (low - row.start if low < high else 0)
        cdef size_t line = out.size(), done = row.insertions_done
        cdef char filling = GAP if self.blunt_ends else c" "
        cdef Side shown = pass_block(row, cells, low, high, stop)
        cdef bint is_numbered = shown.first and not (start == 0 and shown.first == shown.last == 1)
        out.append(row.label)
        pad(out, line + self.label_width)
        if is_numbered:
            write_integer(out, shown.first)
        pad(out, line + self.margin)
        out.append(<size_t> (low - start), filling)
        out.append(cells, <size_t> (high - low))
        if dots:
            write_dots(&out[out.size() - (high - low)], self.rows[0].cells.data() + low, high - low)
        out.append(<size_t> (stop - high), filling)
        put(out, "  ")
        if is_numbered:
            write_integer(out, shown.last)
        put(out, "\n")
        return write_insertions(out, row.insertions.data() + done, row.insertions_done - done, start, stop, self.margin)


def stacking_orders(Alignments alignments not None, size_t count):
    """By query frame, the indices of the HSPs of the first subjects, in the order of their rows.

    A subject's HSPs go by their longest stretch without gaps. In each frame of tblastx, BLAST+ shows only those that
    are on the same strand of the subject as the first.
    """
    cdef vector[pair[Py_ssize_t, size_t]] order
    cdef const Alignment* hsp
    cdef int strands[7]  # of the subject, by query frame + 3; 0 until an HSP has that frame
    cdef int strand
    cdef size_t index, first = 0, stop
    frames = {}
    while first < alignments.table.size() and count:
        stop = end_of_subject(alignments, first)
        order.clear()
        strands = [0, 0, 0, 0, 0, 0, 0]
        for index in range(first, stop):
            hsp = &alignments.table[index]
            strand = -1 if hsp.subject_frame < 0 else 1
            if not strands[hsp.query_frame + 3]:
                strands[hsp.query_frame + 3] = strand
            if not hsp.query_frame or strands[hsp.query_frame + 3] == strand:
                order.push_back(pair[Py_ssize_t, size_t](-longest_stretch(alignments, hsp), index))
        sort(order.begin(), order.end())
        for entry in order:
            frames.setdefault(alignments.table[entry.second].query_frame, []).append(entry.second)
        first, count = stop, count - 1
    return frames


def query_span(Alignments alignments not None):
    """The least range of the query that holds all HSPs."""
    cdef int start = alignments.table.at(0).query_start, stop = 0
    for hsp in alignments.table:
        start, stop = min(start, hsp.query_start), max(stop, hsp.query_stop)
    return start, stop


cdef Py_ssize_t longest_stretch(Alignments alignments, const Alignment* hsp) except -1:
    cdef string query, subject
    cdef Py_ssize_t longest = 0, stretch = 0
    cdef size_t column
    if not hsp.gaps:
        return hsp.columns
    alignments.write_rows(hsp, query, subject)
    for column in range(query.size()):
        stretch = 0 if GAP in (query[column], subject[column]) else stretch + 1
        longest = max(longest, stretch)
    return longest


cdef inline Py_ssize_t stop_of(const Row& row) noexcept:
    return row.start + row.cells.size()


cdef int split_row(Row& row, const string& query, const string& subject) except -1:
    """Deal the subject's letters out to the cells and the insertions, which go after any deletion that they touch."""
    cdef size_t column
    cdef Insertion insertion
    for column in range(query.size()):
        if query[column] == GAP:
            insertion.letters.push_back(subject[column])
        else:
            row.cells.push_back(subject[column])
        if not insertion.letters.empty() and query[column + 1] != GAP != subject[column + 1]:  # NUL at the end
            insertion.column = stop_of(row)
            row.insertions.push_back(insertion)
            insertion.letters.clear()
    return 0


cdef int spread(Row& row, vector[Py_ssize_t]& opened, vector[Py_ssize_t]& moved, bint is_query) except -1:
    """Move a row to the new columns, and its insertions into those that were opened."""
    cdef string cells
    cdef size_t done = 0
    cdef Py_ssize_t column, stop = stop_of(row), start = moved[row.start]
    if is_query or not row.insertions.empty() and row.insertions[0].column == row.start:
        start -= opened[row.start]
    for column in range(row.start, stop + 1):
        if done < row.insertions.size() and row.insertions[done].column == column:
            cells.append(row.insertions[done].letters)
            done += 1
        if column < stop or is_query:
            cells.resize(moved[column] - start, GAP)
        if column < stop:
            cells.push_back(row.cells[column - row.start])
    row.start = start
    row.cells.swap(cells)
    row.insertions.clear()
    return 0


cdef Side pass_block(Row& row, const char* cells, Py_ssize_t low, Py_ssize_t high, Py_ssize_t stop) noexcept:
    """Move a row on to the column `stop`. Returns where the letters of these cells lie; `first` is 0 if none do."""
    cdef Side shown = row.side
    cdef const Insertion* insertion
    cdef int64_t hidden, distance = span(cells, high - low, row.side)
    shown.last = shown.first + distance - (1 if shown.step > 0 else -1)
    row.side.first += distance
    while row.insertions_done < row.insertions.size() and row.insertions[row.insertions_done].column < stop:
        insertion = &row.insertions[row.insertions_done]
        hidden = span(insertion.letters.data(), insertion.letters.size(), shown)
        row.side.first += hidden
        if not span(cells, insertion.column - low, shown):  # it comes before the first letter
            shown.first += hidden
        if span(cells + (insertion.column - low), high - insertion.column, shown):  # and before the last
            shown.last += hidden
        row.insertions_done += 1
    shown.first = shown.first if distance else 0
    return shown


cdef inline void write_dots(char* cells, const char* query, Py_ssize_t count) noexcept:
    cdef Py_ssize_t column
    for column in range(count):
        if cells[column] | LOWER_CASE == query[column] | LOWER_CASE and cells[column] >= c"A":
            cells[column] = c"."
