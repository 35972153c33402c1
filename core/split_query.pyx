"""BLAST+ runs the preliminary stage of a long batch in chunks, and its results show where the cuts were."""

from libc.math cimport INFINITY
from libc.stdint cimport int32_t
from libcpp.map cimport map
from libcpp.vector cimport vector

from cyblast.core.hitlist cimport HitList, HitLists
from cyblast.core.hsp cimport Hit, screen_by_evalue
from cyblast.core.sequence cimport Range, Sequence, SequenceBlk, part_of
from cyblast.core.stitch cimport OVERLAP, QUERY_AXIS, stitch


def split_batch(lengths, chunk_size):
    """The chunks of a batch, each a list of (query, start, stop) pieces; no chunks if it is searched whole."""
    total = sum(lengths)
    count = total // (chunk_size - OVERLAP)
    if count < 2:
        return []
    size = (total + OVERLAP * (count - 1)) // count + 1
    starts = [index * (size - OVERLAP) for index in range(count)]
    return [pieces_within(lengths, start, total if start == starts[count - 1] else start + size) for start in starts]


cdef list pieces_within(lengths, start, stop):
    pieces, offset = [], 0
    for query, length in enumerate(lengths):
        if max(start, offset) < min(stop, offset + length):
            pieces.append((query, max(start - offset, 0), min(stop - offset, length)))
        offset += length
    return pieces


def cut_pieces(SequenceBlk queries not None, pieces):
    """The pieces as queries of their own."""
    cdef SequenceBlk block = SequenceBlk()
    cdef vector[Range] masks
    cdef Sequence query, piece
    for index, start, stop in pieces:
        query = queries.get(index)
        part_of(&query, Range(start, stop), masks, &piece)
        block.add(piece.original, piece.length, masks)
    return block


def join_pieces(HitLists whole not None, HitLists chunk not None, pieces):
    """Add what the pieces of the next chunk found to the lists of their queries."""
    for index, (query, start, _) in enumerate(pieces):
        join_piece(whole, chunk.lists.at(index), query, start)
    whole.finish()


cdef int join_piece(HitLists whole, HitList& piece, int32_t query, int32_t start) except -1:
    cdef HitList* so_far = &whole.lists.at(query)
    cdef map[int32_t, size_t] places
    cdef size_t index, hsp
    cdef Hit* found
    cdef Hit* joined
    for index in range(so_far.hits.size()):
        places[so_far.hits[index].oid] = index
    for index in range(piece.hits.size()):
        found = &piece.hits[index]
        for hsp in range(found.hsps.size()):
            found.hsps[hsp].context = query
        if not places.count(found.oid):
            places[found.oid] = so_far.hits.size()
            so_far.hits.resize(so_far.hits.size() + 1)
        joined = &so_far.hits[places[found.oid]]
        joined.query, joined.oid, joined.subject_length = query, found.oid, found.subject_length
        stitch(joined.hsps, found.hsps, QUERY_AXIS, start, True)
        screen_by_evalue(joined[0], INFINITY)
    so_far.overflowed = False  # BLAST+ makes a new list at each join
    return 0
