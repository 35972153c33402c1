"""Filters on the HSPs of one query and one subject."""

from libc.stdint cimport int32_t

from cyblast.core.hits.hsp cimport hsp_as_tuple, hsp_from_tuple, span, truncate
from cyblast.core.sequence cimport Range

cdef enum:
    RANGE_TOLERANCE = 3


cdef void keep_best_per_query_range(vector[Hsp]& hsps, QueryInfo queries, bint by_frame) noexcept nogil:
    """-subject_besthit: drop each HSP whose query range lies, more or less, within that of an earlier survivor.

    `by_frame` keeps the frames of a translated subject apart.
    """
    drop_shadowed(hsps, queries, by_frame, False)
    if queries.block.alphabet.is_nucleotide:
        drop_shadowed(hsps, queries, by_frame, True)


cdef void drop_shadowed(vector[Hsp]& hsps, QueryInfo queries, bint by_frame, bint across_strands) noexcept nogil:
    cdef size_t index, earlier, kept = 0
    cdef Range letters
    cdef int32_t length
    for index in range(hsps.size()):
        letters, length = hsps[index].query, queries.contexts[hsps[index].context].sequence.length
        if across_strands:
            letters = Range(length - letters.stop, length - letters.start)
        for earlier in range(kept):
            if by_frame and hsps[earlier].subject_frame != hsps[index].subject_frame:
                continue
            if (hsps[earlier].context != hsps[index].context) == across_strands:
                if shadows(hsps[earlier].query, letters):
                    break
        else:
            hsps[kept] = hsps[index]
            kept += 1
    truncate(hsps, kept)


cdef inline bint shadows(Range better, Range other) noexcept nogil:
    return other.start >= better.start - RANGE_TOLERANCE and other.stop <= better.stop + RANGE_TOLERANCE


cdef bint keep_covering(vector[Hsp]& hsps, QueryInfo queries, double percentage) noexcept nogil:
    """-qcov_hsp_perc: drop the HSPs that cover less of their context. Returns whether there were any."""
    cdef size_t index, kept = 0, count = hsps.size()
    cdef double coverage
    for index in range(count):
        coverage = 100.0 * span(hsps[index].query) / queries.contexts[hsps[index].context].sequence.length
        if (coverage + 0.5 if coverage < 99 else coverage) >= percentage:
            hsps[kept] = hsps[index]
            kept += 1
    truncate(hsps, kept)
    return kept < count


def filtered(hsps, QueryInfo queries not None, percentage=0.0, subject_besthit=False):
    """The HSP tuples of the first context that pass."""
    cdef vector[Hsp] table
    queries.contexts.at(0)
    for fields in hsps:
        table.push_back(hsp_from_tuple(fields))
    keep_covering(table, queries, percentage)
    if subject_besthit:
        keep_best_per_query_range(table, queries, False)
    return [hsp_as_tuple(hsp) for hsp in table]
