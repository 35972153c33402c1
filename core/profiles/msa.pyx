"""The multiple alignment that a PSSM is built from: a column for each query letter, and a row for each sequence."""

cimport cython
from libcpp.string cimport string

from cyblast.core.containers cimport refill
from cyblast.core.division.pulse cimport Pulse, beat
from cyblast.core.hits.alignments cimport GAP, Alignment, Alignments
from cyblast.core.letters.alphabet cimport ALPHABET_SIZE, CODE_X
from cyblast.core.sequence cimport merge_ranges

from cyblast.core.letters.alphabet import encode

EMPTY = EMPTY_CELL
CELLS = bytes([*range(ALPHABET_SIZE), EMPTY_CELL])

cdef double NEARLY_IDENTICAL = 0.94

cdef enum:
    BLOCK = 32  # columns are compared this many at a time, since most pairs of rows soon prove unlike


@cython.final
cdef class MultipleAlignment:
    """A cell is a letter code, 0 for a gap, or EMPTY. The query's own row may be given, to leave some of it empty."""

    def __init__(self, bytes query not None, bytes query_row=None):
        if max(query, default=0) >= ALPHABET_SIZE:
            raise ValueError("the query holds bytes that are not letter codes")
        self.query, self.width, self.counts_query = query, len(query), True
        self.add_row(query if query_row is None else query_row)

    def __len__(self):
        return self.rows.size()

    def __getitem__(self, size_t row):
        return bytes(self.rows.at(row))

    def add_row(self, bytes cells not None):
        if len(cells) != self.width or cells.translate(None, CELLS):
            raise ValueError(f"a row must have {self.width} cells")
        cdef const uint8_t* first = cells
        self.rows.resize(self.rows.size() + 1)
        self.rows[self.rows.size() - 1].assign(first, first + self.width)
        self.runs.resize(self.rows.size())
        list_runs(self.rows.back(), self.runs[self.runs.size() - 1])

    def add_subject(self, Alignments alignments not None, hsps, int32_t offset=0):
        """Make one row of these HSPs, of which the earlier take precedence. They count columns from `offset`."""
        cdef bytearray row = bytearray([EMPTY_CELL]) * self.width
        cdef string query_row, subject_row
        cdef const Alignment* hsp
        for index in hsps:
            hsp = &alignments.table.at(index)
            if not 0 <= offset + hsp.query_start <= offset + hsp.query_stop <= self.width:
                raise IndexError("the HSP lies outside the query")
            alignments.write_rows(hsp, query_row, subject_row)
            lay(query_row, encode(subject_row.decode()), <uint8_t*> <char*> row + offset + hsp.query_start)
        self.add_row(bytes(row))

    def purge(self):
        """Erase what only repeats the query, then what nearly repeats an earlier row. The order of pairs matters."""
        cdef size_t row, distance, count = self.rows.size()
        cdef vector[Range] stretches
        cdef Pulse pulse = Pulse(0, 0)
        with nogil:
            for row in range(1, count):
                stretches.assign(self.runs[row].begin(), self.runs[row].end())
                erase_repeats(self, 0, row, stretches, 1.0)
            for distance in range(1, count):
                beat(&pulse)
                for row in range(1, count - distance):
                    if not self.runs[row].empty() and not self.runs[row + distance].empty():
                        unite(self.runs[row], self.runs[row + distance], stretches)
                        erase_repeats(self, row, row + distance, stretches, NEARLY_IDENTICAL)

    def ignore_query(self):
        """Let only the other rows count."""
        refill(self.rows[0], self.width, EMPTY_CELL)
        self.runs[0].clear()
        self.counts_query = False


cdef void lay(const string& query_row, const uint8_t* subject_codes, uint8_t* cells) noexcept:
    cdef size_t column
    for column in range(query_row.size()):
        if query_row[column] != GAP:
            if cells[0] == EMPTY_CELL:
                cells[0] = subject_codes[column]
            cells += 1


cdef int list_runs(const vector[uint8_t]& cells, vector[Range]& runs) except -1 nogil:
    cdef int32_t column, start = 0, width = cells.size()
    runs.clear()
    for column in range(width + 1):
        if column == width or cells[column] == EMPTY_CELL:
            if start < column:
                runs.push_back(Range(start, column))
            start = column + 1
    return 0


cdef inline int unite(vector[Range]& first, vector[Range]& second, vector[Range]& both) except -1 nogil:
    both.assign(first.begin(), first.end())
    both.insert(both.end(), second.begin(), second.end())
    merge_ranges(both)
    return 0


cdef int erase_repeats(
    MultipleAlignment msa, size_t model, size_t row, const vector[Range]& stretches, double limit
) except -1 nogil:
    """Empty a row over each stretch in which it is at least `limit` identical to the model."""
    cdef const uint8_t* first = msa.rows[model].data()
    cdef uint8_t* second = msa.rows[row].data()
    cdef int32_t column, start, stop
    cdef size_t index
    for index in range(stretches.size()):
        start, stop = stretches[index].start, stretches[index].stop
        while 0 < start < stop and (first[start] == CODE_X or second[start] == CODE_X):
            start += 1
        if are_alike(first + start, second + start, stop - start, limit):
            for column in range(start, stop):
                second[column] = EMPTY_CELL
            list_runs(msa.rows[row], msa.runs[row])
    return 0


cdef inline bint are_alike(const uint8_t* first, const uint8_t* second, Py_ssize_t width, double limit) noexcept nogil:
    """Columns with an X do not count. In no column are both rows empty."""
    cdef Py_ssize_t column, start = 0, known = 0, differences = 0
    cdef uint8_t is_known, known_here, differences_here
    while start < width:
        known_here = differences_here = 0
        for column in range(start, min(start + BLOCK, width)):
            is_known = <uint8_t> (first[column] != <uint8_t> CODE_X) & <uint8_t> (second[column] != <uint8_t> CODE_X)
            known_here += is_known
            differences_here += is_known & <uint8_t> (first[column] != second[column])
        known, differences, start = known + known_here, differences + differences_here, start + BLOCK
        if differences > (1 - limit) * width + 1:
            return False
    return known > 0 and <double> (known - differences) / known >= limit
