"""The subjects that BLAST+ would not have realigned, because it already held enough good ones.

That depends on its order of work. Here all subjects are realigned, in any order and on any number of threads, and the
rule is applied afterwards in the order of BLAST+ on one thread.
"""

from libcpp.algorithm cimport sort
from libcpp.queue cimport priority_queue
from libcpp.vector cimport vector

from cyblast.core.hits.hitlist cimport HitLists
from cyblast.core.hits.hsp cimport Hit

ctypedef Hit* HitPointer

cdef double GOOD_EVALUE = 0.002
cdef double HOPELESS_EVALUE = 5 * GOOD_EVALUE  # before realignment


def pass_over_late_subjects(HitLists hits not None, options):
    """Empty those hits. Returns, for each query, whether it has more good subjects than its list can hold."""
    cdef size_t limit = options.hitlist_size, full_queries = 0, query_count = hits.lists.size()
    cdef bint local = options.use_sw_tback and not options.linking
    cdef vector[size_t] good_counts
    cdef vector[priority_queue[double]] best_evalues
    cdef Hit* hit
    good_counts.resize(query_count)
    best_evalues.resize(query_count)
    by_subject = options.composition_mode == 0 or bool(options.translation and options.translation.query_code)
    for hit in order_of_work(hits, by_subject):
        if full_queries == query_count and hit.preliminary_evalue > HOPELESS_EVALUE:
            hit.hsps.clear()
        if local and not could_enter(best_evalues[hit.query], limit, hit.local_evalue):
            hit.hsps.clear()
        if not hit.hsps.empty():
            best_evalues[hit.query].push(hit.evalue)
            if best_evalues[hit.query].size() > limit:
                best_evalues[hit.query].pop()
            if hit.evalue <= GOOD_EVALUE:
                good_counts[hit.query] += 1
                full_queries += good_counts[hit.query] == limit
    return [count > limit for count in good_counts]


cdef bint could_enter(priority_queue[double]& best_evalues, size_t limit, double evalue) noexcept:
    return best_evalues.size() < limit or evalue <= GOOD_EVALUE or evalue < best_evalues.top()


cdef vector[HitPointer] order_of_work(HitLists hits, bint by_subject):
    """Query by query in the preliminary order of rank, or else by subject."""
    cdef vector[HitPointer] work
    cdef size_t query, index
    for query in range(hits.lists.size()):
        for index in range(hits.lists[query].hits.size()):
            work.push_back(&hits.lists[query].hits[index])
    if by_subject:
        sort(work.begin(), work.end(), subject_comes_first)
    return work


cdef bint subject_comes_first(HitPointer a, HitPointer b) noexcept nogil:
    return a.oid < b.oid if a.oid != b.oid else a.query > b.query
