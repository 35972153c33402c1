"""BLAST+ runs the preliminary stage of a long batch in chunks, and its results show where the cuts were."""

from libc.math cimport INFINITY
from libc.stdint cimport int32_t
from libcpp.map cimport map
from libcpp.utility cimport move
from libcpp.vector cimport vector

from cyblast.core.containers cimport entry_of
from cyblast.core.division.stitch cimport OVERLAP, QUERY_AXIS, Seam, absorb_at, pool, shift
from cyblast.core.hits.hitlist cimport HitList, HitLists, drop_empty, sort_by_rank
from cyblast.core.hits.hsp cimport Hit, Hsp, screen_by_evalue, truncate
from cyblast.core.query_info cimport Context, QueryInfo
from cyblast.core.sequence cimport Range, Sequence, SequenceBlk, part_of

cdef enum:
    TRANSLATED_STEP = 9705  # bases
    TRANSLATED_OVERLAP = 99  # residues


def split_batch(lengths, chunk_size):
    """The chunks of a batch, each a list of (query, start, stop) pieces; no chunks if it is searched whole."""
    total = sum(lengths)
    count = total // (chunk_size - OVERLAP)
    if count < 2:
        return []
    size = (total + OVERLAP * (count - 1)) // count + 1
    starts = [index * (size - OVERLAP) for index in range(count)]
    return [pieces_within(lengths, start, total if start == starts[count - 1] else start + size) for start in starts]


def split_translated(lengths):
    """The chunks of a batch of blastx, which splits only a query that is alone in its batch."""
    count = lengths[0] // TRANSLATED_STEP if len(lengths) == 1 else 0
    if count < 2:
        return []
    starts = [index * TRANSLATED_STEP for index in range(count)]
    stops = [start + TRANSLATED_STEP + 3 * TRANSLATED_OVERLAP for start in starts[:count - 1]] + [lengths[0]]
    return [[(0, start, stop)] for start, stop in zip(starts, stops, strict=True)]


cdef list pieces_within(lengths, start, stop):
    pieces, offset = [], 0
    for query, length in enumerate(lengths):
        if max(start, offset) < min(stop, offset + length):
            pieces.append((query, max(start - offset, 0), min(stop - offset, length)))
        offset += length
    return pieces


def cut_pieces(SequenceBlk queries not None, pieces):
    """The pieces as queries of their own. As in BLAST+, each mask grows by a letter to the right."""
    cdef SequenceBlk block = SequenceBlk(alphabet=queries.alphabet)
    cdef vector[Range] masks
    cdef Sequence query, piece
    for index, start, stop in pieces:
        query = queries.get(index)
        part_of(&query, Range(start, stop), masks, &piece)
        for mask in range(masks.size()):
            masks[mask].stop = min(masks[mask].stop + 1, piece.length)
        block.add(piece.original, piece.length, move(masks))
    return block


def join_pieces(QueryInfo queries not None, HitLists whole not None, HitLists chunk not None, pieces):
    """Add what the pieces of the next chunk found to the lists of their queries."""
    cdef HitList* so_far
    for index, (query, start, stop) in enumerate(pieces):
        so_far = &whole.lists.at(query)
        merges = not so_far.hits.empty() and not chunk.lists.at(index).hits.empty()
        join_piece(queries, so_far[0], chunk.lists.at(index), query, Range(start, stop))
        if merges:  # BLAST+ takes over a single list as it is, and culling may have left it above the limit
            whole.cut(so_far[0])
        else:
            sort_by_rank(so_far.hits)


cdef int join_piece(QueryInfo queries, HitList& so_far, HitList& found, int32_t query, Range piece) except -1:
    cdef map[int32_t, size_t] places
    cdef size_t index
    cdef Hit* hit
    cdef Hit* joined
    for index in range(so_far.hits.size()):
        entry_of(places, so_far.hits[index].oid)[0] = index
    for index in range(found.hits.size()):
        hit = &found.hits[index]
        if not places.count(hit.oid):
            entry_of(places, hit.oid)[0] = so_far.hits.size()
            so_far.hits.resize(so_far.hits.size() + 1)
        joined = &so_far.hits[places.at(hit.oid)]
        joined.query, joined.oid, joined.subject_length = query, hit.oid, hit.subject_length
        join_hsps(queries, joined[0], hit.hsps, piece)
    drop_empty(so_far.hits)
    if found.hits.size():
        so_far.overflowed = False  # BLAST+ makes a new list at each join
    return 0


cdef int join_hsps(QueryInfo queries, Hit& joined, vector[Hsp]& hsps, Range piece) except -1:
    cdef int32_t context, first_context = joined.query * queries.contexts_per_query
    cdef size_t index, kept = 0
    for index in range(hsps.size()):
        move_to_whole(queries, first_context, piece, &hsps[index])
        if queries.contexts[hsps[index].context].valid:
            hsps[kept] = hsps[index]
            kept += 1
    truncate(hsps, kept)
    for context in range(first_context, first_context + queries.contexts_per_query):
        absorb_in_context(queries, context, piece, joined.hsps, hsps)
    pool(joined.hsps, hsps)
    screen_by_evalue(joined, INFINITY)
    return 0


cdef void move_to_whole(QueryInfo queries, int32_t first_context, Range piece, Hsp* hsp) noexcept:
    """Pieces start with a whole codon on the plus strand, but a minus frame of a piece may be another of the whole."""
    hsp.context = first_context + hsp.context % queries.contexts_per_query
    cdef Context* context = &queries.contexts[hsp.context]
    cdef int32_t distance = context.query_length - piece.stop if context.frame < 0 else piece.start
    if queries.is_translated():
        distance += abs(context.frame) - 1
        hsp.context += distance % 3 - (abs(context.frame) - 1)
        hsp.query_frame, distance = queries.contexts[hsp.context].frame, distance // 3
    shift(hsp, QUERY_AXIS, distance)


cdef void absorb_in_context(QueryInfo queries, int index, Range piece, vector[Hsp]& old, vector[Hsp]& hsps) noexcept:
    cdef Context* context = &queries.contexts[index]
    cdef bint minus = context.frame < 0
    if not queries.is_translated():
        position = context.query_length - piece.start if minus else piece.start
        absorb_at(Seam(QUERY_AXIS, position, OVERLAP, minus, index, True), old, hsps)
    elif not minus:  # BLAST+ never joins HSPs of minus frames
        absorb_at(Seam(QUERY_AXIS, piece.start // 3, TRANSLATED_OVERLAP, False, index, True), old, hsps)
