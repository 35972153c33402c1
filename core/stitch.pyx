"""Joining the preliminary HSPs of a sequence that was searched in overlapping parts."""

from libc.stdlib cimport llabs

from cyblast.core.hsp cimport (
    end_diagonal,
    holds_end,
    holds_start,
    hsp_as_tuple,
    hsp_from_tuple,
    sort_by_score,
    span,
    start_diagonal,
)
from cyblast.core.sequence cimport Range

cdef enum:
    DIAGONAL_TOLERANCE = 10


cdef int stitch(vector[Hsp]& so_far, vector[Hsp]& part, Axis axis, int32_t start, bint gapped) except -1 nogil:
    """Add the HSPs of the next part, which begins at `start` on the axis, and whose positions count from there."""
    cdef size_t index
    for index in range(part.size()):
        shift(&part[index], axis, start)
    for index in range(so_far.size() if start else 0):
        if range_on(&so_far[index], axis).stop > start:
            absorb_continuations(&so_far[index], part, axis, start, DIAGONAL_TOLERANCE if gapped else 1)
    so_far.insert(so_far.end(), part.begin(), part.end())
    sort_by_score(so_far)
    return 0


cdef inline Range* range_on(Hsp* hsp, Axis axis) noexcept nogil:
    return &hsp.query if axis == QUERY_AXIS else &hsp.subject


cdef void shift(Hsp* hsp, Axis axis, int32_t distance) noexcept nogil:
    range_on(hsp, axis).start += distance
    range_on(hsp, axis).stop += distance
    if axis == QUERY_AXIS:
        hsp.query_seed += distance
    else:
        hsp.subject_seed += distance


cdef void absorb_continuations(Hsp* old, vector[Hsp]& part, Axis axis, int32_t start, int tolerance) noexcept nogil:
    cdef size_t index = 0
    cdef Hsp* later
    while index < part.size():
        later = &part[index]
        if (
            later.context == old.context
            and range_on(later, axis).start < start + OVERLAP
            and llabs(end_diagonal(old[0]) - start_diagonal(later[0])) < tolerance
            and (holds_start(old[0], later[0]) or holds_end(old[0], later[0]))
        ):
            absorb(old, later)
            part.erase(part.begin() + index)
        else:
            index += 1


cdef void absorb(Hsp* old, const Hsp* later) noexcept nogil:
    """The union gets the two parts' score per letter. Its E-value stays as it was."""
    cdef double density = (<double> old.score + later.score) / max(span(old.query) + span(later.query), 1)
    old.query = Range(min(old.query.start, later.query.start), max(old.query.stop, later.query.stop))
    old.subject = Range(min(old.subject.start, later.subject.start), max(old.subject.stop, later.subject.stop))
    if later.score > old.score:
        old.query_seed, old.subject_seed = later.query_seed, later.subject_seed
    old.score = max(old.score, later.score, <int32_t> (density * span(old.query)))


def stitched(so_far, part, axis, start, gapped=True):
    """`stitch` on HSP tuples; the axis is "query" or "subject"."""
    cdef vector[Hsp] old, later
    for fields in so_far:
        old.push_back(hsp_from_tuple(fields))
    for fields in part:
        later.push_back(hsp_from_tuple(fields))
    stitch(old, later, QUERY_AXIS if axis == "query" else SUBJECT_AXIS, start, gapped)
    return [hsp_as_tuple(hsp) for hsp in old]
