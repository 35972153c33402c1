"""From the ungapped segments of a protein pair to its preliminary HSPs."""

cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from cyblast.core.backend cimport Backend
from cyblast.core.division.pulse cimport Pulse, beat
from cyblast.core.gapalign cimport SEED_WINDOW, GapAligner, best_window, context_pair
from cyblast.core.hits.hsp cimport Segment, hsp_of_segment, purge_common_endpoints, sort_across_contexts
from cyblast.core.itree cimport CoverSet
from cyblast.core.query_info cimport Context, QueryInfo
from cyblast.core.sequence cimport Sequence
from cyblast.core.stages.base cimport Extender
from cyblast.core.stages.chaining cimport keep_chained
from cyblast.core.stats.parameters cimport Parameters

# The restricted form is trusted below this share of the cutoff, and only blastp uses it, up to this E-value limit.
cdef double RESTRICTED_SHARE = 0.68
cdef double RESTRICTED_EVALUE = 10.0

cdef enum:
    UNRESTRICTED = 0x7FFFFFFF


@cython.final
cdef class ProteinExtender(Extender):
    cdef Parameters parameters
    cdef QueryInfo queries
    cdef GapAligner aligner
    cdef CoverSet cover
    cdef bint chains
    cdef bint may_restrict
    cdef Pulse pulse
    cdef readonly int64_t gapped_tried
    cdef readonly int64_t gapped_kept

    def __init__(self, Parameters parameters not None, QueryInfo queries not None, Backend backend not None):
        self.parameters, self.queries = parameters, queries
        self.aligner, self.cover = GapAligner(backend), CoverSet()
        options = parameters.options
        self.chains = options.chaining
        self.may_restrict = options.evalue <= RESTRICTED_EVALUE and not (options.translation or options.iterated)

    cdef int extend(self, const Sequence* subject, Segment* first, Segment* end, vector[Hsp]& hsps) except -1 nogil:
        cdef const Context* context = &self.queries.contexts[first.context]
        cdef int32_t doubtful = <int32_t> (RESTRICTED_SHARE * context.gapped_cutoff)
        if self.chains:
            end = keep_chained(first, end, self.parameters.scoring.gaps, context.ungapped_cutoff, context.gapped_cutoff)
        if self.queries.is_translated():
            sort_across_contexts(first, end)
        cdef bint restricted = self.may_restrict and first < end and first.score < doubtful
        self.cover.reset(context.query_length, subject.length)
        if restricted and not self.extend_all(subject, first, end, doubtful, hsps):
            self.cover.reset(context.query_length, subject.length)
            hsps.clear()
            restricted = False
        if not restricted:
            self.extend_all(subject, first, end, UNRESTRICTED, hsps)
        self.gapped_kept += hsps.size()
        purge_common_endpoints(hsps)
        return 0

    cdef int extend_all(
        self, const Sequence* subject, Segment* first, Segment* end, int32_t doubtful, vector[Hsp]& hsps
    ) except -1 nogil:
        """In the restricted form, stop and return false at a score from `doubtful` up to the cutoff."""
        cdef const Context* context
        cdef Segment segment
        cdef Pair pair
        cdef Hsp hsp
        for segment in first[:end - first]:
            hsp = hsp_of_segment(&segment)
            context = &self.queries.contexts[segment.context]
            hsp.query_frame = context.frame
            if self.cover.covers(hsp):
                continue
            pair = context_pair(self.parameters.scoring, context, subject)
            choose_seed(&pair, &hsp, segment.length)
            self.aligner.score(&pair, self.parameters.gapped_drop, doubtful != UNRESTRICTED, &hsp)
            self.gapped_tried += 1
            beat(&self.pulse)
            if hsp.query_seed + 1 == pair.query_length or hsp.subject_seed + 1 == pair.subject_length:
                hsp.query.stop, hsp.subject.stop = hsp.query_seed, hsp.subject_seed  # one short, as in BLAST+
            if hsp.score >= context.gapped_cutoff:
                hsps.push_back(hsp)
                self.cover.add(hsp)
            elif hsp.score >= doubtful:
                return False
        return True


cdef void choose_seed(const Pair* pair, Hsp* hsp, int32_t length) noexcept nogil:
    """The middle of the segment's best window; its first pair if no window scores above zero."""
    cdef int32_t offset = length // 2
    if length > SEED_WINDOW:
        offset = best_window(pair, hsp.query.start, hsp.subject.start, length)
        offset = offset + SEED_WINDOW // 2 if offset >= 0 else 0
    hsp.query_seed, hsp.subject_seed = hsp.query.start + offset, hsp.subject.start + offset
