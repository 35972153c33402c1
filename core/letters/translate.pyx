"""Translation of nucleotides into the six reading frames. A stop codon is the ordinary residue `*`."""

cimport cython
from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from cyblast.core.division.subject_window cimport harden_bases
from cyblast.core.letters.alphabet cimport BASE_COUNT, CODE_X, NUCLEOTIDE_COUNT, bases_of, complement_of
from cyblast.core.letters.packed cimport unpack
from cyblast.core.seeding.na_bits cimport load_word

from cyblast.core.letters.alphabet import encode


cdef extern from * nogil:
    uint64_t big_endian "__builtin_bswap64"(uint64_t little_endian)

FRAMES = (1, 2, 3, -1, -2, -3)

cdef enum:
    LOADED = 11  # codons that a load of eight packed bytes may touch
    USED = 8  # of those, so that each load starts at the same place in its byte


@cython.final
cdef class GeneticCode:
    """`residues` has a letter for each of the 64 codons, with the bases in the order T, C, A, G.

    An ambiguous codon whose readings differ is X in a search. With `names_pairs`, as in reports, it may be B, Z or J.
    """

    def __init__(self, str residues not None, bint names_pairs=False):
        if len(residues) != 64:
            raise ValueError("a genetic code has 64 residues")
        cdef bytes table = encode(residues)
        cdef int first, second, third
        cdef uint8_t residue
        letters = {1 << code: code for code in table}  # by the set of readings that each stands for
        if names_pairs:
            letters |= {1 << one | 1 << other: both for one, other, both in map(encode, ("DNB", "EQZ", "ILJ"))}
        for first in range(NUCLEOTIDE_COUNT):
            for second in range(NUCLEOTIDE_COUNT):
                for third in range(NUCLEOTIDE_COUNT):
                    residue = letters.get(readings(table, bases_of(first), bases_of(second), bases_of(third)), CODE_X)
                    self.residues[0][codon(first, second, third)] = residue
                    self.residues[1][codon(complement_of(third), complement_of(second), complement_of(first))] = residue
        pair_residues(self)

    def frame(self, bytes bases not None, int frame):
        """The protein codes of one frame of nucleotide codes."""
        if frame not in FRAMES or max(bases, default=0) >= NUCLEOTIDE_COUNT:
            raise ValueError("that is not a frame of nucleotide codes")
        cdef int32_t length = frame_length(len(bases), frame)
        cdef Range codons = bases_of_residues(len(bases), frame, Range(0, length))
        residues = bytearray(length)
        self.translate(<const uint8_t*> bases + codons.start, length, frame, residues)
        return bytes(residues)

    cdef void translate(self, const uint8_t* bases, Py_ssize_t count, int frame, uint8_t* residues) noexcept nogil:
        """`bases` are the plus strand of `count` whole codons; a negative frame reads them from the other end."""
        cdef const uint8_t* table = self.residues[frame < 0]
        cdef Py_ssize_t k, step = 1 if frame > 0 else -1
        residues += 0 if frame > 0 else count - 1
        for k in range(count):
            residues[k * step] = table[codon(bases[3 * k], bases[3 * k + 1], bases[3 * k + 2])]

    cdef void translate_packed(self, const Sequence* subject, int frame, Range part, uint8_t* residues) noexcept nogil:
        """A part of one frame, from the stand-in bases."""
        cdef Range codons = bases_of_residues(subject.length, frame, part)
        cdef Py_ssize_t k, base = codons.start, count = part.stop - part.start, step = 2 if frame > 0 else -2
        cdef const uint8_t* pairs = self.residue_pairs[frame < 0][0]
        cdef uint8_t tail[3 * LOADED]
        cdef uint64_t bits
        cdef uint8_t* pair = residues if frame > 0 else residues + count - 2
        while count >= LOADED:
            bits = big_endian(load_word(subject.packed + (base >> 2))) << 2 * (base & 3)
            for k in range(USED // 2):
                memcpy(pair, pairs + 2 * (bits >> 52 - 12 * k & CODON_PAIRS - 1), 2)
                pair += step
            base, count = base + 3 * USED, count - USED
        unpack(subject.packed, Range(base, codons.stop), tail)
        self.translate(tail, count, frame, pair if frame > 0 else residues)


cdef void pair_residues(GeneticCode code) noexcept:
    cdef int bits, minus, place, packed
    for bits in range(CODON_PAIRS):
        for minus in range(2):
            for place in range(2):
                packed = bits >> 6 * (place == minus)
                code.residue_pairs[minus][bits][place] = code.residues[minus][
                    codon(packed >> 4 & 3, packed >> 2 & 3, packed & 3)
                ]


cdef inline size_t codon(size_t first, size_t second, size_t third) noexcept nogil:
    return (first * NUCLEOTIDE_COUNT + second) * NUCLEOTIDE_COUNT + third


cdef int readings(const uint8_t* table, int firsts, int seconds, int thirds) noexcept:
    """A bit for each residue that a codon from three sets of bases codes for."""
    cdef int[BASE_COUNT] bits = [8, 2, 1, 4]  # T, C, A, G
    cdef int first, second, third, found = 0
    for first in range(BASE_COUNT):
        for second in range(BASE_COUNT):
            if firsts & bits[first] and seconds & bits[second]:
                for third in range(BASE_COUNT):
                    found |= (thirds & bits[third] != 0) << table[16 * first + 4 * second + third]
    return found


@cython.final
cdef class FrameReader:
    """Translates parts of a source's subjects from their true letters; one for each thread."""

    def __init__(self, GeneticCode code not None, SeqSrc source not None, bint masks_hard=False):
        self.code, self.source, self.masks_hard = code, source, masks_hard

    cdef const uint8_t* read(self, int32_t oid, int frame, Range part) except NULL nogil:
        """The residues last until the next call."""
        cdef Sequence subject
        self.source.fetch(oid, &subject)
        cdef Range codons = bases_of_residues(subject.length, frame, part)
        self.bases.resize(codons.stop - codons.start + 1)
        self.residues.resize(part.stop - part.start + 1)
        self.source.read(oid, codons, self.bases.data())
        if self.masks_hard:
            harden_bases(&subject, codons, self.bases.data())
        self.code.translate(self.bases.data(), part.stop - part.start, frame, self.residues.data())
        return self.residues.data()
