"""The rows and coordinates of an alignment that may change frame."""

cimport cython
from libc.stdlib cimport abs

from cyblast.core.hits.alignments cimport BASE_REREAD, BASE_SKIPPED, GAP
from cyblast.core.hits.hsp cimport FRAME_SHIFT, QUERY_LETTERS, SUBJECT_LETTERS, Step, StepKind
from cyblast.core.sequence cimport Range


@cython.final
cdef class ShiftedRows:
    """One for each thread."""

    def __init__(self, Strand strand not None):
        self.strand = strand

    cdef int add(
        self, Alignment alignment, const Hit& hit, const Hsp& hsp, const uint8_t* protein, Alignments alignments
    ) except -1 nogil:
        """Complete the translated side of an alignment, and add it. `protein` has the letters of the other side."""
        cdef int32_t start = self.strand.turn_to(&hsp, hit.oid, hit.subject_length)
        start += 3 * (hsp.query.start if self.strand.is_query else hsp.subject.start)
        cdef Range bases = Range(start, self.write(hit, hsp, protein, start))
        cdef size_t column
        if self.strand.sign < 0:
            bases = Range(self.strand.length - bases.stop, self.strand.length - bases.start)
        if not self.strand.is_query:
            alignment.subject_start, alignment.subject_stop = bases.start, bases.stop
            return alignments.add(alignment, self.protein_row, self.translated_row)
        alignment.query_start, alignment.query_stop, alignment.query_frame = bases.start, bases.stop, hsp.query_frame
        alignment.first_letter = alignments.query_letters.size()
        for column in range(self.translated_row.size()):
            if self.translated_row[column] != GAP:
                alignments.query_letters.push_back(self.translated_row[column])
        return alignments.add(alignment, self.translated_row, self.protein_row)

    cdef int32_t write(self, const Hit& hit, const Hsp& hsp, const uint8_t* protein, int32_t base) except -1 nogil:
        """Fill both rows from the first base of the alignment on, and return the base after its last."""
        cdef StepKind codon_gap = QUERY_LETTERS if self.strand.is_query else SUBJECT_LETTERS
        cdef StepKind residue_gap = SUBJECT_LETTERS if self.strand.is_query else QUERY_LETTERS
        cdef Step step
        cdef char mark
        self.translated_row.clear()
        self.protein_row.clear()
        for step in hit.steps.const_data()[hsp.path.start:hsp.path.stop]:
            if step.kind == FRAME_SHIFT:
                mark = BASE_SKIPPED if step.count > 0 else BASE_REREAD
                self.translated_row.append(<size_t> abs(step.count), mark)
                base += step.count
            elif step.kind != residue_gap:
                self.append(self.translated_row, self.strand.in_frame(base, step.count), step.count)
                base += 3 * step.count
            if step.kind != FRAME_SHIFT and step.kind != codon_gap:
                self.append(self.protein_row, protein, step.count)
                protein += step.count
            self.translated_row.resize(max(self.translated_row.size(), self.protein_row.size()), GAP)
            self.protein_row.resize(self.translated_row.size(), GAP)
        return base

    cdef int append(self, string& row, const uint8_t* codes, int32_t count) except -1 nogil:
        cdef Py_ssize_t k
        for k in range(count):
            row.push_back(self.strand.queries.block.alphabet.characters[codes[k]])
        return 0
