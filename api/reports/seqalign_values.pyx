"""HSPs as NCBI's Seq-align values, written straight from the arrays of an Alignments."""

cimport cython
from libc.stdint cimport int64_t
from libc.stdlib cimport abs
from libcpp.algorithm cimport reverse
from libcpp.vector cimport vector

from cyblast.api.asn1.emitters cimport CHOICE, LIST, SEQUENCE, Emitter
from cyblast.api.reports.display cimport Display
from cyblast.api.reports.numbers cimport reported_evalue
from cyblast.api.reports.segments cimport ABSENT, Segment, find_segments
from cyblast.core.hits.alignments cimport Alignment, Alignments

from cyblast.api.reports.display import XML2

cdef enum:
    ROWS = 2
    FULL_COVERAGE = 99  # percent; BLAST+ adds a half to anything less, for rounding later


@cython.final
cdef class SeqAlignValues:
    """Writes elements of a list that the caller has opened.

    A gapped HSP is one Seq-align, and so are all the ungapped HSPs of a subject. Positions count from 0.
    """

    cdef Emitter out
    cdef Display shown
    cdef vector[Segment] segments
    cdef bint gapped
    cdef bint is_translated
    cdef bint has_strands
    cdef bint covers_by_codons
    cdef object query_id
    cdef object subject_id
    cdef int64_t searched_length

    def __init__(self, Emitter out not None, settings, bint in_database):
        options = settings.options
        self.out, self.shown = out, Display(settings, XML2)
        self.gapped, self.is_translated = options.gapped, options.translation is not None
        self.has_strands = self.shown.is_blastn or self.gapped and not in_database  # in BLAST+, even for proteins
        self.covers_by_codons = options.gapped and options.release.covers_blastx_by_codons

    def set_query(self, seqid, int64_t length, int64_t searched_length):
        self.shown.set_query(length, None)
        self.query_id, self.searched_length = seqid, searched_length

    def write(self, Alignments alignments not None, indices, seqid, int64_t subject_offset, int64_t subject_length):
        """The HSPs of one subject."""
        cdef const Alignment* hsp
        self.subject_id = seqid
        if not self.gapped:
            self.out.open("", SEQUENCE)
            self.out.word("type", "diags")
            self.out.open("segs", CHOICE)
            self.out.open("std" if self.is_translated else "dendiag", LIST)
        for index in indices:
            hsp = &alignments.table.at(index)
            self.shown.show(alignments, hsp, subject_offset, subject_length)
            find_segments(self.shown, self.segments)
            self.out.open("", SEQUENCE)
            if self.gapped:
                self.write_gapped(hsp)
            else:
                self.write_ungapped(hsp)
            self.out.close()
        if not self.gapped:
            self.out.close(3)

    cdef int write_gapped(self, const Alignment* hsp) except -1:
        cdef Segment segment
        self.out.word("type", "partial")
        self.out.integer("dim", ROWS)
        self.write_scores("score", hsp)
        self.out.open("segs", CHOICE)
        if self.is_translated:
            self.out.open("std", LIST)
            for segment in self.segments:
                self.out.open("", SEQUENCE)
                self.write_standard(segment)
                self.out.close()
        else:
            self.out.open("denseg", SEQUENCE)
            self.write_dense(hsp)
        return self.out.close(2)

    cdef int write_ungapped(self, const Alignment* hsp) except -1:
        if self.is_translated:
            self.write_standard(self.segments.at(0))
        else:
            self.out.integer("dim", ROWS)
            self.write_ids()
            self.write_starts()
            self.out.integer("len", hsp.columns)
            self.write_strands(hsp)
        return self.write_scores("scores", hsp)

    cdef int write_dense(self, const Alignment* hsp) except -1:
        """The subject runs forward, and it is the query that may be on the minus strand."""
        cdef Segment segment
        if hsp.subject_strand < 0:
            reverse(self.segments.begin(), self.segments.end())
        self.out.integer("dim", ROWS)
        self.out.integer("numseg", self.segments.size())
        self.write_ids()
        self.write_starts()
        self.out.open("lens", LIST)
        for segment in self.segments:
            self.out.integer("", segment.columns)
        self.out.close()
        return self.write_strands(hsp)

    cdef int write_ids(self) except -1:
        self.out.open("ids", LIST)
        self.out.value("", self.query_id)
        self.out.value("", self.subject_id)
        return self.out.close()

    cdef int write_starts(self) except -1:
        cdef Segment segment
        self.out.open("starts", LIST)
        for segment in self.segments:
            self.out.integer("", segment.query_start)
            self.out.integer("", segment.subject_start)
        return self.out.close()

    cdef int write_strands(self, const Alignment* hsp) except -1:
        self.out.open("strands", LIST)
        for _ in range(self.segments.size()):
            self.out.word("", strand_name(hsp.subject_strand * self.has_strands))
            self.out.word("", strand_name(self.has_strands))
        return self.out.close()

    cdef int write_standard(self, Segment segment) except -1:
        self.out.integer("dim", ROWS)
        self.write_ids()
        self.out.open("loc", LIST)
        self.write_location(self.query_id, segment.query_start, segment.columns, self.shown.query.step)
        self.write_location(self.subject_id, segment.subject_start, segment.columns, self.shown.subject.step)
        return self.out.close()

    cdef int write_location(self, seqid, int64_t start, int64_t columns, int step) except -1:
        self.out.open("", CHOICE)
        if start == ABSENT:
            self.out.value("empty", seqid)
            return self.out.close()
        self.out.open("int", SEQUENCE)
        self.out.integer("from", start)
        self.out.integer("to", start + columns * abs(step) - 1)
        self.out.word("strand", strand_name(step // 3))
        self.out.value("id", seqid)
        return self.out.close(2)

    cdef int write_scores(self, str name, const Alignment* hsp) except -1:
        self.out.open(name, LIST)
        self.write_count("score", hsp.score)
        self.write_count("blast_score", hsp.score)
        if hsp.linked > 1:
            self.write_count("sum_n", hsp.linked)
        self.write_real("sum_e" if hsp.linked > 1 else "e_value", reported_evalue(hsp.evalue))
        self.write_real("bit_score", hsp.bit_score)
        self.write_count("num_ident", hsp.scored_identities)
        if hsp.adjustment:
            self.write_count("comp_adjustment_method", hsp.adjustment)
        if not self.shown.is_blastn and self.shown.positives:
            self.write_count("num_positives", self.shown.positives)
        self.write_real("hsp_percent_coverage", self.coverage(hsp))
        return self.out.close()

    cdef double coverage(self, const Alignment* hsp) noexcept:
        """Residues of a translated query, but against its bases unless the release has mended that."""
        cdef int width = abs(self.shown.query.step)
        cdef int64_t length = self.searched_length // width if self.covers_by_codons else self.searched_length
        cdef double percent = 100.0 * ((hsp.query_stop - hsp.query_start) // width) / length
        return percent + 0.5 if percent < FULL_COVERAGE else percent

    cdef int write_count(self, str name, int64_t count) except -1:
        self.open_score(name)
        self.out.integer("int", count)
        return self.out.close(2)

    cdef int write_real(self, str name, double number) except -1:
        self.open_score(name)
        self.out.real("real", number)
        return self.out.close(2)

    cdef int open_score(self, str name) except -1:
        self.out.open("", SEQUENCE)
        self.out.open("id", CHOICE)
        self.out.text("str", name)
        self.out.close()
        return self.out.open("value", CHOICE)


cdef inline str strand_name(int sign):
    return "plus" if sign > 0 else "minus" if sign < 0 else "unknown"
