"""High-scoring pairs and their orders. Every tie-break here shows in BLAST+'s output."""

from libc.math cimport INFINITY
from libcpp.algorithm cimport sort, stable_sort, unique


cdef Hsp hsp_of_segment(const Segment* segment) noexcept nogil:
    return Hsp(
        score=segment.score,
        context=segment.context,
        query=Range(segment.query_start, segment.query_start + segment.length),
        subject=Range(segment.subject_start, segment.subject_start + segment.length),
        query_seed=segment.query_start + segment.seed_offset,
        subject_seed=segment.subject_start + segment.seed_offset,
        evalue=0.0,
        path=Range(0, 0),
        linked=1,
        query_frame=0,
        subject_frame=0,
        adjustment=0,
    )


cdef bint segment_precedes(const Segment& a, const Segment& b) noexcept nogil:
    if a.subject != b.subject:
        return a.subject < b.subject
    if a.context != b.context:
        return a.context < b.context
    return is_extended_before(a, b)


cdef bint is_extended_before(const Segment& a, const Segment& b) noexcept nogil:
    if a.score != b.score:
        return a.score > b.score
    if a.subject_start != b.subject_start:
        return a.subject_start < b.subject_start
    if a.length != b.length:
        return a.length > b.length
    if a.context != b.context:
        return a.context < b.context
    if a.query_start != b.query_start:
        return a.query_start < b.query_start
    return a.seed_offset < b.seed_offset


cdef void sort_segments(Segment* first, Segment* end) noexcept nogil:
    """Group the segments by subject and context, each group in the order in which it is extended."""
    sort(first, end, &segment_precedes)


cdef void sort_across_contexts(Segment* first, Segment* end) noexcept nogil:
    """The order for the frames of one query, whose HSPs can cover one another."""
    sort(first, end, &is_extended_before)


cdef bint score_precedes(const Hsp& a, const Hsp& b) noexcept nogil:
    if a.score != b.score:
        return a.score > b.score
    if a.subject.start != b.subject.start:
        return a.subject.start < b.subject.start
    if a.subject.stop != b.subject.stop:
        return a.subject.stop > b.subject.stop
    if a.query.start != b.query.start:
        return a.query.start < b.query.start
    return a.query.stop > b.query.stop


cdef bint evalue_precedes(const Hsp& a, const Hsp& b) noexcept nogil:
    if comparable(a.evalue) != comparable(b.evalue):
        return a.evalue < b.evalue
    return score_precedes(a, b)


cdef bint start_precedes(const Hsp& a, const Hsp& b) noexcept nogil:
    if a.context != b.context:
        return a.context < b.context
    if a.query.start != b.query.start:
        return a.query.start < b.query.start
    if a.subject.start != b.subject.start:
        return a.subject.start < b.subject.start
    if a.score != b.score:
        return a.score > b.score
    if a.query.stop != b.query.stop:
        return a.query.stop > b.query.stop
    return a.subject.stop > b.subject.stop


cdef bint end_precedes(const Hsp& a, const Hsp& b) noexcept nogil:
    if a.context != b.context:
        return a.context < b.context
    if a.query.stop != b.query.stop:
        return a.query.stop < b.query.stop
    if a.subject.stop != b.subject.stop:
        return a.subject.stop < b.subject.stop
    if a.score != b.score:
        return a.score > b.score
    if a.query.start != b.query.start:
        return a.query.start > b.query.start
    return a.subject.start > b.subject.start


cdef bint share_start(const Hsp& a, const Hsp& b) noexcept nogil:
    return a.context == b.context and same_start(a, b)


cdef bint share_end(const Hsp& a, const Hsp& b) noexcept nogil:
    return a.context == b.context and same_end(a, b)


cdef bint share_start_and_frame(const Hsp& a, const Hsp& b) noexcept nogil:
    return same_frames(a, b) and same_start(a, b)


cdef bint share_end_and_frame(const Hsp& a, const Hsp& b) noexcept nogil:
    return same_frames(a, b) and same_end(a, b)


ctypedef bint (*Order)(const Hsp& a, const Hsp& b) noexcept nogil


cdef inline void sort_hsps(vector[Hsp]& hsps, Order precedes) noexcept nogil:
    if hsps.size() > 1:  # most lists have one HSP, and a stable sort allocates
        stable_sort(hsps.begin(), hsps.end(), precedes)


cdef void sort_by_score(vector[Hsp]& hsps) noexcept nogil:
    sort_hsps(hsps, score_precedes)


cdef void sort_by_evalue(vector[Hsp]& hsps) noexcept nogil:
    sort_hsps(hsps, evalue_precedes)


cdef void sort_by_start(vector[Hsp]& hsps) noexcept nogil:
    """Those with a common start come together, the best first."""
    sort_hsps(hsps, start_precedes)


cdef void sort_by_end(vector[Hsp]& hsps) noexcept nogil:
    sort_hsps(hsps, end_precedes)


cdef void purge_common_endpoints(vector[Hsp]& hsps) noexcept nogil:
    """Keep the best of the HSPs that start in one place, then of those that end in one; leave them in score order."""
    purge(hsps, share_start, share_end)


cdef void purge_common_endpoints_by_frame(vector[Hsp]& hsps) noexcept nogil:
    """Likewise, but only a neighbour in the same subject frame competes. The sorts know nothing of frames."""
    purge(hsps, share_start_and_frame, share_end_and_frame)


cdef inline void purge(vector[Hsp]& hsps, Order rivals_at_start, Order rivals_at_end) noexcept nogil:
    sort_by_start(hsps)
    hsps.erase(unique(hsps.begin(), hsps.end(), rivals_at_start), hsps.end())
    sort_by_end(hsps)
    hsps.erase(unique(hsps.begin(), hsps.end(), rivals_at_end), hsps.end())
    sort_by_score(hsps)


cdef void screen_by_evalue(Hit& hit, double limit) noexcept nogil:
    """Drop the HSPs whose E-value exceeds the limit, and note the best of the others."""
    cdef size_t index, kept = 0
    hit.evalue = INFINITY
    for index in range(hit.hsps.size()):
        if hit.hsps[index].evalue <= limit:
            hit.evalue = min(hit.evalue, hit.hsps[index].evalue)
            hit.hsps[kept] = hit.hsps[index]
            kept += 1
    truncate(hit.hsps, kept)


cdef Hsp hsp_from_tuple(fields) except *:
    """Python code gives an HSP as (score, query start, query stop, subject start, subject stop).

    The E-value, the context, the query frame and the subject frame may follow.
    """
    cdef Segment segment = Segment(0, 0, fields[0], fields[1], fields[3], 0, 0)
    cdef Hsp hsp = hsp_of_segment(&segment)
    hsp.query.stop, hsp.subject.stop = fields[2], fields[4]
    hsp.evalue, hsp.context, hsp.query_frame, hsp.subject_frame = (*fields[5:], 0, 0, 0, 0)[:4]
    return hsp


cdef tuple hsp_as_tuple(const Hsp& hsp):
    return hsp.score, hsp.query.start, hsp.query.stop, hsp.subject.start, hsp.subject.stop


def ordered(hsps, by):
    """The HSPs sorted by "score" or "evalue", or "purged" of common endpoints."""
    cdef vector[Hsp] table
    for fields in hsps:
        table.push_back(hsp_from_tuple(fields))
    if by == "purged":
        purge_common_endpoints(table)
    else:
        sort_hsps(table, evalue_precedes if by == "evalue" else score_precedes)
    return [hsp_as_tuple(hsp) for hsp in table]
