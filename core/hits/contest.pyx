"""What culling and the best-hit filter share: the HSPs of all subjects compete for the letters of one query.

HSPs enter one at a time and a loss is final, so the result depends on the order. Only the survivors take up memory.
"""

from cython.operator cimport dereference, preincrement
from libc.math cimport INFINITY
from libcpp.algorithm cimport sort
from libcpp.utility cimport move

from cyblast.core.containers cimport entry_of
from cyblast.core.hits.hitlist cimport HitLists
from cyblast.core.hits.hsp cimport screen_by_evalue, sort_by_score


cdef class Contest:
    """Abstract. A contest is held once."""

    def __init__(self, QueryInfo queries not None, int32_t query):
        if not 0 <= query < queries.query_count:
            raise IndexError(query)
        self.queries, self.query = queries, query

    def take(self, HitLists found not None):
        """Empty the query's list into the contest, by ascending oid."""
        cdef vector[Hit] hits
        cdef size_t index
        hits.swap(found.lists.at(self.query).hits)
        with nogil:
            sort(hits.begin(), hits.end(), &has_lower_oid)
            for index in range(hits.size()):
                self.enter(hits[index])

    def deliver(self, HitLists winners not None):
        """End the contest, and fill the query's list."""
        self.finish(winners.lists.at(self.query).hits)

    cdef int enter(self, Hit& hit) except -1 nogil:
        """Takes the contents of the hit."""
        cdef vector[Hsp] hsps
        cdef int32_t oid = hit.oid
        cdef Entrant* entrant = entry_of(self.entrants, oid)
        cdef size_t index
        hsps.swap(hit.hsps)
        entrant.hit = move(hit)
        entrant.entry_count = hsps.size()
        for index in range(hsps.size()):
            if not self.admit(hsps[index], oid):
                self.expel(oid)
        return 0

    cdef int finish(self, vector[Hit]& winners) except -1 nogil:
        """The subjects that have HSPs left, which are in score order."""
        cdef map[int32_t, Entrant].iterator entrant = self.entrants.begin()
        cdef Hit* hit
        self.award_all()
        winners.clear()
        while entrant != self.entrants.end():
            hit = &dereference(entrant).second.hit
            sort_by_score(hit.hsps)
            screen_by_evalue(hit[0], INFINITY)
            winners.push_back(move(hit[0]))
            preincrement(entrant)
        self.entrants.clear()
        return 0

    cdef int judge(self, vector[Hit]& hits) except -1 nogil:
        """The whole contest, among subjects that come in the order of rank."""
        cdef size_t index
        self.line_up(hits)
        for index in range(hits.size()):
            self.enter(hits[index])
        return self.finish(hits)

    cdef void expel(self, int32_t oid) noexcept nogil:
        """Note that one HSP of the subject is out."""
        cdef map[int32_t, Entrant].iterator place = self.entrants.find(oid)
        cdef Entrant* entrant = &dereference(place).second
        entrant.entry_count -= 1
        if entrant.entry_count == 0:
            self.entrants.erase(place)

    cdef int award(self, const Entry& entry) except -1 nogil:
        entry_of(self.entrants, <int32_t> entry.oid).hit.hsps.push_back(entry.hsp)
        return 0

    cdef void line_up(self, vector[Hit]& hits) noexcept nogil:
        """Change the order in which `judge` enters subjects and HSPs."""

    cdef bint admit(self, const Hsp& hsp, int32_t oid) except -1 nogil:
        """Whether the HSP gets in. Calls `expel` for each that it drives out."""
        raise NotImplementedError

    cdef int award_all(self) except -1 nogil:
        """Call `award` for each survivor."""
        raise NotImplementedError


cdef bint has_lower_oid(const Hit& a, const Hit& b) noexcept nogil:
    return a.oid < b.oid
