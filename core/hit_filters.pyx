"""Filters on the HSPs of one query and one subject."""

from cyblast.core.hsp cimport hsp_as_tuple, hsp_from_tuple, span, truncate

cdef enum:
    RANGE_TOLERANCE = 3


cdef void keep_best_per_query_range(vector[Hsp]& hsps) noexcept nogil:
    """-subject_besthit: drop each HSP whose query range lies, more or less, within that of an earlier survivor."""
    cdef size_t index, earlier, kept = 0
    for index in range(hsps.size()):
        for earlier in range(kept):
            if shadows(hsps[earlier], hsps[index]):
                break
        else:
            hsps[kept] = hsps[index]
            kept += 1
    truncate(hsps, kept)


cdef inline bint shadows(const Hsp& better, const Hsp& hsp) noexcept nogil:
    return (
        hsp.context == better.context
        and hsp.query.start >= better.query.start - RANGE_TOLERANCE
        and hsp.query.stop <= better.query.stop + RANGE_TOLERANCE
    )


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
        keep_best_per_query_range(table)
    return [hsp_as_tuple(hsp) for hsp in table]
