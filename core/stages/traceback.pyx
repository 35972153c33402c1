"""The traceback stage without composition adjustment: final alignments from the preliminary seeds."""

cimport cython
from libc.stdint cimport int64_t, uint8_t

from cyblast.core.align.paths cimport trim_to_best
from cyblast.core.backend cimport Backend
from cyblast.core.division.pulse cimport beat, check_in_if_due
from cyblast.core.division.stitch cimport SUBJECT_AXIS, shift
from cyblast.core.division.subject_window cimport diagonal_stretch, harden
from cyblast.core.gapalign cimport (
    LONG_SUBJECT,
    MAX_GAP_LETTERS,
    SEED_WINDOW,
    GapAligner,
    best_window,
    context_pair,
    highest_score,
    ungapped_score,
)
from cyblast.core.hits.hitlist cimport HitLists
from cyblast.core.hits.hsp cimport (
    PAIRS,
    Step,
    purge_common_endpoints,
    purge_common_endpoints_by_frame,
    sort_by_score,
    span,
    truncate,
)
from cyblast.core.letters.translate cimport FrameReader, frame_length
from cyblast.core.query_info cimport Context
from cyblast.core.seqsrc cimport SeqSrc
from cyblast.core.sequence cimport Range


def trace_hits(
    Tracer tracer not None,
    SeqSrc source not None,
    HitLists hits not None,
    size_t query,
    size_t start,
    size_t stop,
    bint masks_hard=False,
):
    """Trace some hits in place. They are numbered from the first of `query`, and on through the later queries.

    Threads may do so at once, each with its own tracer and hits.
    """
    cdef Sequence subject
    cdef vector[uint8_t] hardened
    cdef Hit* hit
    cdef Pulse pulse = Pulse(0, 0)
    cdef size_t index, count
    with nogil:
        while start < stop and query < hits.lists.size():
            count = hits.lists[query].hits.size()
            for index in range(start, min(stop, count)):
                hit = &hits.lists[query].hits[index]
                hit.preliminary_evalue = hit.evalue
                source.fetch(hit.oid, &subject)
                if masks_hard:
                    harden(&subject, hardened)
                tracer.trace(&subject, hit[0])
                check_in_if_due(&pulse)
            start -= min(start, count)
            stop -= min(stop, count)
            query += 1


@cython.final
cdef class UngappedTracer(Tracer):
    """The HSPs of a translated subject are trimmed to their best part against its true letters."""

    cdef Parameters parameters
    cdef QueryInfo queries
    cdef FrameReader frames  # None unless subjects are translated

    def __init__(self, Parameters parameters not None, QueryInfo queries not None, FrameReader frames=None):
        self.parameters, self.queries, self.frames = parameters, queries, frames

    cdef int trace(self, const Sequence* subject, Hit& hit) except -1 nogil:
        cdef size_t index, kept = 0
        add_ungapped_paths(hit)
        for index in range(hit.hsps.size()):
            if self.frames is None or self.trim(hit, &hit.hsps[index]):
                hit.hsps[kept] = hit.hsps[index]
                kept += 1
        truncate(hit.hsps, kept)
        sort_by_score(hit.hsps)
        cdef int32_t length = self.parameters.preliminary_length(subject.length)
        return self.parameters.keep_significant(self.queries, hit, 1, length)

    cdef int trim(self, Hit& hit, Hsp* hsp) except -1 nogil:
        """Returns whether enough is left."""
        cdef const Context* context = &self.queries.contexts[hsp.context]
        cdef Range part = hsp.subject
        cdef Pair pair = context_pair(self.parameters.scoring, context, &context.sequence)
        pair.subject = self.frames.read(hit.oid, hsp.subject_frame, part)
        pair.subject_length = span(part)
        shift(hsp, SUBJECT_AXIS, -part.start)
        cdef bint has_best = trim_to_best(&pair, context.ungapped_cutoff, hsp, hit.steps.data())
        shift(hsp, SUBJECT_AXIS, part.start)
        return has_best and hsp.score >= context.ungapped_cutoff


cdef int add_ungapped_paths(Hit& hit) except -1 nogil:
    cdef size_t index
    for index in range(hit.hsps.size()):
        hit.hsps[index].path = Range(index, index + 1)
        hit.steps.push_back(Step(PAIRS, span(hit.hsps[index].query)))
    return 0


cdef class SeedTracer(Tracer):
    """Abstract. Aligns from the seed of each preliminary HSP that no earlier alignment covers."""

    def __init__(self, Parameters parameters not None, QueryInfo queries not None, bint translates_subjects):
        self.parameters, self.queries, self.translates_subjects = parameters, queries, translates_subjects
        self.cover = CoverSet()

    cdef int trace(self, const Sequence* subject, Hit& hit) except -1 nogil:
        cdef int32_t query_length = self.queries.contexts[hit.hsps[0].context].query_length
        self.cover.reset(query_length, subject.length)
        cdef int32_t length = self.align_uncovered(subject, hit)
        self.purge(hit)
        self.cover.reset(query_length, subject.length)
        self.cover.drop_covered(hit.hsps)
        if self.translates_subjects and self.queries.linker is not None:
            length //= 3  # for a second time: a slip of BLAST+ that shows in its E-values
        return self.parameters.keep_significant(self.queries, hit, 1, length)

    cdef int32_t align_uncovered(self, const Sequence* subject, Hit& hit) except -1 nogil:
        """Returns the length of the subject, or of the frame that was aligned last."""
        cdef int32_t length = subject.length
        cdef Hsp hsp
        self.preliminary.swap(hit.hsps)
        hit.hsps.clear()
        for hsp in self.preliminary:
            beat(&self.pulse)
            if not self.cover.covers(hsp):
                length = length_in_frame(subject, hsp)
                self.add_alignment(subject, hsp, hit)
        return length

    cdef int add_alignment(self, const Sequence* subject, Hsp hsp, Hit& hit) except -1 nogil:
        """Add the alignment from the seed of the HSP, if there is one, to the hit and to the cover."""
        raise NotImplementedError

    cdef int purge(self, Hit& hit) except -1 nogil:
        """Of alignments with a common corner keep the best. Leave them in score order."""
        raise NotImplementedError


cdef inline int32_t length_in_frame(const Sequence* subject, const Hsp& hsp) noexcept nogil:
    return frame_length(subject.length, hsp.subject_frame) if hsp.subject_frame else subject.length


@cython.final
cdef class ProteinTracer(SeedTracer):
    cdef FrameReader frames  # None unless subjects are translated
    cdef GapAligner aligner
    cdef bint endpoints_need_same_frame

    def __init__(self, Parameters parameters, QueryInfo queries, Backend backend, FrameReader frames=None):
        super().__init__(parameters, queries, frames is not None)
        self.frames, self.aligner = frames, GapAligner(backend)
        self.endpoints_need_same_frame = parameters.options.release.endpoints_need_same_frame

    cdef int add_alignment(self, const Sequence* subject, Hsp hsp, Hit& hit) except -1 nogil:
        cdef Pair pair = context_pair(self.parameters.scoring, &self.queries.contexts[hsp.context], subject)
        cdef bint at_origin = hsp.query_seed == hsp.subject_seed == 0
        cdef Range part = Range(0, subject.length)
        if self.frames is not None:
            part = self.reachable_part(&pair, length_in_frame(subject, hsp), &hsp)
            part.stop = max(part.stop, hsp.subject.stop) if at_origin else part.stop
            pair.subject = self.frames.read(hit.oid, hsp.subject_frame, part)
            pair.subject_length = span(part)
        if at_origin and not replace_seed(&pair, &hsp):
            return 0
        shift(&hsp, SUBJECT_AXIS, -part.start)
        self.aligner.align(&pair, self.parameters.final_drop, &hsp, hit.steps)
        shift(&hsp, SUBJECT_AXIS, part.start)
        if span(hsp.path):
            hit.hsps.push_back(hsp)
            self.cover.add(hsp)
        return 0

    cdef int purge(self, Hit& hit) except -1 nogil:
        if self.endpoints_need_same_frame:
            purge_common_endpoints_by_frame(hit.hsps)
        else:
            purge_common_endpoints(hit.hsps)
        return 0

    cdef Range reachable_part(self, const Pair* pair, int32_t length, const Hsp* hsp) noexcept nogil:
        """Only as much of a frame need be translated as the best conceivable score could pay gaps for."""
        cdef int64_t most = <int64_t> highest_score(pair) * pair.query_length + self.parameters.final_drop
        cdef int64_t margin = most // pair.gaps.extend + 1
        if length >= LONG_SUBJECT:
            margin = min(margin, <int64_t> MAX_GAP_LETTERS)
        return diagonal_stretch(hsp.subject_seed - hsp.query_seed, pair.query_length, length, margin)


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
