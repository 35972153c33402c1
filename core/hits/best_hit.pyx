"""The best-hit filter: an HSP is dropped if another covers its part of the query, with a higher score per letter."""

cimport cython
from cython.operator cimport dereference, preincrement
from libc.math cimport trunc
from libc.stdint cimport int32_t, int64_t
from libcpp.map cimport multimap
from libcpp.utility cimport pair

from cyblast.core.hits.contest cimport Contest, Entry
from cyblast.core.hits.hsp cimport Hsp, span
from cyblast.core.query_info cimport Context, QueryInfo
from cyblast.core.sequence cimport Range


cdef struct Member:
    Entry entry
    double density  # raw score per query letter
    int64_t pad  # how far another may stick out at each end and still count as covered

ctypedef multimap[int64_t, Member] Pool  # by start


@cython.final
cdef class BestHits(Contest):
    """One pool for all strands and frames. `list_size` is that of the preliminary list."""

    cdef double overhang
    cdef double score_edge
    cdef size_t crowd  # when the pool outgrows this, its members lose their pads
    cdef int64_t longest  # of all that have been members; with the next, it bounds where a covering one can start
    cdef int64_t widest_pad
    cdef Pool pool

    def __init__(self, QueryInfo queries not None, int32_t query, double overhang, double score_edge, size_t list_size):
        super().__init__(queries, query)
        self.overhang, self.score_edge, self.crowd = overhang, score_edge, 2 * list_size

    cdef bint admit(self, const Hsp& hsp, int32_t oid) except -1 nogil:
        cdef const Context* context = &self.queries.contexts[hsp.context]
        cdef int32_t length = span(hsp.query)
        # For a translated query BLAST+ subtracts residues from bases here, which keeps the two strands apart.
        cdef int32_t start = context.query_length - hsp.query.stop if context.frame < 0 else hsp.query.start
        cdef Entry entry = Entry(Range(start, start + length), oid, hsp)
        cdef Member newcomer = Member(entry, <double> hsp.score / length, <int64_t> (length * self.overhang))
        if self.is_beaten(newcomer):
            return False
        self.expel_beaten(newcomer)
        add_to(self.pool, newcomer)
        self.longest, self.widest_pad = max(self.longest, length), max(self.widest_pad, newcomer.pad)
        if self.pool.size() > self.crowd:
            self.rebuild()
        return True

    cdef bint is_beaten(self, const Member& newcomer) noexcept nogil:
        cdef Range range = newcomer.entry.range
        cdef double density = newcomer.density / (1 - self.score_edge)
        cdef Pool.iterator place = self.pool.lower_bound(range.stop - self.widest_pad - self.longest)
        cdef const Member* member
        while place != self.pool.end() and dereference(place).first <= range.start + self.widest_pad:
            member = &dereference(place).second
            if member.density > density and covers(member[0], newcomer):
                return True
            preincrement(place)
        return False

    cdef void expel_beaten(self, const Member& newcomer) noexcept nogil:
        """BLAST+ looks only at members whose padded start is within `reach`."""
        cdef Range range = newcomer.entry.range
        cdef double density = newcomer.density * (1 - self.score_edge)
        cdef double reach = trunc(2.0 * span(range) * self.overhang / (1 - 2 * self.overhang))
        cdef Pool.iterator place = self.pool.lower_bound(range.start - newcomer.pad)
        cdef const Member* member
        while place != self.pool.end() and dereference(place).first <= range.stop + newcomer.pad:
            member = &dereference(place).second
            if (
                member.density < density
                and covers(newcomer, member[0])
                and range.start - reach <= member.entry.range.start - member.pad < range.stop + reach
            ):
                self.expel(member.entry.oid)
                place = self.pool.erase(place)
            else:
                preincrement(place)

    cdef int rebuild(self) except -1 nogil:
        """BLAST+ rebuilds a pool that has doubled, which loses the pads and reverses members with the same start."""
        cdef Pool old
        cdef pair[int64_t, Member] item
        old.swap(self.pool)
        for item in old:
            item.second.pad = 0
            add_to(self.pool, item.second)
        self.crowd, self.widest_pad = 2 * self.pool.size(), 0
        return 0

    cdef int award_all(self) except -1 nogil:
        cdef pair[int64_t, Member] item
        for item in self.pool:
            self.award(item.second.entry)
        self.pool.clear()
        return 0


cdef int add_to(Pool& pool, const Member& member) except -1 nogil:
    """Before those with the same start. That decides the order of HSPs that differ only in their frames."""
    cdef int64_t start = member.entry.range.start
    pool.insert(pool.const_lower_bound(start), pair[int64_t, Member](start, member))
    return 0


cdef inline bint covers(const Member& a, const Member& b) noexcept nogil:
    """With its pads, and with an E-value that is no worse. Here E-values below 1e-180 do differ."""
    return (
        a.entry.range.start - a.pad <= b.entry.range.start
        and a.entry.range.stop + a.pad >= b.entry.range.stop
        and a.entry.hsp.evalue <= b.entry.hsp.evalue
    )
