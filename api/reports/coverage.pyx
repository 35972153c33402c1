"""How much of a query the HSPs of one subject cover."""

from cython.operator cimport dereference, postincrement, predecrement
from libc.stdint cimport int32_t
from libcpp.map cimport map
from libcpp.pair cimport pair
from libcpp.string cimport string
from libcpp.vector cimport vector

from cyblast.core.hits.alignments cimport Alignment
from cyblast.core.sequence cimport Range, merge_ranges

cdef enum:
    IN_GAP = -1

ctypedef map[int32_t, int32_t] RangeSet  # the stops of disjoint ranges, by their starts


cpdef int coverage(int64_t covered, int64_t length) noexcept:
    """A whole percentage that is 100 only if nothing is missing."""
    cdef double percentage = 100.0 * covered / length
    return <int> (percentage + 0.5 if percentage < 99 else percentage)


cdef int64_t covered_letters(Alignments alignments, size_t first, size_t stop) except -1:
    """How many query letters lie in at least one of these HSPs."""
    cdef vector[Range] ranges
    cdef size_t index
    for index in range(first, stop):
        ranges.push_back(Range(alignments.table[index].query_start, alignments.table[index].query_stop))
    return size_of_union(ranges)


cdef int64_t uniquely_covered_letters(Alignments alignments, size_t first, size_t stop) except -1:
    """Likewise, but each letter of the subject serves only the first HSP that has it."""
    cdef RangeSet used
    cdef vector[Range] ranges, parts
    cdef vector[int32_t] positions
    cdef const Alignment* hsp
    cdef size_t index
    cdef int32_t one, other
    for index in range(first, stop):
        hsp = &alignments.table[index]
        claim(used, Range(hsp.subject_start, hsp.subject_stop), parts)
        if not parts.empty():
            find_query_positions(alignments, hsp, positions)
        for part in parts:
            one, other = positions[part.start - hsp.subject_start], positions[part.stop - 1 - hsp.subject_start]
            if IN_GAP not in (one, other):  # BLAST+ cannot map such an end, and leaves the part out
                ranges.push_back(Range(min(one, other), max(one, other) + 1))
    return size_of_union(ranges)


cdef int claim(RangeSet& used, Range wanted, vector[Range]& parts) except -1:
    """Add a range to the set, and replace `parts` by those of its parts that were not in it."""
    cdef RangeSet.iterator neighbour = used.upper_bound(wanted.start)
    cdef Range united = wanted, old
    cdef int32_t position = wanted.start
    if neighbour != used.begin() and dereference(predecrement(neighbour)).second < wanted.start:
        postincrement(neighbour)
    parts.clear()
    while neighbour != used.end() and dereference(neighbour).first <= wanted.stop:
        old = Range(dereference(neighbour).first, dereference(neighbour).second)
        if position < old.start:
            parts.push_back(Range(position, old.start))
        position, united = old.stop, Range(min(united.start, old.start), max(united.stop, old.stop))
        neighbour = used.erase(neighbour)
    if position < wanted.stop:
        parts.push_back(Range(position, wanted.stop))
    used.insert(pair[int32_t, int32_t](united.start, united.stop))
    return 0


cdef int find_query_positions(Alignments alignments, const Alignment* hsp, vector[int32_t]& positions) except -1:
    """For each subject letter of an HSP, along the plus strand: the query letter that it faces, or IN_GAP."""
    cdef string query_row, subject_row
    cdef int32_t column, query = hsp.query_start
    cdef int32_t subject = 0 if hsp.subject_strand > 0 else hsp.subject_stop - hsp.subject_start - 1
    alignments.write_rows(hsp, query_row, subject_row)
    positions.resize(hsp.subject_stop - hsp.subject_start)
    for column in range(hsp.columns):
        if subject_row[column] != c"-":
            positions[subject] = IN_GAP if query_row[column] == c"-" else query
            subject += hsp.subject_strand
        query += query_row[column] != c"-"
    return 0


cdef int64_t size_of_union(vector[Range]& ranges) noexcept:
    cdef int64_t total = 0
    merge_ranges(ranges)
    for part in ranges:
        total += part.stop - part.start
    return total
