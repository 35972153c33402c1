"""blastp-fast's filter: skip the segments that not even an optimistic chain would lift to the gapped cutoff."""

from libc.stdlib cimport abs
from libcpp.algorithm cimport stable_sort
from libcpp.vector cimport vector

from cyblast.core.hits.hsp cimport sort_segments

cdef enum:
    SCORE_PER_LETTER_BETWEEN = 3


cdef Segment* keep_chained(
    Segment* first, Segment* end, GapCosts gaps, int32_t ungapped_cutoff, int32_t gapped_cutoff
) except NULL nogil:
    """Filter the sorted segments of one context in place, and return their new end."""
    cdef int32_t least_chain = gapped_cutoff + gaps.open + gaps.extend + 1 - ungapped_cutoff
    if least_chain <= ungapped_cutoff:
        return end
    cdef vector[int32_t] chains
    cdef Segment* kept = first
    cdef Py_ssize_t k, later, count = end - first
    stable_sort(first, end, &starts_earlier)
    chains.resize(count)
    for k in range(count - 1, -1, -1):
        chains[k] = first[k].score
        for later in range(k + 1, count):
            chains[k] = max(chains[k], link(first[k], first[later], chains[later], gaps.open, ungapped_cutoff))
    for k in range(count):
        if chains[k] >= least_chain:
            kept[0] = first[k]
            kept += 1
    sort_segments(first, kept)
    return kept


cdef bint starts_earlier(const Segment& a, const Segment& b) noexcept nogil:
    return a.query_start < b.query_start


cdef inline int32_t link(
    const Segment& segment, const Segment& later, int32_t chain, int32_t gap_open, int32_t most_between
) noexcept nogil:
    """BLAST+ adds the length where one would subtract it, so overlapping segments link too."""
    cdef int32_t query_step = later.query_start - segment.query_start + segment.length
    cdef int32_t subject_step = later.subject_start - segment.subject_start + segment.length
    if subject_step < 0:
        return 0
    cdef int32_t between = min(SCORE_PER_LETTER_BETWEEN * min(query_step, subject_step), most_between)
    return segment.score + chain + between - gap_open - max(abs(query_step - subject_step), 1)


def chained(segments, gap_open, gap_extend, ungapped_cutoff, gapped_cutoff):
    """The surviving (score, query start, subject start, length) tuples."""
    cdef vector[Segment] table
    for score, query_start, subject_start, length in segments:
        table.push_back(Segment(0, 0, score, query_start, subject_start, length, 0))
    cdef Segment* first = &table.at(0)
    sort_segments(first, first + table.size())
    cdef GapCosts gaps = GapCosts(gap_open, gap_extend)
    count = keep_chained(first, first + table.size(), gaps, ungapped_cutoff, gapped_cutoff) - first
    return [(s.score, s.query_start, s.subject_start, s.length) for s in first[:count]]
