# Finds the points that lie in a window of the plane of query and subject. The plane is cut into bands of the query,
# as wide as a window, and each band is sorted by subject.

from libc.stdint cimport int32_t, int64_t
from libcpp.algorithm cimport lower_bound, sort
from libcpp.vector cimport vector


cdef struct GridPoint:
    int64_t place  # band, then subject
    int32_t query
    int32_t owner


cdef struct PointGrid:
    int32_t query_width  # of a window
    int32_t subject_width
    vector[GridPoint] points


cdef inline int64_t place_in_band(int64_t band, int64_t subject) noexcept nogil:
    return band * (<int64_t> 1 << 34) + subject


cdef inline bint lies_earlier(const GridPoint& a, const GridPoint& b) noexcept nogil:
    return a.place < b.place


cdef inline int add_point(PointGrid* grid, int32_t query, int32_t subject, int32_t owner) except -1 nogil:
    grid.points.push_back(GridPoint(place_in_band(query // grid.query_width, subject), query, owner))
    return 0


cdef inline void sort_points(PointGrid* grid) noexcept nogil:
    sort(grid.points.begin(), grid.points.end(), &lies_earlier)


cdef inline int find_points(PointGrid* grid, int64_t query, int64_t subject, vector[int32_t]& owners) except -1 nogil:
    """Append the owners of the points in the window that starts here. The points must have been sorted."""
    cdef int64_t band, query_stop = query + grid.query_width
    cdef GridPoint first
    cdef GridPoint* point = grid.points.data()
    cdef GridPoint* end = point + grid.points.size()
    for band in range(query // grid.query_width, (query_stop - 1) // grid.query_width + 1):
        first.place = place_in_band(band, subject)
        point = lower_bound(point, end, first, &lies_earlier)
        while point < end and point.place < first.place + grid.subject_width:
            if query <= point.query < query_stop:
                owners.push_back(point.owner)
            point += 1
    return 0
