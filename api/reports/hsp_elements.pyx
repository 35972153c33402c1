"""The HSPs of the XML and JSON reports, written straight from the arrays of an Alignments."""

cimport cython
from libc.stdint cimport int64_t

from cyblast.api.asn1.emitters cimport LIST, SEQUENCE, Emitter
from cyblast.api.reports.display cimport Display, Side
from cyblast.api.reports.numbers cimport reported_evalue
from cyblast.core.hits.alignments cimport Alignment, Alignments

from cyblast.api.reports.display import XML, XML2

cdef enum:
    SCORE_DIGITS = 6
    FIRST_WITH_EXPONENT = 999_999


@cython.final
cdef class HspElements:
    """`is_old_style` selects the members and the masking of format 5."""

    cdef Emitter out
    cdef Display shown
    cdef bint is_old_style

    def __init__(self, Emitter out not None, settings, bint is_old_style):
        self.out, self.is_old_style = out, is_old_style
        self.shown = Display(settings, XML if is_old_style else XML2)

    def set_query(self, int64_t length, masks):
        self.shown.set_query(length, masks)

    def write(self, Alignments alignments not None, indices, int64_t subject_offset, int64_t subject_length):
        """The list of the HSPs of one subject."""
        cdef const Alignment* hsp
        cdef int64_t number = 0
        self.out.open("hsps", LIST)
        for index in indices:
            hsp = &alignments.table.at(index)
            number += 1
            self.shown.show(alignments, hsp, subject_offset, subject_length)
            self.out.open("", SEQUENCE)
            self.write_hsp(hsp, number)
            self.out.close()
        self.out.close()

    cdef int write_hsp(self, const Alignment* hsp, int64_t number) except -1:
        self.out.integer("num", number)
        self.write_score("bit-score", hsp.bit_score)
        self.out.integer("score", hsp.score)
        self.write_score("evalue", reported_evalue(hsp.evalue))
        if self.is_old_style:
            self.write_old_positions(hsp)
        else:
            self.write_positions(hsp)
        self.out.letters("qseq", self.shown.query_row)
        self.out.letters("hseq", self.shown.subject_row)
        return self.out.letters("midline", self.shown.midline)

    cdef int write_score(self, str name, double score) except -1:
        """Six digits, after which a large one has zeros in place of an exponent."""
        if score < FIRST_WITH_EXPONENT:
            return self.out.real(name, score, SCORE_DIGITS)
        return self.out.real(name, float(f"{score:.{SCORE_DIGITS}g}"))

    cdef int write_old_positions(self, const Alignment* hsp) except -1:
        cdef bint is_blastn = self.shown.is_blastn
        self.write_ends("query-from", "query-to", self.shown.query)
        self.write_ends("hit-from", "hit-to", self.shown.subject)
        self.out.integer("query-frame", 1 if is_blastn else self.shown.query.frame)
        self.out.integer("hit-frame", hsp.subject_strand if is_blastn else self.shown.subject.frame)
        self.out.integer("identity", hsp.identities)
        self.out.integer("positive", self.shown.positives)
        self.out.integer("gaps", hsp.gaps)
        return self.out.integer("align-len", hsp.columns)

    cdef int write_positions(self, const Alignment* hsp) except -1:
        self.out.integer("identity", hsp.identities)
        if not self.shown.is_blastn:
            self.out.integer("positive", self.shown.positives)
        self.write_ends("query-from", "query-to", self.shown.query)
        self.write_direction("query-strand", "query-frame", self.shown.query)
        self.write_ends("hit-from", "hit-to", self.shown.subject)
        self.write_direction("hit-strand", "hit-frame", self.shown.subject)
        self.out.integer("align-len", hsp.columns)
        return self.out.integer("gaps", hsp.gaps)

    cdef int write_ends(self, str start, str end, Side side) except -1:
        """Only an untranslated minus strand runs backward in these formats."""
        self.out.integer(start, side.last if side.frame < 0 else side.first)
        return self.out.integer(end, side.first if side.frame < 0 else side.last)

    cdef int write_direction(self, str strand, str frame, Side side) except -1:
        if self.shown.is_blastn:
            return self.out.text(strand, "Plus" if side.step > 0 else "Minus")
        return self.out.integer(frame, side.frame) if side.frame else 0
