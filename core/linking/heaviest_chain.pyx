"""The heaviest chain of boxes, kept up to date while boxes are removed.

A box weighs its score less a cutoff. It may be followed by one that starts after its end on both sequences, and within
the reach if there is one. Boxes that weigh nothing or less stay alone. Among equal chains, and among equal followers,
the later box in the list wins.

Sweeping over all boxes after each removal would take quadratic time. But removals never make a chain heavier: a box
whose best chain was below some floor is of no interest until the best of all has sunk below that floor too. So a sweep
leaves a stack of ever shorter lists with ever higher floors, and only the shortest that still holds is swept again.
"""

from libc.stdint cimport INT64_MIN
from libcpp.algorithm cimport make_heap, nth_element, pop_heap, sort

from cyblast.core.containers cimport refill
from cyblast.core.linking.point_grid cimport PointGrid, add_point, find_points, sort_points

cdef enum:
    BOX_BITS = 28
    BOX_MASK = (1 << BOX_BITS) - 1
    NARROWING = 4  # a shortlist is this many times shorter than the one before
    SHORT_ENOUGH = 16


cdef inline int64_t key_of(int64_t weight, int32_t box) noexcept nogil:
    return weight * (BOX_MASK + 1) + box


cdef inline int64_t weight_of(int64_t key) noexcept nogil:
    return key >> BOX_BITS


cdef inline int32_t box_of(int64_t key) noexcept nogil:
    return key & BOX_MASK


cdef int start_chains(Chains* chains, const vector[Box]& boxes, int32_t cutoff, int32_t reach) except -1 nogil:
    """`chains` must be new."""
    cdef size_t box
    if boxes.size() > BOX_MASK:
        raise OverflowError("too many HSPs to link")
    chains.reach, chains.sweep = reach, 0
    chains.nodes.resize(boxes.size())
    for box in range(boxes.size()):
        chains.nodes[box] = Node(0, 0, boxes[box].score - cutoff, -1, 0, False, False)
    chains.shortlists.resize(1)
    chains.shortlists[0].floor = key_of(1, 0)
    list_corners(chains, boxes, chains.shortlists[0].corners)
    if reach != UNBOUNDED:
        list_followers(chains, boxes)
    return reweigh(chains)


cdef int find_best(Chains* chains) except -1 nogil:
    """Fill the empty `best`. A box must be left."""
    cdef int32_t box
    while not has_intact_top(chains):
        if chains.tails.empty():
            chains.shortlists.pop_back()
        reweigh(chains)
    box = box_of(chains.tails[0])
    while box >= 0:
        chains.best.push_back(box)
        chains.nodes[box].is_in_best = True
        box = chains.nodes[box].next
    return 0


cdef void remove_box(Chains* chains, int32_t box) noexcept nogil:
    cdef int32_t member
    chains.nodes[box].is_removed = True
    if chains.nodes[box].is_in_best:
        for member in chains.best:
            chains.nodes[member].is_in_best = False
        chains.best.clear()


cdef int list_corners(Chains* chains, const vector[Box]& boxes, vector[Corner]& corners) except -1 nogil:
    """With a bounded reach the followers are listed, so the starts suffice, and they need no ranks."""
    cdef vector[int32_t] ranks
    cdef int64_t key
    cdef int32_t rank = 0
    ranks.resize(2 * boxes.size())
    if chains.reach == UNBOUNDED:
        sort_corners(chains, boxes, False)
        for key in chains.scratch:
            ranks[2 * box_of(key) + (weight_of(key) & 1)] = rank
            rank += 1
    sort_corners(chains, boxes, True)
    corners.reserve(chains.scratch.size())
    for key in chains.scratch:
        corners.push_back(Corner(box_of(key), ranks[2 * box_of(key) + (weight_of(key) & 1)], weight_of(key) & 1))
    return 0


cdef int sort_corners(Chains* chains, const vector[Box]& boxes, bint along_query) except -1 nogil:
    """Leave keys of twice the position, plus 1 for an end: what starts where a box ends may not follow it."""
    cdef Range extent
    cdef size_t box
    chains.scratch.clear()
    chains.scratch.reserve(2 * boxes.size() + 1)
    for box in range(boxes.size()):
        if chains.nodes[box].weight > 0:
            extent = boxes[box].query if along_query else boxes[box].subject
            chains.scratch.push_back(key_of(2 * <int64_t> extent.start, box))
            if chains.reach == UNBOUNDED:
                chains.scratch.push_back(key_of(2 * <int64_t> extent.stop + 1, box))
    sort(chains.scratch.begin(), chains.scratch.end())
    return 0


cdef int list_followers(Chains* chains, const vector[Box]& boxes) except -1 nogil:
    cdef Shortlist* whole = &chains.shortlists[0]
    cdef PointGrid starts
    cdef Corner corner
    cdef size_t box
    starts.query_width = starts.subject_width = chains.reach
    starts.points.reserve(whole.corners.size())
    for corner in whole.corners:
        add_point(&starts, boxes[corner.box].query.start, boxes[corner.box].subject.start, corner.box)
    sort_points(&starts)
    chains.first_followers.resize(boxes.size() + 1)
    for box in range(boxes.size()):
        if chains.nodes[box].weight > 0:
            find_points(&starts, boxes[box].query.stop + 1, boxes[box].subject.stop + 1, chains.followers)
        chains.first_followers[box + 1] = chains.followers.size()
    return 0


cdef bint has_intact_top(Chains* chains) noexcept nogil:
    """The keys in the heap can only be too high, so a top chain that has lost no box is still the best."""
    while not chains.tails.empty() and chains.nodes[box_of(chains.tails[0])].is_removed:
        pop_heap(chains.tails.begin(), chains.tails.end())
        chains.tails.pop_back()
    if chains.tails.empty():
        return False
    cdef int32_t box = box_of(chains.tails[0])
    while box >= 0 and not chains.nodes[box].is_removed:
        box = chains.nodes[box].next
    return box < 0


cdef int reweigh(Chains* chains) except -1 nogil:
    """Sweep the shortlists, from the last, until one reaches its floor; then narrow it and make a new heap."""
    cdef Shortlist* shortlist
    cdef int64_t top
    while not chains.shortlists.empty():
        shortlist = &chains.shortlists.back()
        select(chains, shortlist.corners, INT64_MIN, shortlist.corners)
        top = weigh_tails(chains, shortlist.corners)
        if top >= shortlist.floor:
            narrow(chains, top)
            break
        chains.shortlists.pop_back()
    return heap_tails(chains)


cdef int heap_tails(Chains* chains) except -1 nogil:
    cdef Corner corner
    cdef Shortlist* last
    cdef size_t box
    chains.tails.clear()
    if chains.shortlists.empty():  # only the boxes that stay alone are left
        for box in range(chains.nodes.size()):
            if not chains.nodes[box].is_removed:
                chains.tails.push_back(key_of(chains.nodes[box].weight, box))
    else:
        last = &chains.shortlists.back()
        for corner in last.corners:
            if not corner.is_end and chains.nodes[corner.box].tail >= last.floor:
                chains.tails.push_back(chains.nodes[corner.box].tail)
    make_heap(chains.tails.begin(), chains.tails.end())
    return 0


cdef int narrow(Chains* chains, int64_t top) except -1 nogil:
    """Stack shorter lists on the one just swept. They hold whole chains, so its weights are theirs too."""
    cdef size_t last = chains.shortlists.size() - 1, length = 0
    cdef Shortlist* swept = &chains.shortlists[last]
    cdef int32_t box = box_of(top)
    cdef int64_t floor
    while box >= 0:
        box, length = chains.nodes[box].next, length + 1
    cdef size_t enough = max(NARROWING * length, <size_t> SHORT_ENOUGH) * (2 if chains.reach == UNBOUNDED else 1)
    if swept.corners.size() > enough:
        weigh_throughs(chains, swept.corners)
        select(chains, swept.corners, swept.floor, swept.corners)
    while chains.shortlists[last].corners.size() > enough:
        floor = next_floor(chains, chains.shortlists[last].corners)
        if floor > top:
            break
        last += 1
        chains.shortlists.resize(last + 1)
        chains.shortlists[last].floor = floor
        select(chains, chains.shortlists[last - 1].corners, floor, chains.shortlists[last].corners)
    return 0


cdef int64_t next_floor(Chains* chains, vector[Corner]& corners) except -1 nogil:
    cdef Corner corner
    chains.scratch.clear()
    for corner in corners:
        if not corner.is_end:
            chains.scratch.push_back(chains.nodes[corner.box].through)
    cdef size_t dropped = chains.scratch.size() - chains.scratch.size() // NARROWING - 1
    nth_element(chains.scratch.begin(), chains.scratch.begin() + dropped, chains.scratch.end())
    return chains.scratch[dropped] + 1


cdef int select(Chains* chains, vector[Corner]& corners, int64_t floor, vector[Corner]& chosen) except -1 nogil:
    """Choose the boxes that are left and reach the floor. The two lists may be one."""
    cdef size_t index, kept = 0, count = corners.size()
    cdef const Node* node
    chosen.resize(count)
    for index in range(count):
        node = &chains.nodes[corners[index].box]
        chosen[kept] = corners[index]
        kept += (node.through >= floor) & (not node.is_removed)
    chosen.resize(kept)
    if chains.reach == UNBOUNDED and kept < count:
        close_ranks(chosen, count, chains.scratch)
    return 0


cdef int close_ranks(vector[Corner]& corners, size_t old_count, vector[int64_t]& lower) except -1 nogil:
    cdef size_t index
    refill(lower, old_count + 1, 0)
    for index in range(corners.size()):
        lower[corners[index].rank + 1] = 1
    for index in range(old_count):
        lower[index + 1] += lower[index]
    for index in range(corners.size()):
        corners[index].rank = lower[corners[index].rank]
    return 0


cdef int64_t weigh_tails(Chains* chains, vector[Corner]& corners) except -1 nogil:
    """Sweep backwards along the query. Returns the best key, or 0."""
    cdef Py_ssize_t index, count = corners.size()
    cdef int64_t top = 0
    cdef Corner corner
    cdef Node* node
    chains.sweep += 1
    refill(chains.scratch, <size_t> count + 1, 0)
    for index in range(count - 1, -1, -1):
        corner = corners[index]
        node = &chains.nodes[corner.box]
        if chains.reach != UNBOUNDED:
            set_tail(node, corner.box, best_follower(chains, corner.box))
            node.sweep = chains.sweep
        elif corner.is_end:
            set_tail(node, corner.box, highest_below(chains.scratch.data(), count - 1 - corner.rank))
        else:
            enter(chains.scratch.data(), count, count - 1 - corner.rank, node.tail)
        top = max(top, node.tail)
    return top


cdef inline void set_tail(Node* node, int32_t box, int64_t follower) noexcept nogil:
    node.tail = key_of(node.weight + weight_of(follower), box)
    node.next = box_of(follower) if follower else -1
    node.through = node.tail


cdef inline int64_t best_follower(Chains* chains, int32_t box) noexcept nogil:
    cdef int64_t best = 0
    cdef const Node* follower
    cdef size_t index
    for index in range(chains.first_followers[box], chains.first_followers[box + 1]):
        follower = &chains.nodes[chains.followers[index]]
        if follower.sweep == chains.sweep:
            best = max(best, follower.tail)
    return best


cdef int weigh_throughs(Chains* chains, vector[Corner]& corners) except -1 nogil:
    """Sweep forwards, and put the best head before each tail."""
    cdef Corner corner
    cdef Node* node
    cdef size_t index
    refill(chains.scratch, corners.size() + 1, 0)
    for corner in corners:
        node = &chains.nodes[corner.box]
        if chains.reach != UNBOUNDED:
            for index in range(chains.first_followers[corner.box], chains.first_followers[corner.box + 1]):
                offer_head(&chains.nodes[chains.followers[index]], head_through(node))
        elif corner.is_end:
            enter(chains.scratch.data(), corners.size(), corner.rank, head_through(node))
        else:
            offer_head(node, highest_below(chains.scratch.data(), corner.rank))
    return 0


cdef inline int64_t head_through(const Node* node) noexcept nogil:
    """The key of the best chain that ends with the box."""
    return node.through - key_of(weight_of(node.tail) - node.weight, 0)


cdef inline void offer_head(Node* node, int64_t head) noexcept nogil:
    node.through = max(node.through, head + key_of(weight_of(node.tail), 0))


cdef inline void enter(int64_t* tree, Py_ssize_t count, Py_ssize_t rank, int64_t key) noexcept nogil:
    """Into a Fenwick tree of maxima."""
    rank += 1
    while rank <= count and tree[rank] < key:
        tree[rank] = key
        rank += rank & -rank


cdef inline int64_t highest_below(const int64_t* tree, Py_ssize_t rank) noexcept nogil:
    cdef int64_t highest = 0
    while rank:
        highest = max(highest, tree[rank])
        rank &= rank - 1
    return highest


def best_chains(boxes, int32_t cutoff, int32_t reach, choose):
    """The best chain at each turn, until `choose(chain)` has named all the boxes for removal.

    A box is (score, query start, query stop, subject start, subject stop). A reach of 0 is unbounded.
    """
    cdef vector[Box] table
    cdef Chains chains
    for score, query_start, query_stop, subject_start, subject_stop in boxes:
        table.push_back(Box(score, Range(query_start, query_stop), Range(subject_start, subject_stop)))
    start_chains(&chains, table, cutoff, reach)
    left, found = set(range(table.size())), []
    while left:
        if chains.best.empty():
            find_best(&chains)
        found.append(chains.best)
        for box in choose(chains.best):
            left.remove(box)
            remove_box(&chains, box)
    return found
