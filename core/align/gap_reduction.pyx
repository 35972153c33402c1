"""BLAST+'s clean-up of a greedy path, which tends to scatter gaps. The box and the score stay as they are.

Here letters are equal if their codes are, ambiguous or not.
"""

from libc.stdint cimport int32_t

from cyblast.core.hits.hsp cimport PAIRS, QUERY_LETTERS, SUBJECT_LETTERS, StepKind, span
from cyblast.core.sequence cimport Range

cdef enum:
    LONG_RUN = 12  # so many pairs are trusted to be on the right diagonal
    SHORT_DETOUR = 12  # two opposite gaps and the pairs between them may be straightened if they total less


cdef struct Point:  # letters used
    int32_t query
    int32_t subject


cdef struct Path:
    const uint8_t* query  # from the start of the box
    const uint8_t* subject
    Point end
    Step* steps
    int32_t count


def reduced(bytes query, bytes subject, path):
    """The reduced form of a path over the whole of both sequences, given as (count, one of "MID") steps."""
    cdef vector[Step] steps
    cdef Point end
    cdef Hsp hsp
    end.query = end.subject = 0
    for count, kind in path:
        steps.push_back(Step(<StepKind> <int> "MID".index(kind), count))
        end = after(end, steps.back())
    if (end.query, end.subject) != (len(query), len(subject)):
        raise ValueError("the path does not span the sequences")
    hsp.query, hsp.subject, hsp.path = Range(0, end.query), Range(0, end.subject), Range(0, steps.size())
    subject = b"\xff" + subject
    reduce_gaps(query, <const uint8_t*> subject + 1, &hsp, steps)
    return path_as_text(hsp, steps)


cdef str path_as_text(const Hsp& hsp, const vector[Step]& steps):
    return "".join([f"{steps[k].count}{'MID'[steps[k].kind]}" for k in range(hsp.path.start, hsp.path.stop)])


cdef void reduce_gaps(const uint8_t* query, const uint8_t* subject, Hsp* hsp, vector[Step]& steps) noexcept nogil:
    """The HSP's path must end `steps`. The subject letter before the box is read."""
    if span(hsp.path) < 2:
        return
    cdef Point end = Point(span(hsp.query), span(hsp.subject))
    cdef Path path = Path(
        query + hsp.query.start, subject + hsp.subject.start, end, &steps[hsp.path.start], span(hsp.path)
    )
    lengthen_long_runs(&path)
    tidy(&path)
    straighten_detours(&path)
    tidy(&path)
    hsp.path.stop = hsp.path.start + path.count
    steps.erase(steps.begin() + hsp.path.stop, steps.end())


cdef inline Point after(Point point, Step step) noexcept nogil:
    return Point(
        point.query + step.count * (step.kind != SUBJECT_LETTERS),
        point.subject + step.count * (step.kind != QUERY_LETTERS),
    )


cdef void lengthen_long_runs(Path* path) noexcept nogil:
    cdef Point start, stop = Point(0, 0)
    cdef int32_t place, gained
    for place in range(path.count):
        start, stop = stop, after(stop, path.steps[place])
        if path.steps[place].kind != PAIRS or path.steps[place].count < LONG_RUN:
            continue
        if lengthen(path, place, equal_before(path, start), -1):
            gained = equal_after(path, stop)
            lengthen(path, place, gained, 1)
            stop = after(stop, Step(PAIRS, gained))


cdef int32_t equal_before(const Path* path, Point point) noexcept nogil:
    """BLAST+ counts on beyond the start of the subject's range; one letter of that tells all."""
    cdef int32_t count = 0, room = min(point.query, point.subject + 1)
    while count < room and path.query[point.query - count - 1] == path.subject[point.subject - count - 1]:
        count += 1
    return count


cdef int32_t equal_after(const Path* path, Point point) noexcept nogil:
    cdef int32_t count = 0, room = min(path.end.query - point.query, path.end.subject - point.subject) - 1
    while count < room and path.query[point.query + count] == path.subject[point.subject + count]:
        count += 1
    return count


cdef bint lengthen(Path* path, int32_t place, int32_t gain, int32_t side) noexcept nogil:
    """Add pairs to one side of a run. The steps that they overrun become one gap, next to the run, and then pairs.

    Returns false, with nothing changed, if the path is too short on that side.
    """
    cdef Point overrun = Point(0, 0)
    cdef int32_t between, last = place
    if gain == 0:
        return True
    while min(overrun.query, overrun.subject) < gain:
        last += side
        if not 0 <= last < path.count:
            return False
        overrun = after(overrun, path.steps[last])
    for between in range(min(place, last) + 1, max(place, last)):
        path.steps[between].count = 0
    path.steps[place].count += gain
    # These two are the same step only if it was a run of pairs, which leaves no gap.
    path.steps[place + side] = gap_of(overrun.query - overrun.subject)
    path.steps[last] = Step(PAIRS, min(overrun.query, overrun.subject) - gain)
    return True


cdef inline Step gap_of(int32_t query_excess) noexcept nogil:
    return Step(QUERY_LETTERS, query_excess) if query_excess > 0 else Step(SUBJECT_LETTERS, -query_excess)


cdef inline bint are_opposite_gaps(Step a, Step b) noexcept nogil:
    return a.kind != b.kind and a.kind != PAIRS and b.kind != PAIRS


cdef void tidy(Path* path) noexcept nogil:
    """Drop empty steps, fuse like ones, and turn what opposite gaps have in common into pairs before them."""
    cdef int32_t place, count = path.count
    cdef Step step
    cdef Point both
    path.count = 0
    for place in range(count):
        step = path.steps[place]
        if step.count and path.count and are_opposite_gaps(path.steps[path.count - 1], step):
            path.count -= 1
            both = after(after(Point(0, 0), path.steps[path.count]), step)
            append(path, Step(PAIRS, min(both.query, both.subject)))
            step = gap_of(both.query - both.subject)
        append(path, step)


cdef inline void append(Path* path, Step step) noexcept nogil:
    if path.count and path.steps[path.count - 1].kind == step.kind:
        path.steps[path.count - 1].count += step.count
    elif step.count:
        path.steps[path.count] = step
        path.count += 1


cdef void straighten_detours(Path* path) noexcept nogil:
    cdef Point start = Point(0, 0)
    cdef int32_t place
    cdef Step* steps
    for place in range(path.count - 2):
        steps = path.steps + place
        if are_opposite_gaps(steps[0], steps[2]) and steps[0].count > 0:
            if steps[0].count + steps[1].count + steps[2].count < SHORT_DETOUR:
                straighten(path, start, steps)
        start = after(start, steps[0])


cdef void straighten(const Path* path, Point start, Step* detour) noexcept nogil:
    """Shorten both gaps of a detour alike, if that loses no more equal pairs than it adds pairs."""
    cdef StepKind kind = detour[0].kind
    cdef int32_t gap = detour[0].count, pairs = detour[1].count, common = min(gap, detour[2].count)
    cdef int32_t present = equal_pairs(path, after(start, detour[0]), pairs)
    if equal_pairs(path, after(start, Step(kind, gap - common)), pairs + common) >= present - common:
        detour[0].count -= common
        detour[1].count += common
        detour[2].count -= common


cdef int32_t equal_pairs(const Path* path, Point start, int32_t length) noexcept nogil:
    cdef int32_t k, count = 0
    for k in range(length):
        count += path.query[start.query + k] == path.subject[start.subject + k]
    return count
