"""The finished alignments of one query, in flat arrays that need no database.

An alignment is stored as the edits that turn the query into the subject, at most a byte to a column: an upper-case
letter or `*` replaces a query letter, `-` deletes one, a letter with the INSERTED bit flipped is inserted, and the
bytes above IDENTICAL stand for runs of identities. The marks of frame shifts are stored like letters.
"""

cimport cython
from libc.stdint cimport uint64_t
from libcpp.algorithm cimport reverse

from cyblast.core.hits.hsp cimport PAIRS, QUERY_LETTERS, SUBJECT_LETTERS
from cyblast.core.letters.comparison cimport COMPARED_AT_ONCE, EACH_BYTE, unequal_pairs
from cyblast.core.seeding.na_bits cimport load_word, trailing_zeros

cdef enum:
    INSERTED = 0x20  # "A" becomes "a", and "*" becomes a line feed
    IDENTICAL = 127
    LONGEST_RUN = 255 - IDENTICAL

# The members of an Alignment, as the fields of an aligned NumPy dtype.
RECORD_FIELDS = [
    *[(name, "i4") for name in ("oid", "subject_length", "query_start", "query_stop", "subject_start", "subject_stop")],
    *[(name, "i1") for name in ("subject_strand", "query_frame", "subject_frame", "adjustment")],
    ("score", "i4"), ("bit_score", "f8"), ("evalue", "f8"),
    *[(name, "i4") for name in ("linked", "columns", "shift_marks", "identities", "scored_identities", "gaps")],
    ("gap_openings", "i4"), ("first_letter", "i8"), ("first_edit", "i8"),
]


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

    def rows(self, size_t index):
        """The aligned query and subject of one HSP: upper-case letters as they were given, and "-" for gaps."""
        cdef string query_row, subject_row
        self.write_rows(&self.table.at(index), query_row, subject_row)
        return query_row.decode(), subject_row.decode()

    def records(self):
        """The fields of all HSPs, laid out as RECORD_FIELDS says."""
        return (<const char*> self.table.data())[:self.table.size() * sizeof(Alignment)] if len(self) else b""

    def first_subjects(self, count):
        """The HSPs of the best `count` subjects."""
        subjects = self.by_subject()
        if len(subjects) <= count:
            return self
        cdef Alignments first = Alignments(self.searched)
        cdef size_t end = subjects[count][1].start
        first.table.assign(self.table.begin(), self.table.begin() + end)
        first.query_letters.assign(self.query_letters)
        first.edits.assign(self.edits.data(), <size_t> self.table[end].first_edit)
        return first

    def by_subject(self):
        """The OID of each subject, best first, with the range of the indices of its HSPs."""
        cdef size_t index, first = 0
        runs = []
        for index in range(1, self.table.size() + 1):
            if index == self.table.size() or self.table[index].oid != self.table[first].oid:
                runs.append((self.table[first].oid, range(first, index)))
                first = index
        return runs

    def append(
        self, oid, subject_length, query_start, subject_start, query_row, subject_row, score, bit_score, evalue,
        strand=1, *, query_frame=0, subject_frame=0, linked=1, adjustment=0, scored_identities=None,
    ):
        """Add an HSP that was not found by the engine. Its starts are the low ends, whatever the strand or frame."""
        cdef Alignment alignment
        if len(query_row) != len(subject_row) or subject_row != subject_row.upper():
            raise ValueError("the two rows of an alignment must be equally long, and in upper case")
        alignment.oid, alignment.subject_length, alignment.subject_strand = oid, subject_length, strand
        alignment.query_start, alignment.query_stop = query_start, query_start + span_of(query_row, query_frame)
        alignment.subject_start = subject_start
        alignment.subject_stop = subject_start + span_of(subject_row, subject_frame)
        alignment.score, alignment.bit_score, alignment.evalue = score, bit_score, evalue
        alignment.query_frame, alignment.subject_frame = query_frame, subject_frame
        alignment.linked, alignment.adjustment = linked, adjustment
        alignment.first_letter = self.query_letters.size()
        self.query_letters.append(<string> query_row.replace("-", "").encode("ascii"))
        self.add(alignment, query_row.encode("ascii"), subject_row.encode("ascii"))
        if scored_identities is not None:
            self.table[self.table.size() - 1].scored_identities = scored_identities

    def __reduce__(self):
        return Alignments, (self.searched,), (self.table, self.query_letters, self.edits)

    def __setstate__(self, state):
        self.table, self.query_letters, self.edits = state

    cdef int add(self, Alignment alignment, const string& query_row, const string& subject_row) except -1 nogil:
        """Add an HSP whose `first_letter` is set, and count its columns."""
        cdef const char* query = query_row.data()
        cdef const char* subject = subject_row.data()
        cdef int32_t run, column = 0, width = query_row.size()
        alignment.first_edit = self.edits.size()
        alignment.identities = alignment.gaps = alignment.gap_openings = alignment.shift_marks = 0
        while column < width:
            run = identical_run(query + column, subject + column, width - column)
            if run:
                self.edits.push_back(IDENTICAL + run)
                alignment.identities += run
            else:
                self.edits.push_back(subject[column] ^ INSERTED if query[column] == GAP else subject[column])
                if is_mark(query[column]) or is_mark(subject[column]):
                    alignment.shift_marks += 1
                else:
                    alignment.gaps += query[column] == GAP or subject[column] == GAP
                    alignment.gap_openings += opens_gap(query, subject, column) + opens_gap(subject, query, column)
            column += max(run, 1)
        alignment.columns, alignment.scored_identities = width - alignment.shift_marks, alignment.identities
        self.table.push_back(alignment)
        return 0

    cdef int add_bases(self, Alignment alignment, Bases bases) except -1 nogil:
        """`add` without the rows, which would take longer to write than long runs of equal bases take to align."""
        cdef Step step, last = Step(PAIRS, 0)
        cdef int32_t k
        alignment.first_edit = self.edits.size()
        alignment.columns = alignment.identities = alignment.gaps = alignment.gap_openings = alignment.shift_marks = 0
        for step in bases.steps[:bases.step_count]:
            if step.kind == PAIRS:
                alignment.identities += add_pairs(self.edits, bases, step.count)
            else:
                for k in range(step.count):
                    self.edits.push_back(
                        GAP if step.kind == QUERY_LETTERS else bases.characters[bases.subject[k]] ^ INSERTED
                    )
                alignment.gaps += step.count
                alignment.gap_openings += (step.count > 0) & (step.kind != last.kind)
            last = step if step.count else last
            alignment.columns += step.count
            bases.query += step.count * (step.kind != SUBJECT_LETTERS)
            bases.subject += step.count * (step.kind != QUERY_LETTERS)
        if alignment.subject_strand < 0:
            reverse(self.edits.begin() + alignment.first_edit, self.edits.end())
        alignment.scored_identities = alignment.identities
        self.table.push_back(alignment)
        return 0

    cdef int write_rows(self, const Alignment* alignment, string& query_row, string& subject_row) except -1 nogil:
        """Replace the contents of the two strings."""
        cdef const char* letter = self.query_letters.data() + alignment.first_letter
        cdef const uint8_t* edit = <const uint8_t*> self.edits.data() + alignment.first_edit
        query_row.clear()
        subject_row.clear()
        while query_row.size() < <size_t> (alignment.columns + alignment.shift_marks):
            if edit[0] > IDENTICAL:
                query_row.append(letter, <size_t> edit[0] - IDENTICAL)
                subject_row.append(letter, <size_t> edit[0] - IDENTICAL)
                letter += edit[0] - IDENTICAL
            elif c"*" <= edit[0] <= c"Z":
                query_row.push_back(letter[0])
                subject_row.push_back(edit[0])
                letter += 1
            else:
                query_row.push_back(GAP)
                subject_row.push_back(edit[0] ^ INSERTED)
            edit += 1
        return 0


cdef span_of(row, frame):
    """The letters of a sequence that a row covers: bases, if it is in a frame."""
    skipped, reread = row.count(chr(BASE_SKIPPED)), row.count(chr(BASE_REREAD))
    return (len(row) - row.count("-") - skipped - reread) * (3 if frame else 1) + skipped - reread


cdef inline int32_t add_pairs(string& edits, Bases bases, int32_t count) except -1 nogil:
    """Returns the number of identities."""
    cdef uint8_t room[COMPARED_AT_ONCE + 1]
    cdef Py_ssize_t width, end, taken, size, first = 0, identities = count
    cdef uint64_t unequal
    while first < count:
        width, taken, size = min(count - first, <Py_ssize_t> COMPARED_AT_ONCE), 0, 0
        unequal = unequal_pairs(bases.query + first, bases.subject + first, width, 0)
        while unequal:
            end, unequal = trailing_zeros(unequal), unequal & unequal - 1
            room[size] = IDENTICAL + end - taken  # overwritten if the run is empty
            size += end > taken
            room[size] = bases.characters[bases.subject[first + end]]
            size, taken, identities = size + 1, end + 1, identities - 1
        room[size] = IDENTICAL + width - taken
        edits.append(<const char*> room, <size_t> size + (width > taken))
        first += width
    return identities


cdef inline int32_t identical_run(const char* query, const char* subject, int32_t most) noexcept nogil:
    """Eight columns at a time, for as long as that many are left."""
    cdef uint64_t letters, unequal, gaps
    cdef int32_t run = 0
    most = min(most, <int32_t> LONGEST_RUN)
    while run + 8 <= most:
        letters = load_word(<const uint8_t*> query + run)
        gaps = letters ^ EACH_BYTE * GAP
        gaps = (gaps - EACH_BYTE) & ~gaps & EACH_BYTE << 7  # exact up to the first
        unequal = letters ^ load_word(<const uint8_t*> subject + run) | gaps
        if unequal:
            return run + trailing_zeros(unequal) // 8
        run += 8
    while run < most and query[run] == subject[run] and query[run] != GAP:
        run += 1
    return run


cdef inline bint is_mark(char letter) noexcept nogil:
    return letter == BASE_SKIPPED or letter == BASE_REREAD


cdef inline bint opens_gap(const char* row, const char* other, int32_t column) noexcept nogil:
    return row[column] == GAP and (column == 0 or row[column - 1] != GAP or is_mark(other[column - 1]))
