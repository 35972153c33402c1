cimport cython
from libc.stdint cimport int32_t, uint8_t
from libcpp.string cimport string

from cyblast.core.align.strands cimport Strand
from cyblast.core.hits.alignments cimport Alignment, Alignments
from cyblast.core.hits.hsp cimport Hit, Hsp


@cython.final
cdef class ShiftedRows:
    cdef Strand strand
    cdef string translated_row
    cdef string protein_row

    cdef int add(
        self, Alignment alignment, const Hit& hit, const Hsp& hsp, const uint8_t* protein, Alignments alignments
    ) except -1 nogil
    cdef int32_t write(self, const Hit& hit, const Hsp& hsp, const uint8_t* protein, int32_t base) except -1 nogil
    cdef int append(self, string& row, const uint8_t* codes, int32_t count) except -1 nogil
