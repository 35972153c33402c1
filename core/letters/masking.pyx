"""Queries as they are searched: a sequence for each context, with low-complexity regions masked.

Masks keep words out of the lookup table. Unless they are soft, masked letters also score as X or N.
"""

cimport cython
from libc.stdint cimport int32_t, uint8_t
from libcpp.utility cimport move
from libcpp.vector cimport vector

from cyblast.core.letters.alphabet cimport complement_of
from cyblast.core.letters.dust cimport DustMasker
from cyblast.core.letters.seg cimport SegMasker
from cyblast.core.letters.translate cimport GeneticCode, bases_of_residues, frame_length
from cyblast.core.sequence cimport Range, Sequence, SequenceBlk

from cyblast.core.division.work import ONE_THREAD, even_pieces, share
from cyblast.core.letters.translate import FRAMES


def masked_proteins(SequenceBlk queries not None, SegMasker seg, bint soft):
    """A copy of the queries with SEG's masks added to their own, and O read as X."""
    cdef SequenceBlk masked = SequenceBlk()
    cdef vector[Range] masks
    cdef Sequence query
    for index in range(queries.count()):
        query = queries.get(index)
        masks.assign(query.masks, query.masks + query.mask_count)
        if seg is not None:
            seg.find(query.letters, query.length, masks)
        masked.add(query.letters, query.length, move(masks))
    masked.original.assign(queries.original.begin(), queries.original.end())
    masked.replace_pyrrolysine()
    if not soft:
        masked.harden_masks()
    return masked


def without_masks(SequenceBlk queries not None):
    """A copy in which words are looked up everywhere. The letters that were hard-masked stay unknown."""
    cdef SequenceBlk bare = SequenceBlk(alphabet=queries.alphabet)
    bare.letters.assign(queries.letters.begin(), queries.letters.end())
    bare.original.assign(queries.original.begin(), queries.original.end())
    bare.starts.assign(queries.starts.begin(), queries.starts.end())
    bare.first_masks.resize(queries.first_masks.size())
    return bare


def masked_frames(SequenceBlk queries not None, GeneticCode code not None, SegMasker seg, bint soft, strands):
    """The six frames of each nucleotide query, masked as proteins. Those of a strand that is left out are empty."""
    cdef SequenceBlk frames = SequenceBlk()
    cdef vector[uint8_t] residues
    cdef vector[Range] masks
    cdef Sequence query
    cdef int32_t length
    cdef int frame
    for index in range(queries.count()):
        query = queries.get(index)
        for frame in FRAMES:
            length = frame_length(query.length, frame) if (1 if frame > 0 else -1) in strands else 0
            residues.resize(length)
            code.translate(
                query.original + bases_of_residues(query.length, frame, Range(0, length)).start,
                length, frame, residues.data(),
            )
            list_frame_masks(&query, frame, length, masks)
            frames.add(residues.data(), length, move(masks))
    return masked_proteins(frames, seg, soft)


cdef int list_frame_masks(const Sequence* query, int frame, int32_t length, vector[Range]& masks) except -1:
    """Every codon that a mask touches. As in BLAST+, one outside all codons masks the nearest."""
    cdef Range mask
    cdef int32_t first, last
    masks.clear()
    for mask in query.masks[:query.mask_count if length else 0]:
        if frame > 0:
            first, last = mask.start - frame + 1, mask.stop - frame
        else:
            first, last = query.length + frame - mask.stop + 1, query.length + frame - mask.start
        masks.push_back(Range(min(max(first // 3, 0), length - 1), min(max(last // 3, 0), length - 1) + 1))
    return 0


def masked_nucleotides(
    SequenceBlk queries not None, DustMasker dust, bint soft, vector[int] strands, threads=ONE_THREAD
):
    """The strands (1, -1) of the queries, with DUST's masks of the plus strand added to their own."""
    cdef SequenceBlk masked = SequenceBlk(alphabet=queries.alphabet)
    cdef PlusMasks plus = PlusMasks(queries)
    cdef Sequence query
    cdef int32_t index
    cdef int strand
    share(threads, even_pieces(queries.count(), threads), lambda: dust, plus.find)
    with nogil:
        masked.letters.reserve(queries.letters.size() * strands.size())
        for index in range(queries.count()):
            query = queries.get(index)
            for strand in strands:
                add_strand(masked, &query, plus.masks[index], strand)
    if not soft:
        masked.harden_masks()
    return masked


@cython.final
cdef class PlusMasks:
    """Threads may fill in different queries at once."""

    cdef SequenceBlk queries
    cdef vector[vector[Range]] masks  # by query

    def __init__(self, SequenceBlk queries not None):
        self.queries = queries
        self.masks.resize(queries.count())

    def find(self, DustMasker dust, indices):
        cdef int32_t index, start = indices.start, stop = min(indices.stop, self.queries.count())
        cdef Sequence query
        with nogil:
            for index in range(start, stop):
                query = self.queries.get(index)
                self.masks[index].assign(query.masks, query.masks + query.mask_count)
                if dust is not None:
                    dust.find(query.original, query.length, self.masks[index])


cdef int add_strand(SequenceBlk block, const Sequence* query, vector[Range]& plus_masks, int strand) except -1 nogil:
    cdef vector[Range] masks
    cdef Range mask
    for mask in plus_masks:
        masks.push_back(mask if strand > 0 else Range(query.length - mask.stop, query.length - mask.start))
    block.add(query.original, query.length, move(masks))
    if strand < 0:
        reverse_complement(&block.letters[block.starts[block.count() - 1]], query.length)
    return 0


cdef void reverse_complement(uint8_t* codes, Py_ssize_t length) noexcept nogil:
    cdef Py_ssize_t left, right
    for left in range((length + 1) // 2):
        right = length - 1 - left
        codes[left], codes[right] = complement_of(codes[right]), complement_of(codes[left])
