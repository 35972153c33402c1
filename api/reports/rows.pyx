"""The rows of a tabular report, written straight from the arrays of an Alignments."""

cimport cython
from libc.stdint cimport int32_t, int64_t
from libcpp.string cimport string
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from cyblast.api.reports.coverage cimport coverage, covered_letters, uniquely_covered_letters
from cyblast.api.reports.display cimport Display, end_of_subject
from cyblast.api.reports.lines cimport put, put_bytes, take
from cyblast.api.reports.numbers cimport NumberStyle, write_integer, write_percentage
from cyblast.core.containers cimport entry_of
from cyblast.core.hits.alignments cimport Alignment, Alignments

from cyblast.api.reports.display import TEXT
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
    int32_t identities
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
    cdef int64_t query_start
    cdef int64_t query_stop  # 0 without a location
    cdef vector[string] query_texts
    cdef Display shown  # the HSP of the current row
    cdef object describe
    cdef unordered_map[int32_t, Subject] subjects
    cdef size_t remembered

    def __init__(self, layout, NumberStyle numbers not None, query_fields, settings, describe):
        fields, delimiter = layout
        self.numbers, self.shown = numbers, Display(settings, TEXT)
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

    def __len__(self):
        return self.out.size()

    def take(self):
        return take(self.out)

    def add_text(self, str text not None):
        put_bytes(self.out, encoded(text))

    def add(self, Alignments alignments not None, int64_t query_length, list query_texts not None):
        """Write the rows of one query."""
        cdef Row row
        cdef size_t first = 0, stop
        cdef int64_t query_stop = self.query_stop or query_length
        cdef int64_t searched_length = min(query_stop, query_length) - self.query_start
        if self.covers_by_codons:
            searched_length //= self.query_width
        row.stated_length = query_stop - self.query_start
        self.shown.set_query(query_length, None)
        self.query_texts.clear()
        for text in query_texts:
            append_text(self.query_texts, text)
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
        if self.needs_coverage:
            row.subject_coverage = coverage(covered_letters(alignments, first, stop), row.stated_length)
        if self.needs_unique_coverage:
            row.unique_coverage = coverage(uniquely_covered_letters(alignments, first, stop), row.stated_length)
        for index in range(first, stop):
            row.hsp = &alignments.table[index]
            # BLAST+ counts identities under hard masks only if it has to read the letters anyway.
            row.identities = row.hsp.identities if self.needs_letters else row.hsp.scored_identities
            if self.needs_letters:
                self.shown.show(alignments, row.hsp, subject.offset, subject.length)
            else:
                self.shown.place(row.hsp, subject.offset, subject.length)
            self.write_row(self.out, row, subject.texts)
        return 0

    cdef Subject* subject(self, int32_t oid) except NULL:
        if self.subjects.count(oid):
            return entry_of(self.subjects, oid)
        offset, length, texts = self.describe(oid)
        if self.remembered > MOST_REMEMBERED:
            self.subjects.clear()
            self.remembered = 0
        cdef Subject* subject = entry_of(self.subjects, oid)
        subject.offset, subject.length = offset, length
        self.remembered += TEXT_OVERHEAD
        for text in texts:
            append_text(subject.texts, text)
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
            write_percentage(out, self.shown.positives, row.hsp.columns, 2)
        elif column == QSEQ:
            out.append(self.shown.query_row)
        elif column == SSEQ:
            out.append(self.shown.subject_row)
        elif column == BTOP:
            write_btop(out, self.shown.query_row, self.shown.subject_row)
        elif column == SSTRAND and not self.has_strands or column == QCOVUS and not self.is_blastn:
            put(out, "N/A")
        elif column == SSTRAND:
            put(out, "minus" if self.shown.subject.step < 0 else "plus")
        elif column == FRAMES:
            write_integer(out, self.query_frame(row))
            out.push_back(c"/")
            write_integer(out, self.subject_frame(row))
        else:
            write_integer(out, self.integer_field(row, column))
        return 0

    cdef int64_t integer_field(self, const Row& row, Column column) noexcept:
        if column == QSTART:
            return self.shown.query.first
        elif column == QEND:
            return self.shown.query.last
        elif column == SSTART:
            return self.shown.subject.first
        elif column == SEND:
            return self.shown.subject.last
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
            return self.shown.positives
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
        return self.shown.query.frame if is_translated(row.hsp) else 1

    cdef int subject_frame(self, const Row& row) noexcept:
        return self.shown.subject.frame if is_translated(row.hsp) else row.hsp.subject_strand


cdef bytes encoded(str text):
    """Bytes that were not UTF-8 go back as they came."""
    return text.encode("utf-8", "surrogateescape")


cdef int append_text(vector[string]& texts, str text) except -1:
    texts.resize(texts.size() + 1)
    return put_bytes(texts.back(), encoded(text))


cdef inline bint is_translated(const Alignment* hsp) noexcept:
    return hsp.query_frame or hsp.subject_frame


cdef int write_btop(string& out, const string& query, const string& subject) except -1:
    """A run of identities as its length, and any other column as its two letters."""
    cdef size_t column, run = 0
    for column in range(query.size()):
        if query[column] == subject[column]:
            run += 1
            continue
        if run:
            write_integer(out, run)
            run = 0
        out.push_back(query[column])
        out.push_back(subject[column])
    if run:
        write_integer(out, run)
    return 0
