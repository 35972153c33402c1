"""The finished alignments of one query, in flat arrays that need no database."""

cimport cython


@cython.final
cdef class Alignments:
    """HSPs in report order: by subject rank, then by E-value."""

    def __init__(self, bint searched=True):
        self.searched = searched

    def __len__(self):
        return self.table.size()

    def __getitem__(self, Py_ssize_t index):
        """The fields of one HSP, as a dict."""
        if not 0 <= index < len(self):
            raise IndexError(index)
        return self.table[index]

    def rows(self, Py_ssize_t index):
        """The aligned query and subject of one HSP."""
        hsp = self[index]
        cdef size_t first = hsp["first_column"], columns = hsp["columns"]
        return self.query_rows.substr(first, columns).decode(), self.subject_rows.substr(first, columns).decode()

    def append(self, oid, subject_length, query_start, subject_start, query_row, subject_row, score, bit_score, evalue):
        """Add an HSP that was not found by the engine."""
        cdef Alignment alignment
        if len(query_row) != len(subject_row):
            raise ValueError("the two rows of an alignment must be equally long")
        alignment.oid, alignment.subject_length = oid, subject_length
        alignment.query_start, alignment.subject_start = query_start, subject_start
        alignment.query_stop = query_start + len(query_row.replace("-", ""))
        alignment.subject_stop = subject_start + len(subject_row.replace("-", ""))
        alignment.score, alignment.bit_score, alignment.evalue, alignment.adjustment = score, bit_score, evalue, 0
        alignment.first_column = self.query_rows.size()
        self.query_rows.append(<string> query_row.encode("ascii"))
        self.subject_rows.append(<string> subject_row.encode("ascii"))
        self.add(alignment)

    cdef int add(self, Alignment alignment) except -1 nogil:
        """Add an HSP whose rows were the last to be written, and count its columns."""
        cdef const char* query = self.query_rows.data() + alignment.first_column
        cdef const char* subject = self.subject_rows.data() + alignment.first_column
        cdef int32_t column
        alignment.columns = self.query_rows.size() - alignment.first_column
        alignment.identities = alignment.gaps = alignment.gap_openings = 0
        for column in range(alignment.columns):
            alignment.identities += query[column] == subject[column]
            if query[column] == c"-" or subject[column] == c"-":
                alignment.gaps += 1
                alignment.gap_openings += opens_gap(query, column) + opens_gap(subject, column)
        self.table.push_back(alignment)
        return 0


cdef inline bint opens_gap(const char* row, int32_t column) noexcept nogil:
    return row[column] == c"-" and (column == 0 or row[column - 1] != c"-")
