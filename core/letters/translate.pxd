cimport cython
from libc.stdint cimport int32_t, uint8_t
from libcpp.vector cimport vector

from cyblast.core.seqsrc cimport SeqSrc
from cyblast.core.sequence cimport Range, Sequence

cdef enum:
    CODON_COUNT = 4096  # three nucleotide codes of four bits, the first in the highest
    CODON_PAIRS = 4096  # six packed bases


@cython.final
cdef class GeneticCode:
    cdef uint8_t residues[2][CODON_COUNT]  # of a codon, and of its reverse complement
    cdef uint8_t residue_pairs[2][CODON_PAIRS][2]  # likewise, in the order of their frame

    cdef void translate(self, const uint8_t* bases, Py_ssize_t count, int frame, uint8_t* residues) noexcept nogil
    cdef void translate_packed(self, const Sequence* subject, int frame, Range part, uint8_t* residues) noexcept nogil


@cython.final
cdef class FrameReader:
    cdef GeneticCode code
    cdef SeqSrc source
    cdef bint masks_hard
    cdef vector[uint8_t] bases
    cdef vector[uint8_t] residues

    cdef const uint8_t* read(self, int32_t oid, int frame, Range part) except NULL nogil


cdef inline int32_t frame_length(int32_t bases, int frame) noexcept nogil:
    """Frame 1, 2 or 3 starts that far into the plus strand, and -1, -2 or -3 into the minus strand."""
    return max(bases - (frame if frame > 0 else -frame) + 1, 0) // 3


cdef inline Range bases_of_residues(int32_t bases, int frame, Range part) noexcept nogil:
    """Where the codons of a part of a frame lie on the plus strand."""
    if frame > 0:
        return Range(3 * part.start + frame - 1, 3 * part.stop + frame - 1)
    return Range(bases + frame + 1 - 3 * part.stop, bases + frame + 1 - 3 * part.start)
