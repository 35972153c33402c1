"""The best so many subjects of each query. The rank is a total order, so the order of arrival does not matter."""

cimport cython
from libc.math cimport INFINITY
from libc.string cimport memcpy
from libcpp.algorithm cimport remove_if, sort
from libcpp.string cimport string
from libcpp.utility cimport move

from cyblast.core.hits.hsp cimport Hsp, Step, comparable, hsp_as_tuple, hsp_from_tuple, screen_by_evalue, sort_by_evalue

UNLIMITED = 2**31 - 1


cdef struct HitHead:  # a pickled Hit, which its HSPs and steps follow
    int32_t query
    int32_t oid
    int32_t subject_length
    double evalue
    double preliminary_evalue
    double local_evalue
    size_t hsp_count
    size_t step_count


@cython.final
cdef class HitLists:
    def __init__(self, int32_t query_count, int32_t limit):
        self.limit = limit
        self.lists.resize(query_count)
        for query in range(query_count):
            self.lists[query].worst_evalue = INFINITY

    def __len__(self):
        return self.lists.size()

    def __getitem__(self, size_t query):
        """The (oid, HSPs) of a query's subjects."""
        cdef vector[Hit]* hits = &self.lists.at(query).hits
        return [(hits.at(index).oid, hsps_as_tuples(hits.at(index))) for index in range(hits.size())]

    def counts(self):
        """The number of subjects in each list."""
        return [self.lists[query].hits.size() for query in range(self.lists.size())]

    def offer(self, size_t query, int32_t oid, hsps):
        cdef Hit hit
        if query >= self.lists.size() or not hsps:
            raise ValueError("a hit needs one of the queries, and an HSP")
        hit.query, hit.oid = query, oid
        for fields in hsps:
            hit.hsps.push_back(hsp_from_tuple(fields))
        screen_by_evalue(hit, INFINITY)
        hit.preliminary_evalue = hit.local_evalue = hit.evalue
        self.add(hit)

    def absorb(self, HitLists other not None):
        """Take over the subjects that another thread found for the same queries, and leave its lists empty."""
        cdef size_t query, index
        for query in range(min(self.lists.size(), other.lists.size())):
            if other.lists[query].overflowed:
                overflow(self.lists[query])
            for index in range(other.lists[query].hits.size()):
                self.add(other.lists[query].hits[index])
            other.lists[query].hits.clear()

    def finish(self):
        """Leave each list in the order of rank, and within the limit."""
        cdef size_t query
        for query in range(self.lists.size()):
            self.cut(self.lists[query])

    def __reduce__(self):
        """For another process of the same release, not for storage: the structs go as they lie in memory."""
        cdef string packed
        cdef size_t query, index
        overflows = {}
        for query in range(self.lists.size()):
            if self.lists[query].overflowed:
                overflows[query] = self.lists[query].worst_evalue
            for index in range(self.lists[query].hits.size()):
                pack(self.lists[query].hits[index], packed)
        return HitLists, (len(self), self.limit), (overflows, packed)

    def __setstate__(self, state):
        cdef bytes packed
        cdef HitList* hit_list
        cdef Hit hit
        overflows, packed = state
        for query, worst_evalue in overflows.items():
            hit_list = &self.lists.at(query)
            hit_list.overflowed, hit_list.worst_evalue = True, worst_evalue
        cdef const char* position = packed
        cdef const char* end = position + len(packed)
        while position < end:
            position = unpack(position, end, hit)
            hit_list = &self.lists.at(hit.query)
            hit_list.hits.push_back(move(hit))

    cdef int add(self, Hit& hit) except -1 nogil:
        """Takes the contents of a hit that has HSPs. Lists grow somewhat beyond the limit between cuts."""
        cdef HitList* hit_list = &self.lists[hit.query]
        if comparable(hit.evalue) > hit_list.worst_evalue:
            return 0
        if hit_list.overflowed:
            sort_by_evalue(hit.hsps)
        hit_list.hits.push_back(move(hit))
        if hit_list.hits.size() > <size_t> self.limit + self.limit // 2:
            self.cut(hit_list[0])
        return 0

    cdef void cut(self, HitList& hit_list) noexcept nogil:
        if hit_list.hits.size() <= <size_t> self.limit:
            sort_by_rank(hit_list.hits)
            return
        overflow(hit_list)
        sort_by_rank(hit_list.hits)
        hit_list.hits.erase(hit_list.hits.begin() + self.limit, hit_list.hits.end())
        hit_list.worst_evalue = hit_list.hits.back().evalue


cdef list hsps_as_tuples(const Hit& hit):
    return [hsp_as_tuple(hit.hsps[index]) for index in range(hit.hsps.size())]


cdef int pack(const Hit& hit, string& packed) except -1:
    cdef HitHead head = HitHead(
        hit.query, hit.oid, hit.subject_length, hit.evalue, hit.preliminary_evalue, hit.local_evalue,
        hit.hsps.size(), hit.steps.size(),
    )
    packed.append(<const char*> &head, sizeof(HitHead))
    packed.append(<const char*> hit.hsps.const_data(), head.hsp_count * sizeof(Hsp))
    packed.append(<const char*> hit.steps.const_data(), head.step_count * sizeof(Step))
    return 0


cdef const char* unpack(const char* position, const char* end, Hit& hit) except NULL:
    """Fill the hit, and return where the next one begins."""
    cdef HitHead head
    position = take(position, end, &head, sizeof(HitHead))
    hit.query, hit.oid, hit.subject_length = head.query, head.oid, head.subject_length
    hit.evalue, hit.preliminary_evalue, hit.local_evalue = head.evalue, head.preliminary_evalue, head.local_evalue
    hit.hsps.resize(head.hsp_count)
    hit.steps.resize(head.step_count)
    position = take(position, end, hit.hsps.data(), head.hsp_count * sizeof(Hsp))
    return take(position, end, hit.steps.data(), head.step_count * sizeof(Step))


cdef const char* take(const char* position, const char* end, void* target, size_t size) except NULL:
    if size > <size_t> (end - position):
        raise ValueError("the pickled hits are truncated")
    if size:
        memcpy(target, position, size)
    return position + size


cdef void overflow(HitList& hit_list) noexcept nogil:
    if not hit_list.overflowed:
        hit_list.overflowed = True
        order_hsps_by_evalue(hit_list.hits)


cdef void order_hsps_by_evalue(vector[Hit]& hits) noexcept nogil:
    cdef size_t index
    for index in range(hits.size()):
        sort_by_evalue(hits[index].hsps)


cdef bint ranks_before(const Hit& a, const Hit& b) noexcept nogil:
    if comparable(a.evalue) != comparable(b.evalue):
        return a.evalue < b.evalue
    if a.hsps[0].score != b.hsps[0].score:
        return a.hsps[0].score > b.hsps[0].score
    return a.oid > b.oid


cdef void sort_by_rank(vector[Hit]& hits) noexcept nogil:
    sort(hits.begin(), hits.end(), &ranks_before)


cdef bint is_empty(const Hit& hit) noexcept nogil:
    return hit.hsps.size() == 0


cdef void drop_empty(vector[Hit]& hits) noexcept nogil:
    hits.erase(remove_if(hits.begin(), hits.end(), &is_empty), hits.end())
