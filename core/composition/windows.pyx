"""The letters that composition adjustment sees: a protein whole, but of a frame only the surroundings of its HSPs.

After Gertz, Yu, Agarwala, Schaffer and Altschul, BMC Biology 4:41 (2006).
"""

from libcpp.algorithm cimport sort

from cyblast.core.hits.hsp cimport hsp_as_tuple, hsp_from_tuple, sort_by_score
from cyblast.core.letters.alphabet cimport CODE_STOP
from cyblast.core.letters.translate cimport frame_length

cdef enum:
    MARGIN = 200
    STOP_MARGIN = 20


cdef int group_by_window(
    vector[Hsp]& hsps, QueryInfo queries, int32_t subject_length, vector[Window]& windows
) except -1 nogil:
    """Reorder the HSPs so that those of each window are together, in score order."""
    cdef size_t index
    windows.clear()
    sort_by_score(hsps)
    for index in range(hsps.size()):
        windows.push_back(own_window(hsps[index], queries, subject_length, index))
    sort(windows.begin(), windows.end(), &lies_before)
    cdef vector[int32_t] members
    unite(windows, members)
    cdef vector[Hsp] ungrouped
    ungrouped.assign(hsps.begin(), hsps.end())
    for index in range(windows.size()):
        sort(members.begin() + windows[index].hsps.start, members.begin() + windows[index].hsps.stop)
    for index in range(members.size()):
        hsps[index] = ungrouped[members[index]]
    sort(windows.begin(), windows.end(), &is_taken_before)
    return 0


cdef Window own_window(const Hsp& hsp, QueryInfo queries, int32_t subject_length, int32_t index) noexcept nogil:
    cdef int32_t query_length = queries.contexts[hsp.context].sequence.length
    cdef Window window = Window(
        hsp.context, hsp.subject_frame, Range(0, query_length), Range(0, subject_length), Range(index, index + 1)
    )
    if hsp.query_frame:
        window.query = widened(hsp.query, query_length)
    if hsp.subject_frame:
        window.subject = widened(hsp.subject, frame_length(subject_length, hsp.subject_frame))
    return window


cdef inline Range widened(Range range, int32_t length) noexcept nogil:
    return Range(max(range.start - MARGIN, 0), min(range.stop + MARGIN, length))


cdef bint lies_before(const Window& a, const Window& b) noexcept nogil:
    if a.context != b.context:
        return a.context < b.context
    if a.subject_frame != b.subject_frame:
        return a.subject_frame < b.subject_frame
    return a.query.start + a.subject.start < b.query.start + b.subject.start  # one side starts at 0


cdef bint is_taken_before(const Window& a, const Window& b) noexcept nogil:
    if a.context != b.context:
        return a.context < b.context
    if a.query.start + a.subject.start != b.query.start + b.subject.start:
        return a.query.start + a.subject.start < b.query.start + b.subject.start
    return a.subject.stop < b.subject.stop if a.subject.stop != b.subject.stop else a.subject_frame < b.subject_frame


cdef int unite(vector[Window]& windows, vector[int32_t]& members) except -1 nogil:
    """Join the windows of one frame that overlap or touch. Their `hsps` then point into `members`."""
    cdef size_t index, count = 0
    cdef Window window
    cdef Window* last
    for index in range(windows.size()):
        window, last = windows[index], &windows[count - 1 if count else 0]
        members.push_back(window.hsps.start)
        if count and meets(last[0], window):
            last.query.stop = max(last.query.stop, window.query.stop)
            last.subject.stop = max(last.subject.stop, window.subject.stop)
            last.hsps.stop += 1
        else:
            window.hsps = Range(index, index + 1)
            windows[count] = window
            count += 1
    windows.resize(count)
    return 0


cdef inline bint meets(const Window& last, const Window& window) noexcept nogil:
    return (
        window.context == last.context
        and window.subject_frame == last.subject_frame
        and window.query.start <= last.query.stop
        and window.subject.start <= last.subject.stop
    )


cdef Range coding_stretch(const uint8_t* residues, int32_t length, Range around) noexcept nogil:
    """The part of a translated window whose composition counts for an HSP: it keeps its distance from stops."""
    cdef Range stretch = around
    while stretch.start > 0 and residues[stretch.start - 1] != CODE_STOP:
        stretch.start -= 1
    while stretch.stop < length and residues[stretch.stop] != CODE_STOP:
        stretch.stop += 1
    return Range(
        min(around.start, stretch.start + STOP_MARGIN) if stretch.start else 0,
        max(around.stop, stretch.stop - STOP_MARGIN) if stretch.stop < length else length,
    )


def windows_of(hsps, QueryInfo queries not None, int32_t subject_length):
    """The query range, subject range and HSP tuples of each window, in the order of work."""
    cdef vector[Hsp] table
    cdef vector[Window] windows
    for fields in hsps:
        table.push_back(hsp_from_tuple(fields))
        queries.contexts.at(table.back().context)
    group_by_window(table, queries, subject_length, windows)
    grouped = [hsp_as_tuple(hsp) for hsp in table]
    return [
        ((w.query.start, w.query.stop), (w.subject.start, w.subject.stop), grouped[w.hsps.start:w.hsps.stop])
        for w in windows
    ]


def counted_stretch(bytes residues not None, int32_t start, int32_t stop):
    if not 0 <= start <= stop <= len(residues):
        raise IndexError((start, stop))
    cdef Range stretch = coding_stretch(residues, len(residues), Range(start, stop))
    return stretch.start, stretch.stop
