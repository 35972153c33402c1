"""Joining the preliminary HSPs of a sequence that was searched in overlapping parts."""

from libc.stdlib cimport llabs

from cyblast.core.hits.hsp cimport (
    end_diagonal,
    holds_end,
    holds_start,
    hsp_as_tuple,
    hsp_from_tuple,
    sort_by_score,
    span,
    start_diagonal,
)

cdef enum:
    DIAGONAL_TOLERANCE = 10


cdef void absorb_at(Seam seam, vector[Hsp]& so_far, vector[Hsp]& part) noexcept nogil:
    """Let the HSPs so far take in those of the next part that continue them. Both count along the whole sequence."""
    cdef size_t index, later
    cdef Hsp* old
    for index in range(so_far.size()):
        old = &so_far[index]
        if seam.context in (ANY_CONTEXT, old.context) and past_seam(seam, old).stop > 0:
            later = 0
            while later < part.size():
                if continues(seam, old, &part[later]):
                    absorb(old, &part[later])
                    part.erase(part.begin() + later)
                else:
                    later += 1


cdef int pool(vector[Hsp]& so_far, const vector[Hsp]& part) except -1 nogil:
    so_far.insert(so_far.end(), part.const_begin(), part.const_end())
    sort_by_score(so_far)
    return 0


cdef inline Range past_seam(Seam seam, Hsp* hsp) noexcept nogil:
    """The HSP's range, counted from the seam into the next part."""
    cdef Range range = range_on(hsp, seam.axis)[0]
    if seam.backwards:
        return Range(seam.position - range.stop, seam.position - range.start)
    return Range(range.start - seam.position, range.stop - seam.position)


cdef bint continues(Seam seam, Hsp* old, Hsp* later) noexcept nogil:
    cdef Hsp* left = later if seam.backwards else old
    cdef Hsp* right = old if seam.backwards else later
    return (
        later.context == old.context
        and later.subject_frame == old.subject_frame
        and past_seam(seam, later).start < seam.overlap
        and llabs(end_diagonal(left[0]) - start_diagonal(right[0])) < (DIAGONAL_TOLERANCE if seam.gapped else 1)
        and (holds_start(old[0], later[0]) or holds_end(old[0], later[0]))
    )


cdef void absorb(Hsp* old, const Hsp* later) noexcept nogil:
    """The union gets the two parts' score per letter. Its E-value stays as it was."""
    cdef double density = (<double> old.score + later.score) / max(span(old.query) + span(later.query), 1)
    old.query = Range(min(old.query.start, later.query.start), max(old.query.stop, later.query.stop))
    old.subject = Range(min(old.subject.start, later.subject.start), max(old.subject.stop, later.subject.stop))
    if later.score > old.score:
        old.query_seed, old.subject_seed = later.query_seed, later.subject_seed
    old.score = max(old.score, later.score, <int32_t> (density * span(old.query)))


def stitched(so_far, part, axis, position, gapped=True, backwards=False):
    """`absorb_at` and `pool` on HSP tuples; the axis is "query" or "subject"."""
    cdef vector[Hsp] old, later
    for fields in so_far:
        old.push_back(hsp_from_tuple(fields))
    for fields in part:
        later.push_back(hsp_from_tuple(fields))
    cdef Axis along = QUERY_AXIS if axis == "query" else SUBJECT_AXIS
    absorb_at(Seam(along, position, OVERLAP, backwards, 0, gapped), old, later)
    pool(old, later)
    return [hsp_as_tuple(hsp) for hsp in old]
