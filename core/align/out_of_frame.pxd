cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t
from libcpp.vector cimport vector

from cyblast.core.align.strands cimport Strand
from cyblast.core.hits.hsp cimport Hsp, Step
from cyblast.core.sequence cimport Sequence
from cyblast.core.stats.scoring cimport GapCosts, ScoringSystem


cdef struct Outward:  # one side of an alignment; row i has taken i residues, and column j has taken j bases
    const uint8_t* protein
    int32_t residue  # the origin, which lies between letters
    int32_t base
    int32_t direction
    int32_t rows
    int32_t columns
    int32_t drop
    bint traced


cdef struct Corner:
    int32_t score
    int32_t row
    int32_t column


cdef struct Cell:  # its score, and what it offers later cells
    int32_t score
    int32_t shifted  # through a frame shift
    int32_t down  # through a residue against a gap
    int32_t along  # through a codon against a gap


@cython.final
cdef class FrameShiftAligner:
    cdef ScoringSystem scoring
    cdef GapCosts gaps
    cdef int32_t penalty
    cdef Strand strand
    cdef vector[Cell] above  # the latest row; dead outside first .. last
    cdef vector[Cell] row  # all dead between rows
    cdef int32_t first
    cdef int32_t last
    cdef vector[uint8_t] codons  # by column, the residue of the three bases taken last
    cdef vector[uint8_t] decisions
    cdef vector[int64_t] row_origins  # where column 0 of each row would be in `decisions`
    cdef vector[Step] left_path  # both from the far end to the origin
    cdef vector[Step] right_path

    cdef int align(self, const Sequence* protein, int32_t drop, Hsp* hsp, vector[Step]* steps) except -1 nogil
    cdef int extend(self, Outward task, Corner* best, vector[Step]& path) except -1 nogil
    cdef int fill_row_zero(self, const Outward* task) except -1 nogil
    cdef int fill_row(self, const Outward* task, int32_t i, Corner* best) except -1 nogil
    cdef int widen(self, const Outward* task, int32_t column) except -1 nogil
    cdef int trace(self, const Outward* task, Corner end, vector[Step]& path) except -1 nogil
