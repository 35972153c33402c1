"""The rows of a tabular report, written straight from the arrays of an Alignments."""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t
from libcpp.string cimport string
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from cyblast.api.reports.coverage cimport coverage, covered_letters, uniquely_covered_letters
from cyblast.api.reports.numbers cimport NumberStyle, write_integer, write_percentage
from cyblast.core.alignments cimport Alignment, Alignments

from cyblast.core.options import Translation


cdef enum:
    MOST_REMEMBERED = 1 << 22  # bytes of the texts of subjects
    TEXT_OVERHEAD = 64  # about what it takes to remember one


cdef enum Column:
    QUERY_TEXT, SUBJECT_TEXT  # supplied by the caller
    QLEN, QSTART, QEND, SSTART, SEND, QSEQ, SSEQ, BTOP, QFRAME, SFRAME, FRAMES, SSTRAND
    EVALUE, BITSCORE, SCORE, PIDENT, PPOS
    LENGTH, NIDENT, MISMATCH, POSITIVE, GAPOPEN, GAPS, QCOVS, QCOVHSP, QCOVUS


ALIGNMENT_FIELDS = {
    "qlen": QLEN, "qstart": QSTART, "qend": QEND, "sstart": SSTART, "send": SEND, "qseq": QSEQ, "sseq": SSEQ,
    "btop": BTOP, "qframe": QFRAME, "sframe": SFRAME, "frames": FRAMES, "sstrand": SSTRAND,
    "evalue": EVALUE, "bitscore": BITSCORE, "score": SCORE, "pident": PIDENT, "ppos": PPOS,
    "length": LENGTH, "nident": NIDENT, "mismatch": MISMATCH, "positive": POSITIVE, "gapopen": GAPOPEN, "gaps": GAPS,
    "qcovs": QCOVS, "qcovhsp": QCOVHSP, "qcovus": QCOVUS,
}
LETTER_FIELDS = {"qseq", "sseq", "btop", "positive", "ppos"}


cdef struct Subject:
    int64_t offset  # of the part that was searched
    int64_t length  # of the whole
    vector[string] texts


cdef struct Row:
    const Alignment* hsp
    const char* query  # the aligned letters
    const char* subject
    int32_t width  # of those, with the marks of frame shifts
    int32_t identities
    int64_t subject_offset
    int64_t subject_length  # of the whole sequence, along which frames are counted
    int64_t query_length
    int64_t stated_length  # of the query: that of its location as typed, even past its end
    int64_t coverable_length  # what qcovhsp divides by
    int32_t letter_width  # how many letters of the query count as one in qcovhsp
    int subject_coverage
    int unique_coverage


@cython.final
cdef class RowWriter:
    """Gathers rows until they are taken. Fields that are not in ALIGNMENT_FIELDS are texts that the caller supplies.

    `describe(oid)` gives a subject's coordinate offset, length and texts, which are remembered for later queries.
    """

    cdef string out
    cdef vector[Column] columns
    cdef string delimiter
    cdef NumberStyle numbers
    cdef bint gapped
    cdef bint is_blastn
    cdef bint has_strands
    cdef int32_t query_width  # 3 if queries are translated
    cdef bint covers_by_codons
    cdef bint needs_letters
    cdef bint needs_coverage
    cdef bint needs_unique_coverage
    cdef bint similar[256][256]
    cdef int64_t query_start
    cdef int64_t query_stop  # 0 without a location
    cdef vector[string] query_texts
    cdef string query_row
    cdef string subject_row
    cdef object describe
    cdef unordered_map[int32_t, Subject] subjects
    cdef size_t remembered

    def __init__(self, layout, query_fields, settings, similar_pairs, describe):
        fields, delimiter, self.numbers = layout
        self.columns = [
            QUERY_TEXT if field in query_fields else ALIGNMENT_FIELDS.get(field, SUBJECT_TEXT) for field in fields
        ]
        self.delimiter, self.describe = encoded(delimiter), describe
        options, translation = settings.options, settings.options.translation or Translation(None, None)
        self.gapped, self.is_blastn = options.gapped, options.nucleotide is not None
        self.has_strands = self.is_blastn or translation.subject_code and options.release.reports_translated_strands
        self.query_width = 3 if translation.query_code else 1
        self.covers_by_codons = options.gapped and options.release.covers_blastx_by_codons
        self.query_start, self.query_stop = settings.query_location or (0, 0)
        self.needs_letters = not LETTER_FIELDS.isdisjoint(fields)
        self.needs_coverage, self.needs_unique_coverage = "qcovs" in fields, "qcovus" in fields and self.is_blastn
        for a, b in similar_pairs:
            self.similar[<uint8_t> ord(a)][<uint8_t> ord(b)] = True

    def __len__(self):
        return self.out.size()

    def take(self):
        text = <bytes> self.out
        self.out.clear()
        return text

    def add(self, Alignments alignments not None, int64_t query_length, list query_texts not None):
        """Write the rows of one query."""
        cdef Row row
        cdef size_t first = 0, stop
        cdef int64_t query_stop = self.query_stop or query_length
        cdef int64_t searched_length = min(query_stop, query_length) - self.query_start
        if self.covers_by_codons:
            searched_length //= self.query_width
        row.query_length, row.stated_length = query_length, query_stop - self.query_start
        self.query_texts.clear()
        for text in query_texts:
            self.query_texts.push_back(encoded(text))
        while first < alignments.table.size():
            stop = end_of_subject(alignments, first)
            if self.gapped or stop - first > 1:
                row.coverable_length, row.letter_width = searched_length, self.query_width
            else:  # BLAST+ measures a lone ungapped HSP in letters of the query, against query_loc as typed
                row.coverable_length, row.letter_width = row.stated_length, 1
            self.write_subject(row, alignments, first, stop)
            first = stop

    cdef int write_subject(self, Row row, Alignments alignments, size_t first, size_t stop) except -1:
        cdef Subject* subject = self.subject(alignments.table[first].oid)
        cdef size_t index
        row.subject_offset, row.subject_length = subject.offset, subject.length
        if self.needs_coverage:
            row.subject_coverage = coverage(covered_letters(alignments, first, stop), row.stated_length)
        if self.needs_unique_coverage:
            row.unique_coverage = coverage(uniquely_covered_letters(alignments, first, stop), row.stated_length)
        for index in range(first, stop):
            row.hsp = &alignments.table[index]
            # BLAST+ counts identities under hard masks only if it has to read the letters anyway.
            row.identities = row.hsp.identities if self.needs_letters else row.hsp.scored_identities
            if self.needs_letters:
                alignments.write_rows(row.hsp, self.query_row, self.subject_row)
                row.query, row.subject = self.query_row.data(), self.subject_row.data()
                row.width = self.query_row.size()
            self.write_row(self.out, row, subject.texts)
        return 0

    cdef Subject* subject(self, int32_t oid) except NULL:
        if self.subjects.count(oid):
            return &self.subjects[oid]
        offset, length, texts = self.describe(oid)
        if self.remembered > MOST_REMEMBERED:
            self.subjects.clear()
            self.remembered = 0
        cdef Subject* subject = &self.subjects[oid]
        subject.offset, subject.length = offset, length
        self.remembered += TEXT_OVERHEAD
        for text in texts:
            subject.texts.push_back(encoded(text))
            self.remembered += TEXT_OVERHEAD + len(text)
        return subject

    cdef int write_row(self, string& out, const Row& row, vector[string]& subject_texts) except -1:
        cdef size_t index, query_texts_used = 0, subject_texts_used = 0
        for index in range(self.columns.size()):
            if index:
                out.append(self.delimiter)
            if self.columns[index] == QUERY_TEXT:
                out.append(self.query_texts.at(query_texts_used))
                query_texts_used += 1
            elif self.columns[index] == SUBJECT_TEXT:
                out.append(subject_texts.at(subject_texts_used))
                subject_texts_used += 1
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
            self.numbers.write_identity(out, row.identities, row.hsp.columns)
        elif column == PPOS:
            write_percentage(out, self.positives(row), row.hsp.columns, 2)
        elif column == QSEQ:
            out.append(row.query, <size_t> row.width)
        elif column == SSEQ:
            out.append(row.subject, <size_t> row.width)
        elif column == BTOP:
            write_btop(out, row)
        elif column == SSTRAND and not self.has_strands or column == QCOVUS and not self.is_blastn:
            out.append(<const char*> "N/A")
        elif column == SSTRAND:
            out.append(<const char*> "minus" if subject_runs_backward(row.hsp) else <const char*> "plus")
        elif column == FRAMES:
            write_integer(out, self.query_frame(row))
            out.push_back(c"/")
            write_integer(out, self.subject_frame(row))
        else:
            write_integer(out, self.integer_field(row, column))
        return 0

    cdef int64_t integer_field(self, const Row& row, Column column) noexcept:
        if column in (QSTART, QEND):  # on the minus strand, a sequence runs backward
            if (column == QEND) == (row.hsp.query_frame < 0):
                return self.query_start + row.hsp.query_start + 1
            return self.query_start + row.hsp.query_stop
        elif column in (SSTART, SEND):
            if (column == SEND) == subject_runs_backward(row.hsp):
                return row.subject_offset + row.hsp.subject_start + 1
            return row.subject_offset + row.hsp.subject_stop
        elif column == QLEN:
            return row.stated_length
        elif column == QFRAME:
            return self.query_frame(row)
        elif column == SFRAME:
            return self.subject_frame(row)
        elif column == SCORE:
            return row.hsp.score
        elif column == LENGTH:
            return row.hsp.columns
        elif column == NIDENT:
            return row.identities
        elif column == MISMATCH:
            return row.hsp.columns - row.identities - row.hsp.gaps
        elif column == POSITIVE:
            return self.positives(row)
        elif column == GAPOPEN:
            return row.hsp.gap_openings
        elif column == GAPS:
            return row.hsp.gaps
        elif column == QCOVS:
            return row.subject_coverage
        elif column == QCOVUS:
            return row.unique_coverage
        return coverage((row.hsp.query_stop - row.hsp.query_start) // row.letter_width, row.coverable_length)

    cdef int query_frame(self, const Row& row) noexcept:
        """The protein side of a translated search has frame 0, but in blastp both sides have frame 1."""
        if not is_translated(row.hsp):
            return 1
        return frame_of(
            row.hsp.query_frame,
            self.query_start + row.hsp.query_start,
            self.query_start + row.hsp.query_stop,
            row.query_length,
        )

    cdef int subject_frame(self, const Row& row) noexcept:
        if not is_translated(row.hsp):
            return row.hsp.subject_strand
        return frame_of(
            row.hsp.subject_frame,
            row.subject_offset + row.hsp.subject_start,
            row.subject_offset + row.hsp.subject_stop,
            row.subject_length,
        )

    cdef int32_t positives(self, const Row& row) noexcept:
        cdef int32_t column, count = row.identities
        for column in range(row.width):
            count += self.similar[<uint8_t> row.query[column]][<uint8_t> row.subject[column]]
        return count


cdef bytes encoded(str text):
    """Bytes that were not UTF-8 go back as they came."""
    return text.encode("utf-8", "surrogateescape")


cdef inline bint is_translated(const Alignment* hsp) noexcept:
    return hsp.query_frame or hsp.subject_frame


cdef inline bint subject_runs_backward(const Alignment* hsp) noexcept:
    return hsp.subject_strand < 0 or hsp.subject_frame < 0


cpdef int frame_of(int strand, int64_t start, int64_t stop, int64_t length) noexcept:
    """The frame in which a half-open range begins, on the strand of this sign; 0 for a protein.

    The engine counts frames within query_loc and subject_loc, and reports count them along the whole sequence.
    """
    if strand == 0:
        return 0
    return start % 3 + 1 if strand > 0 else -((length - stop) % 3 + 1)


cdef size_t end_of_subject(Alignments alignments, size_t first) noexcept:
    cdef size_t stop = first + 1
    while stop < alignments.table.size() and alignments.table[stop].oid == alignments.table[first].oid:
        stop += 1
    return stop


cdef int write_btop(string& out, const Row& row) except -1:
    """A run of identities as its length, and any other column as its two letters."""
    cdef int column, run = 0
    for column in range(row.width):
        if row.query[column] == row.subject[column]:
            run += 1
            continue
        if run:
            write_integer(out, run)
            run = 0
        out.push_back(row.query[column])
        out.push_back(row.subject[column])
    if run:
        write_integer(out, run)
    return 0
