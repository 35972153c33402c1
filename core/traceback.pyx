"""The traceback stage without composition adjustment: final alignments from the preliminary seeds."""

cimport cython
from libc.stdint cimport int32_t, uint8_t
from libcpp.vector cimport vector

from cyblast.core.backend cimport Backend
from cyblast.core.gapalign cimport SEED_WINDOW, GapAligner, Pair, best_window, pair_of, ungapped_score
from cyblast.core.hitlist cimport HitLists
from cyblast.core.hsp cimport PAIRS, Hit, Hsp, Step, purge_common_endpoints, screen_by_evalue, span
from cyblast.core.itree cimport CoverSet
from cyblast.core.parameters cimport Parameters
from cyblast.core.query_info cimport QueryInfo
from cyblast.core.seqsrc cimport SeqSrc
from cyblast.core.sequence cimport Range, Sequence
from cyblast.core.stages cimport Tracer
from cyblast.core.subject_window cimport harden


def trace_hits(
    Tracer tracer not None,
    SeqSrc source not None,
    HitLists hits not None,
    size_t query,
    size_t start,
    size_t stop,
    bint masks_hard=False,
):
    """Trace some subjects of one query in place. Threads may do so at once, each with its own tracer and subjects."""
    cdef vector[Hit]* subjects = &hits.lists.at(query).hits
    cdef Sequence subject
    cdef vector[uint8_t] hardened
    cdef Hit* hit
    cdef size_t index
    with nogil:
        for index in range(start, min(stop, subjects.size())):
            hit = &subjects[0][index]
            hit.preliminary_evalue = hit.evalue
            source.fetch(hit.oid, &subject)
            if masks_hard:
                harden(&subject, hardened)
            tracer.trace(&subject, hit[0])


@cython.final
cdef class UngappedTracer(Tracer):
    cdef int trace(self, const Sequence* subject, Hit& hit) except -1 nogil:
        return add_ungapped_paths(hit)


cdef int add_ungapped_paths(Hit& hit) except -1 nogil:
    cdef size_t index
    for index in range(hit.hsps.size()):
        hit.hsps[index].path = Range(index, index + 1)
        hit.steps.push_back(Step(PAIRS, span(hit.hsps[index].query)))
    return 0


@cython.final
cdef class ProteinTracer(Tracer):
    cdef Parameters parameters
    cdef QueryInfo queries
    cdef GapAligner aligner
    cdef CoverSet cover
    cdef vector[Hsp] preliminary

    def __init__(self, Parameters parameters not None, QueryInfo queries not None, Backend backend not None):
        self.parameters, self.queries = parameters, queries
        self.aligner, self.cover = GapAligner(backend), CoverSet()

    cdef int trace(self, const Sequence* subject, Hit& hit) except -1 nogil:
        cdef Pair pair = pair_of(self.parameters.scoring, &self.queries.contexts[hit.hsps[0].context].sequence, subject)
        self.preliminary.swap(hit.hsps)
        hit.hsps.clear()
        self.align_uncovered(&pair, hit)
        purge_common_endpoints(hit.hsps)
        self.cover.reset(pair.query_length, pair.subject_length)
        self.cover.drop_covered(hit.hsps)
        self.parameters.set_evalues(self.queries, hit, 1)
        screen_by_evalue(hit, self.parameters.evalue_limit)
        return 0

    cdef int align_uncovered(self, const Pair* pair, Hit& hit) except -1 nogil:
        cdef Hsp hsp
        self.cover.reset(pair.query_length, pair.subject_length)
        for hsp in self.preliminary:
            if self.cover.covers(hsp):
                continue
            if hsp.query_seed == hsp.subject_seed == 0 and not replace_seed(pair, &hsp):
                continue
            self.aligner.align(pair, self.parameters.final_drop, &hsp, hit.steps)
            if span(hsp.path):
                hit.hsps.push_back(hsp)
                self.cover.add(hsp)
        return 0


cdef bint replace_seed(const Pair* pair, Hsp* hsp) noexcept nogil:
    """BLAST+ takes a seed at the origin for a missing one, and looks for another in the box. False if there is none."""
    cdef int32_t offset = span(hsp.query) // 2, length = min(span(hsp.query), span(hsp.subject))
    if span(hsp.query) > SEED_WINDOW:
        offset = best_window(pair, hsp.query.start, hsp.subject.start, length)
        if offset < 0:
            return seed_near_end(pair, hsp)
        offset += SEED_WINDOW - 1
    hsp.query_seed = hsp.query.start + offset
    hsp.subject_seed = min(hsp.subject.start + offset, pair.subject_length - 1)
    return True


cdef bint seed_near_end(const Pair* pair, Hsp* hsp) noexcept nogil:
    cdef int32_t length = min(SEED_WINDOW, hsp.subject.stop)
    hsp.query_seed = hsp.query.stop - SEED_WINDOW // 2
    hsp.subject_seed = max(hsp.subject.stop - SEED_WINDOW // 2, 0)
    return ungapped_score(pair, hsp.query.stop - length, hsp.subject.stop - length, length) > 0
