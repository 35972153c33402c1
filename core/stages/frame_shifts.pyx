"""The gapped stages of blastx and tblastn when alignments may change frame.

Other stages count residues, so a box leaves here with its bases divided by three: its start is a place in the frame of
its first codon, and its stop one in the frame of its last. A preliminary HSP has the frame of its seed, and a final one
that of its first codon.
"""

cimport cython
from libc.stdint cimport int32_t, int64_t
from libcpp.vector cimport vector

from cyblast.core.align.out_of_frame cimport FrameShiftAligner
from cyblast.core.align.strands cimport Strand
from cyblast.core.division.pulse cimport Pulse, beat
from cyblast.core.division.stitch cimport SUBJECT_AXIS, shift
from cyblast.core.division.subject_parts cimport Origin, SubjectParts
from cyblast.core.gapalign cimport Pair, pair_of
from cyblast.core.hits.hsp cimport (
    Hit,
    Hsp,
    Segment,
    Step,
    hsp_of_segment,
    purge_common_endpoints,
    purge_common_endpoints_by_frame,
    sort_across_contexts,
    sort_by_score,
    span,
)
from cyblast.core.itree cimport CoverSet
from cyblast.core.letters.translate cimport frame_length
from cyblast.core.query_info cimport Context, QueryInfo
from cyblast.core.sequence cimport Range, Sequence
from cyblast.core.stages.aa_gapped cimport choose_seed
from cyblast.core.stages.base cimport Extender
from cyblast.core.stages.traceback cimport SeedTracer
from cyblast.core.stats.parameters cimport Parameters


@cython.final
cdef class FrameShiftExtender(Extender):
    """An extension is not confined to the part of a translated subject that was seeded; `parts` says where that is."""

    cdef Parameters parameters
    cdef QueryInfo queries
    cdef SubjectParts parts
    cdef FrameShiftAligner aligner
    cdef CoverSet cover
    cdef Pulse pulse
    cdef readonly int64_t gapped_tried
    cdef readonly int64_t gapped_kept

    def __init__(self, Parameters parameters not None, FrameShiftAligner aligner not None, SubjectParts parts not None):
        self.parameters, self.queries, self.parts = parameters, aligner.strand.queries, parts
        self.aligner, self.cover = aligner, CoverSet()

    cdef int extend(self, const Sequence* subject, Segment* first, Segment* end, vector[Hsp]& hsps) except -1 nogil:
        cdef Origin origin = self.parts.origins.at(first.subject)
        cdef int32_t start = origin.start if origin.frame else 0
        cdef Segment segment
        cdef Hsp hsp
        cdef Pair pair
        cdef const Context* context
        sort_across_contexts(first, end)
        self.cover.reset(self.queries.contexts[first.context].query_length, origin.subject_length)
        for segment in first[:end - first]:
            hsp, context = hsp_of_segment(&segment), &self.queries.contexts[segment.context]
            hsp.query_frame, hsp.subject_frame = context.frame, origin.frame
            pair = pair_of(self.parameters.scoring, &context.sequence, subject)
            choose_seed(&pair, &hsp, segment.length)
            shift(&hsp, SUBJECT_AXIS, start)
            if self.cover.covers(hsp):
                continue
            align(self.aligner, subject, origin.oid, origin.subject_length, self.parameters.gapped_drop, &hsp, NULL)
            self.gapped_tried += 1
            beat(&self.pulse)
            if hsp.score >= context.gapped_cutoff:
                self.gapped_kept += 1
                hsp = in_residues(self.aligner.strand, hsp)
                self.cover.add(hsp)
                shift(&hsp, SUBJECT_AXIS, -start)
                hsps.push_back(hsp)
        purge_common_endpoints(hsps)
        return 0


@cython.final
cdef class FrameShiftTracer(SeedTracer):
    cdef FrameShiftAligner aligner
    cdef Strand strand

    def __init__(self, Parameters parameters, FrameShiftAligner aligner not None):
        super().__init__(parameters, aligner.strand.queries, not aligner.strand.is_query)
        self.aligner, self.strand = aligner, aligner.strand

    cdef int add_alignment(self, const Sequence* subject, Hsp hsp, Hit& hit) except -1 nogil:
        """Until the purge the HSPs count bases, and are all in frame 1 or -1."""
        align(self.aligner, subject, hit.oid, subject.length, self.parameters.final_drop, &hsp, &hit.steps)
        if span(hsp.path):
            self.cover.add(in_residues(self.strand, hsp))
            self.set_frame(&hsp, 0)
            hit.hsps.push_back(hsp)
        return 0

    cdef int purge(self, Hit& hit) except -1 nogil:
        cdef size_t index
        purge_common_endpoints_by_frame(hit.hsps)
        for index in range(hit.hsps.size()):
            self.move_to_first_frame(hit, &hit.hsps[index])
        sort_by_score(hit.hsps)
        return 0

    cdef void move_to_first_frame(self, const Hit& hit, Hsp* hsp) noexcept nogil:
        """A frame without statistics borrows those of another; the frame of the seed had some."""
        self.strand.turn_to(hsp, hit.oid, hit.subject_length)
        self.set_frame(hsp, self.strand.side_of(hsp).start % 3)
        hsp[0] = in_residues(self.strand, hsp[0])
        while not self.queries.contexts[hsp.context].valid:
            hsp.context = self.strand.first_context + (hsp.context + 1) % 3

    cdef void set_frame(self, Hsp* hsp, int first_base) noexcept nogil:
        if self.strand.is_query:
            hsp.query_frame, hsp.context = self.strand.sign * (first_base + 1), self.strand.first_context + first_base
        else:
            hsp.subject_frame = self.strand.sign * (first_base + 1)


cdef int align(
    FrameShiftAligner aligner, const Sequence* subject, int32_t oid, int32_t subject_length, int32_t drop, Hsp* hsp,
    vector[Step]* steps,
) except -1 nogil:
    """The seed stays a residue of the HSP's frame, but the box comes back in bases."""
    cdef int32_t* seed = &hsp.query_seed if aligner.strand.is_query else &hsp.subject_seed
    cdef const Sequence* query = &aligner.strand.queries.contexts[hsp.context].sequence
    seed[0] = 3 * seed[0] + aligner.strand.turn_to(hsp, oid, subject_length)
    aligner.align(subject if aligner.strand.is_query else query, drop, hsp, steps)
    seed[0] //= 3
    return 0


cdef Hsp in_residues(Strand strand, Hsp hsp) noexcept nogil:
    cdef Range* box = strand.side_of(&hsp)
    cdef int32_t length = frame_length(strand.length, hsp.query_frame if strand.is_query else hsp.subject_frame)
    box[0] = Range(box.start // 3, min(box.stop // 3, length))
    return hsp
