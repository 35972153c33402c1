"""Uneven-gap linking, for exons: the gaps may be longer on the translated sequence than on the protein.

Each HSP starts as a set of its own. From the best HSP down, a set takes in others for as long as that lowers the
E-values of both.
"""

cimport cython
from libc.stdint cimport INT32_MAX, int32_t, int64_t
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from cyblast.core.hits.hsp cimport Hsp
from cyblast.core.link_hsps cimport FEW, Group, GroupLinker
from cyblast.core.linking.point_grid cimport PointGrid, add_point, find_points, sort_points
from cyblast.core.query_info cimport QueryInfo
from cyblast.core.sequence cimport Range
from cyblast.core.stats.sum_stats cimport SumSpace, bounded_evalue

cdef enum:
    PROTEIN_GAP = 40
    MOST_OVERLAP = 9
    NONE = -1


cdef struct Member:
    int32_t first  # of its set, which is known by it
    int32_t next  # along the query
    # The rest is about the set, and holds for its first member only.
    int32_t last
    int32_t count
    int32_t tried_in  # the last step of growth that tried it
    double nats
    double evalue


cdef struct Seed:
    double nats
    const Hsp* hsp
    int32_t member


cdef struct Sets:
    const Group* group
    vector[Member] members
    PointGrid starts
    PointGrid ends
    int32_t step
    vector[int32_t] neighbours  # of the growing set
    vector[int32_t] merged  # the members of the union being tried


cdef struct Offer:
    int32_t first  # of the other set
    double evalue  # of the union
    const Hsp* met  # the HSP of the other set that BLAST+ comes to first


@cython.final
cdef class UnevenGapLinker(GroupLinker):
    cdef int32_t query_gap  # the longest
    cdef int32_t subject_gap
    cdef double window

    def __init__(self, parameters, QueryInfo queries not None, threads):
        super().__init__(parameters, queries, threads)
        intron = min(parameters.options.linking.longest_intron, INT32_MAX // 2)
        is_blastx = parameters.options.translation.query_code is not None
        self.query_gap, self.subject_gap = (intron, PROTEIN_GAP) if is_blastx else (PROTEIN_GAP, intron)
        self.window = <double> points_within(self.query_gap) * points_within(self.subject_gap)

    cdef int link_group(self, const Group* group) except -1 nogil:
        cdef int32_t member
        for member in range(group.count):
            group.hsps[member].evalue, group.hsps[member].linked = group.hsps[member].evalue / (1 - self.decay), 1
        if group.count > FEW or self.has_neighbours(group):
            self.form_sets(group)
        return 0

    cdef bint has_neighbours(self, const Group* group) noexcept nogil:
        cdef int32_t a, b
        for a in range(1, group.count):
            for b in range(a):
                if self.may_follow(group.hsps[a], group.hsps[b]):
                    return True
        return False

    cdef inline bint may_follow(self, const Hsp* hsp, const Hsp* follower) noexcept nogil:
        return is_near(hsp.query, follower.query, self.query_gap) and is_near(
            hsp.subject, follower.subject, self.subject_gap
        )

    cdef int form_sets(self, const Group* group) except -1 nogil:
        cdef Sets sets
        cdef vector[Seed] seeds
        cdef Seed seed
        cdef Member* whole
        cdef int32_t member
        self.start_sets(&sets, group)
        seeds.resize(group.count)
        for member in range(group.count):
            seeds[member] = Seed(sets.members[member].nats, group.hsps[member], member)
        sort(seeds.begin(), seeds.end(), &grows_earlier)
        for seed in seeds:
            if sets.members[sets.members[seed.member].first].count == 1:
                while self.grow(&sets, sets.members[seed.member].first):
                    pass
        for member in range(group.count):
            whole = &sets.members[sets.members[member].first]
            group.hsps[member].evalue, group.hsps[member].linked = whole.evalue, whole.count
        return 0

    cdef int start_sets(self, Sets* sets, const Group* group) except -1 nogil:
        cdef const Hsp* hsp
        cdef int32_t member
        sets.group, sets.step = group, 0
        sets.starts.query_width = sets.ends.query_width = points_within(self.query_gap)
        sets.starts.subject_width = sets.ends.subject_width = points_within(self.subject_gap)
        sets.members.resize(group.count)
        for member in range(group.count):
            hsp = group.hsps[member]
            sets.members[member] = Member(member, NONE, member, 1, 0, self.nats(group, member, 0), hsp.evalue)
            add_point(&sets.starts, hsp.query.start, hsp.subject.start, member)
            add_point(&sets.ends, hsp.query.stop, hsp.subject.stop, member)
        sort_points(&sets.starts)
        sort_points(&sets.ends)
        return 0

    cdef bint grow(self, Sets* sets, int32_t first) except -1 nogil:
        """Unite the set with the one that serves it best. Returns whether there was any."""
        cdef Offer offer, best = Offer(NONE, sets.members[first].evalue, NULL)
        cdef int32_t neighbour
        if best.evalue == 0:
            return False
        self.find_neighbours(sets, first)
        sets.step += 1
        sets.members[first].tried_in = sets.step
        for neighbour in sets.neighbours:
            offer.first = sets.members[neighbour].first
            if sets.members[offer.first].tried_in != sets.step:
                sets.members[offer.first].tried_in = sets.step
                if self.make_offer(sets, first, &offer) and is_better(offer, best):
                    best = offer
        if best.first == NONE:
            return False
        self.merge(sets, first, best.first)
        unite(sets, best.evalue, sets.members[first].nats + sets.members[best.first].nats)
        return True

    cdef int find_neighbours(self, Sets* sets, int32_t member) except -1 nogil:
        """In any union, an HSP of one set lies next to one of the other."""
        cdef const Hsp* hsp
        sets.neighbours.clear()
        while member != NONE:
            hsp, member = sets.group.hsps[member], sets.members[member].next
            find_points(&sets.starts, hsp.query.stop - MOST_OVERLAP, hsp.subject.stop - MOST_OVERLAP, sets.neighbours)
            find_points(
                &sets.ends, hsp.query.start - self.query_gap, hsp.subject.start - self.subject_gap, sets.neighbours
            )
        return 0

    cdef bint make_offer(self, Sets* sets, int32_t first, Offer* offer) except -1 nogil:
        """Returns whether the union is permitted, and lowers the E-value of the other set."""
        cdef const Member* growing = &sets.members[first]
        cdef const Member* other = &sets.members[offer.first]
        offer.met = self.first_met(sets, first, offer.first)
        if offer.met == NULL or other.evalue == 0 or not self.merge(sets, first, offer.first):
            return False
        cdef SumSpace space = self.space(sets.group, first, 1)
        offer.evalue = bounded_evalue(&space, growing.count + other.count, growing.nats + other.nats, self.window)
        return offer.evalue < other.evalue

    cdef const Hsp* first_met(self, Sets* sets, int32_t first, int32_t other) noexcept nogil:
        """BLAST+ looks for partners in a range of the query that just misses the longest gap on the right."""
        cdef int64_t start = <int64_t> sets.group.hsps[first].query.start - self.query_gap
        cdef int64_t stop = <int64_t> sets.group.hsps[sets.members[first].last].query.stop + self.query_gap
        while other != NONE and sets.group.hsps[other].query.stop < start:
            other = sets.members[other].next
        return sets.group.hsps[other] if other != NONE and sets.group.hsps[other].query.start < stop else NULL

    cdef bint merge(self, Sets* sets, int32_t a, int32_t b) except -1 nogil:
        """List the members of two sets along the query. Returns whether each may follow the one before."""
        sets.merged.clear()
        while a != NONE or b != NONE:
            if b > a:  # the group is listed backwards
                a, b = b, a
            if not sets.merged.empty() and not self.may_follow(sets.group.hsps[sets.merged.back()], sets.group.hsps[a]):
                return False
            sets.merged.push_back(a)
            a = sets.members[a].next
        return True


cdef void unite(Sets* sets, double evalue, double nats) noexcept nogil:
    cdef int32_t index, count = sets.merged.size(), first = sets.merged[0]
    sets.members[first] = Member(first, NONE, sets.merged[count - 1], count, sets.step, nats, evalue)
    for index in range(count):
        sets.members[sets.merged[index]].first = first
        sets.members[sets.merged[index]].next = sets.merged[index + 1] if index + 1 < count else NONE


cdef bint is_better(const Offer& a, const Offer& b) noexcept nogil:
    if a.evalue != b.evalue or b.first == NONE:
        return a.evalue < b.evalue
    if a.met.query.start != b.met.query.start:
        return a.met.query.start < b.met.query.start
    if a.met.subject.start != b.met.subject.start:
        return a.met.subject.start < b.met.subject.start
    return a.met < b.met


cdef bint grows_earlier(const Seed& a, const Seed& b) noexcept nogil:
    """The HSPs lie in score order."""
    return a.nats > b.nats if a.nats != b.nats else a.hsp < b.hsp


cdef inline bint is_near(Range extent, Range later, int32_t longest_gap) noexcept nogil:
    if later.start <= extent.start or later.stop <= extent.stop:
        return False
    return -MOST_OVERLAP <= later.start - extent.stop <= longest_gap


cdef inline int32_t points_within(int32_t longest_gap) noexcept nogil:
    """At which the next HSP may start."""
    return longest_gap + MOST_OVERLAP + 1
