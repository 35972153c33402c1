from libc.stdint cimport int32_t, int64_t
from libcpp.vector cimport vector

from cyblast.api.reports.display cimport Display, advance
from cyblast.core.hits.alignments cimport BASE_REREAD, BASE_SKIPPED, GAP

cdef enum:
    ABSENT = -1


cdef struct Segment:  # a stretch of an HSP in which neither row starts or ends a gap
    int32_t columns
    int64_t query_start  # the lowest position, 0-based along the whole sequence; ABSENT in a gap
    int64_t subject_start


cdef inline int find_segments(Display shown, vector[Segment]& segments) except -1:
    """Those of the HSP that was shown last, in the order of its rows. A frame shift lies between two segments."""
    cdef const char* query = shown.query_row.data()
    cdef const char* subject = shown.subject_row.data()
    cdef int32_t first = 0, stop, width = shown.query_row.size()
    cdef int query_step = shown.query.step, subject_step = shown.subject.step
    # Each lies between two letters, before those that are still to come.
    cdef int64_t query_edge = shown.query.first - (query_step > 0)
    cdef int64_t subject_edge = shown.subject.first - (subject_step > 0)
    segments.clear()
    while first < width:
        stop = first + 1
        if kind_of_column(query[first], subject[first]):
            while stop < width and (
                kind_of_column(query[stop], subject[stop]) == kind_of_column(query[first], subject[first])
            ):
                stop += 1
            segments.push_back(Segment(
                stop - first,
                ABSENT if query[first] == GAP else query_edge + min(query_step, 0) * (stop - first),
                ABSENT if subject[first] == GAP else subject_edge + min(subject_step, 0) * (stop - first),
            ))
        query_edge += advance(query[first], query_step) * (stop - first)
        subject_edge += advance(subject[first], subject_step) * (stop - first)
        first = stop
    return 0


cdef inline int kind_of_column(char query, char subject) noexcept:
    """A bit for each row that has a letter: none at the mark of a frame shift."""
    return is_letter(query) + 2 * is_letter(subject)


cdef inline bint is_letter(char letter) noexcept:
    return letter != GAP and letter != BASE_SKIPPED and letter != BASE_REREAD
