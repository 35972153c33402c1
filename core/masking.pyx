"""Protein queries as they are searched: O read as X, and low-complexity regions masked."""

from libcpp.vector cimport vector

from cyblast.core.seg cimport SegMasker
from cyblast.core.sequence cimport Range, Sequence, SequenceBlk


def masked_proteins(SequenceBlk queries not None, SegMasker seg, bint soft):
    """A copy of the queries with SEG's masks added to their own. Unless masks are soft, they also score as X."""
    cdef SequenceBlk masked = SequenceBlk()
    cdef vector[Range] masks
    cdef Sequence query
    for index in range(queries.count()):
        query = queries.get(index)
        masks.assign(query.masks, query.masks + query.mask_count)
        if seg is not None:
            seg.find(query.original, query.length, masks)
        masked.add(query.original, query.length, masks)
    masked.replace_pyrrolysine()
    if not soft:
        masked.harden_masks()
    return masked
