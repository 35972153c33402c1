"""From the ungapped segments of a nucleotide pair to its preliminary HSPs, by greedy or by X-drop alignment."""

cimport cython
from libcpp.vector cimport vector

from cyblast.core.backend cimport Backend
from cyblast.core.division.pulse cimport Pulse, beat
from cyblast.core.division.stitch cimport SUBJECT_AXIS, shift
from cyblast.core.division.subject_window cimport SubjectWindow, diagonal_stretch
from cyblast.core.gapalign cimport GapAligner, Pair, pair_of
from cyblast.core.greedy_align cimport GreedyAligner
from cyblast.core.hits.hsp cimport Hsp, Segment, hsp_of_segment, purge_common_endpoints, span
from cyblast.core.itree cimport CoverSet
from cyblast.core.query_info cimport Context, QueryInfo
from cyblast.core.sequence cimport Range, Sequence
from cyblast.core.stages.base cimport Extender

cdef enum:
    # The traceback starts this far into a seed that has at least SOLID_SEED matches.
    SEED_INSET = 3
    SOLID_SEED = 8


@cython.final
cdef class NucleotideExtender(Extender):
    """Ambiguous subject letters are still their stand-ins here."""

    cdef NucleotideScoring scoring
    cdef QueryInfo queries
    cdef GreedyAligner greedy  # None for X-drop alignment
    cdef GapAligner aligner
    cdef CoverSet cover
    cdef SubjectWindow window
    cdef int32_t drop
    cdef Pulse pulse
    cdef readonly int64_t gapped_tried
    cdef readonly int64_t gapped_kept

    def __init__(self, parameters, QueryInfo queries not None, Backend backend not None, int32_t drop):
        options = parameters.options.nucleotide
        self.scoring, self.queries, self.drop = parameters.scoring, queries, drop
        self.greedy = GreedyAligner(self.scoring, backend) if options.greedy else None
        self.aligner, self.window = GapAligner(backend, narrows=False), SubjectWindow()
        self.cover = CoverSet(separation=options.diagonal_separation)

    cdef int extend(self, const Sequence* subject, Segment* first, Segment* end, vector[Hsp]& hsps) except -1 nogil:
        cdef const Context* context = &self.queries.contexts[first.context]
        cdef Segment segment
        cdef Hsp hsp
        self.window.select(subject, 0)
        self.cover.reset(context.sequence.length, subject.length)
        for segment in first[:end - first]:
            hsp = hsp_of_segment(&segment)
            context = &self.queries.contexts[segment.context]
            hsp.query_frame = context.frame
            if self.cover.covers(hsp):
                continue
            self.extend_one(&context.sequence, subject.length, &hsp)
            self.gapped_tried += 1
            beat(&self.pulse)
            if hsp.score >= context.gapped_cutoff:
                self.gapped_kept += 1
                hsps.push_back(hsp)
                self.cover.add(hsp)
        purge_common_endpoints(hsps)
        return 0

    cdef int extend_one(self, const Sequence* query, int32_t subject_length, Hsp* hsp) except -1 nogil:
        cdef int64_t margin = most_gap_letters(self.scoring, query.length, self.drop)
        cdef Range part = diagonal_stretch(hsp.subject_seed - hsp.query_seed, query.length, subject_length, margin)
        cdef Pair pair = pair_of(self.scoring, query, query)
        pair.subject = self.window.show(part)
        pair.subject_length = span(part)
        shift(hsp, SUBJECT_AXIS, -part.start)
        if self.greedy is None:
            self.extend_by_xdrop(&pair, part.start, hsp)
        else:
            move_seed(&pair, hsp, hsp.query.start + span(hsp.query) // 2 - hsp.query_seed)
            self.greedy.score(&pair, self.drop, hsp)
        shift(hsp, SUBJECT_AXIS, part.start)
        return 0

    cdef int extend_by_xdrop(self, const Pair* pair, int32_t subject_offset, Hsp* hsp) except -1 nogil:
        """BLAST+ aligns the packed subject as the rows, and outward from the edge of one of its bytes."""
        if hsp.subject.stop - hsp.subject_seed >= SOLID_SEED:
            move_seed(pair, hsp, SEED_INSET)
        cdef int32_t to_pivot = 4 - (subject_offset + hsp.subject_seed) % 4
        if hsp.query_seed + to_pivot > pair.query_length or hsp.subject_seed + to_pivot > pair.subject_length:
            to_pivot -= 4
        cdef Pair transposed = pair[0]
        transposed.query = pair.subject
        transposed.query_length = pair.subject_length
        transposed.subject = pair.query
        transposed.subject_length = pair.query_length
        cdef Hsp found
        found.query_seed, found.subject_seed = hsp.subject_seed + to_pivot - 1, hsp.query_seed + to_pivot - 1
        self.aligner.score(&transposed, min(self.drop, hsp.score), False, &found)
        hsp.score, hsp.query, hsp.subject = found.score, found.subject, found.query
        return 0


cdef inline void move_seed(const Pair* pair, Hsp* hsp, int32_t distance) noexcept nogil:
    """Along its diagonal, but not off it: a segment that was saved unextended may stick out of the query."""
    distance = min(distance, pair.query_length - 1 - hsp.query_seed, pair.subject_length - 1 - hsp.subject_seed)
    distance = max(distance, -hsp.query_seed, -hsp.subject_seed)
    hsp.query_seed += distance
    hsp.subject_seed += distance


cdef int64_t most_gap_letters(NucleotideScoring scoring, int32_t query_length, int32_t drop) noexcept nogil:
    """More subject letters than an extension could set against gaps, even if all of the query matched."""
    cdef int64_t per_letter = scoring.gaps.extend if scoring.gaps.extend else -scoring.penalty
    return (<int64_t> scoring.reward * query_length + 2 * <int64_t> drop) // per_letter + 64
