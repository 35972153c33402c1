"""The subjects that BLAST+ would not have realigned, because it already held enough good ones.

That depends on its order of work. Here all subjects are realigned, in any order and on any number of threads, and the
rule is applied afterwards in the order of BLAST+ on one thread.
"""

from libcpp.algorithm cimport pop_heap, push_heap, sort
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
    cdef vector[vector[double]] best_evalues  # heaps
    cdef vector[HitPointer] work
    cdef Hit* hit
    good_counts.resize(query_count)
    best_evalues.resize(query_count)
    by_subject = options.composition_mode == 0 or bool(options.translation and options.translation.query_code)
    list_work(hits, by_subject, work)
    for hit in work:
        if full_queries == query_count and hit.preliminary_evalue > HOPELESS_EVALUE:
            hit.hsps.clear()
        if local and not could_enter(best_evalues[hit.query], limit, hit.local_evalue):
            hit.hsps.clear()
        if not hit.hsps.empty():
            enter(best_evalues[hit.query], limit, hit.evalue)
            if hit.evalue <= GOOD_EVALUE:
                good_counts[hit.query] += 1
                full_queries += good_counts[hit.query] == limit
    return [count > limit for count in good_counts]


cdef bint could_enter(const vector[double]& best_evalues, size_t limit, double evalue) noexcept:
    return best_evalues.size() < limit or evalue <= GOOD_EVALUE or evalue < best_evalues[0]


cdef int enter(vector[double]& best_evalues, size_t limit, double evalue) except -1:
    best_evalues.push_back(evalue)
    push_heap(best_evalues.begin(), best_evalues.end())
    if best_evalues.size() > limit:
        pop_heap(best_evalues.begin(), best_evalues.end())
        best_evalues.pop_back()
    return 0


cdef int list_work(HitLists hits, bint by_subject, vector[HitPointer]& work) except -1:
    """Query by query in the preliminary order of rank, or else by subject."""
    cdef size_t query, index
    for query in range(hits.lists.size()):
        for index in range(hits.lists[query].hits.size()):
            work.push_back(&hits.lists[query].hits[index])
    if by_subject:
        sort(work.begin(), work.end(), &subject_comes_first)
    return 0


cdef bint subject_comes_first(HitPointer a, HitPointer b) noexcept nogil:
    return a.oid < b.oid if a.oid != b.oid else a.query > b.query
