"""The stages of a search without heuristics: every query is aligned with every subject by Smith-Waterman."""

cimport cython
from libc.stdint cimport int32_t, uint8_t
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from cyblast.core.align.local_alignments cimport LocalAligner
from cyblast.core.align.local_scores cimport LocalScorer
from cyblast.core.align.paths cimport reaches_identity
from cyblast.core.backend cimport Backend
from cyblast.core.division.pulse cimport Pulse, beat
from cyblast.core.division.stitch cimport SUBJECT_AXIS, shift
from cyblast.core.division.subject_parts cimport SubjectParts
from cyblast.core.division.subject_window cimport SubjectWindow
from cyblast.core.hits.hsp cimport Hit, Hsp, Segment, Step, hsp_of_segment, same_frames, sort_by_score, span
from cyblast.core.letters.translate cimport FrameReader, frame_length
from cyblast.core.query_info cimport Context, QueryInfo
from cyblast.core.seqsrc cimport SeqSrc
from cyblast.core.sequence cimport Range, Sequence
from cyblast.core.stages.base cimport Extender, Seeder, Tracer
from cyblast.core.stats.parameters cimport Parameters

cdef enum:
    MARGIN = 200  # subject letters on both sides of an HSP, whose ends may move once ambiguous bases are known
    STRETCH = 2048  # subject letters between two chances for Ctrl-C
    SHORT_SUBJECT = 10_000  # the tracer may as well align all of it


@cython.final
cdef class ExhaustiveSeeder(Seeder):
    """Gives an empty segment for each context and subject that have an alignment which reaches the cutoff."""

    cdef QueryInfo queries
    cdef LocalScorer scorer
    cdef SubjectWindow window
    cdef Pulse pulse

    def __init__(self, Parameters parameters not None, QueryInfo queries not None, Backend backend not None):
        self.queries, self.scorer, self.window = queries, LocalScorer(parameters.scoring, backend), SubjectWindow()

    cdef int find(self, const vector[Sequence]& subjects, vector[Segment]& segments) except -1 nogil:
        cdef const Context* context
        cdef size_t number, index
        cdef int32_t goal
        for number in range(self.queries.contexts.size()):
            context = &self.queries.contexts[number]
            if not context.valid:
                continue
            goal = max(context.gapped_cutoff, 1)
            self.scorer.set_query(context.sequence.letters, context.sequence.length, goal)
            for index in range(subjects.size()):
                if subjects[index].length and self.reaches(&subjects[index], goal):
                    segments.push_back(Segment(index, number, goal, 0, 0, 0, 0))
        return 0

    cdef bint reaches(self, const Sequence* subject, int32_t goal) except -1 nogil:
        cdef const uint8_t* codes = codes_of(subject, self.window)
        cdef int32_t columns, done = 0
        self.scorer.restart()
        while done < subject.length:
            beat(&self.pulse)
            columns = min(subject.length - done, <int32_t> STRETCH)
            if self.scorer.advance(codes + done, &columns, goal) >= goal:
                return True
            done += columns
        return False


@cython.final
cdef class ExhaustiveExtender(Extender):
    """Gives the best score of each context for the whole subject, or each alignment if it matters where they lie."""

    cdef Parameters parameters
    cdef QueryInfo queries
    cdef SubjectParts parts
    cdef LocalAligner aligner
    cdef SubjectWindow window
    cdef vector[Step] steps
    cdef bint needs_boxes

    def __init__(
        self, Parameters parameters not None, QueryInfo queries not None, Backend backend, SubjectParts parts not None
    ):
        self.parameters, self.queries, self.parts = parameters, queries, parts
        self.aligner, self.window = LocalAligner(parameters.scoring, backend), SubjectWindow()
        options = parameters.options
        self.needs_boxes = options.composition_mode or options.has_contests or options.subject_besthit

    cdef int extend(self, const Sequence* subject, Segment* first, Segment* end, vector[Hsp]& hsps) except -1 nogil:
        cdef const uint8_t* codes = codes_of(subject, self.window)
        cdef const Context* context
        cdef Segment segment
        cdef Hsp hsp
        for segment in first[:end - first]:
            context, hsp = &self.queries.contexts[segment.context], hsp_of_segment(&segment)
            least = least_score(self.parameters, context, self.parts.origins[segment.subject].subject_length)
            self.aligner.start(context.sequence.letters, context.sequence.length, codes, subject.length)
            if subject.length <= SHORT_SUBJECT and not self.needs_boxes:
                hsp.score = self.aligner.block_scores[self.aligner.best_block()]
                hsp.query, hsp.subject = Range(0, context.sequence.length), Range(0, subject.length)
                hsps.push_back(hsp)
                continue
            while self.aligner.next(least, &hsp, self.steps):
                hsp.path = Range(0, 0)
                hsps.push_back(hsp)
                self.steps.clear()
        sort_by_score(hsps)
        return 0


@cython.final
cdef class ExhaustiveTracer(Tracer):
    """Aligns the stretches of the subject that have preliminary HSPs again, with its true letters and for the paths."""

    cdef Parameters parameters
    cdef QueryInfo queries
    cdef FrameReader frames  # None unless subjects are translated
    cdef SubjectWindow window
    cdef LocalAligner aligner
    cdef double least_identity
    cdef vector[Hsp] preliminary

    def __init__(
        self,
        Parameters parameters not None,
        QueryInfo queries not None,
        Backend backend not None,
        SeqSrc source not None,
        FrameReader frames=None,
    ):
        options = parameters.options
        self.parameters, self.queries, self.frames = parameters, queries, frames
        self.window = SubjectWindow(source, options.subject_masks == "hard")
        self.aligner = LocalAligner(parameters.scoring, backend)
        self.least_identity = options.nucleotide.perc_identity if options.nucleotide else 0

    cdef int trace(self, const Sequence* subject, Hit& hit) except -1 nogil:
        cdef size_t index = 0
        cdef Hsp stretch
        self.preliminary.swap(hit.hsps)
        hit.hsps.clear()
        sort(self.preliminary.begin(), self.preliminary.end(), &comes_first_in_frames)
        while index < self.preliminary.size():
            stretch = self.preliminary[index]
            while index < self.preliminary.size() and is_near(stretch, self.preliminary[index]):
                stretch.subject.stop = max(stretch.subject.stop, self.preliminary[index].subject.stop)
                index += 1
            self.align_around(stretch, subject, hit)
        sort_by_score(hit.hsps)
        cdef int32_t length = self.parameters.preliminary_length(subject.length)
        return self.parameters.keep_significant(self.queries, hit, 1, length)

    cdef int align_around(self, Hsp hsp, const Sequence* subject, Hit& hit) except -1 nogil:
        cdef const Context* context = &self.queries.contexts[hsp.context]
        cdef int32_t length = frame_length(subject.length, hsp.subject_frame) if hsp.subject_frame else subject.length
        cdef int32_t least = least_score(self.parameters, context, subject.length)
        cdef Range part = hsp.subject
        part.start -= min(part.start, <int32_t> MARGIN)
        part.stop += min(length - part.stop, <int32_t> MARGIN)
        cdef const uint8_t* codes = self.read(subject, hit.oid, hsp.subject_frame, part)
        self.aligner.start(context.sequence.letters, context.sequence.length, codes, span(part))
        while self.aligner.next(least, &hsp, hit.steps):
            if reaches_identity(context.sequence.original, codes, &hsp, hit.steps.data(), self.least_identity):
                shift(&hsp, SUBJECT_AXIS, part.start)
                hit.hsps.push_back(hsp)
        return 0

    cdef const uint8_t* read(self, const Sequence* subject, int32_t oid, int frame, Range part) except NULL nogil:
        if frame:
            return self.frames.read(oid, frame, part)
        if subject.packed == NULL:
            return subject.letters + part.start
        self.window.select(subject, oid)
        return self.window.show(part)


cdef const uint8_t* codes_of(const Sequence* subject, SubjectWindow window) except NULL nogil:
    if subject.packed == NULL:
        return subject.letters
    window.select(subject, 0)
    return window.show(Range(0, subject.length))


cdef int32_t least_score(Parameters parameters, const Context* context, int32_t subject_length) noexcept nogil:
    """The context's cutoff holds for the shortest of subjects, and a longer one may need more."""
    cdef int32_t score = max(context.gapped_cutoff, 1), length = parameters.preliminary_length(subject_length)
    while parameters.evalue(context, score, length) > parameters.preliminary_evalue:
        score += 1
    return score


cdef bint comes_first_in_frames(const Hsp& a, const Hsp& b) noexcept nogil:
    if not same_frames(a, b):
        return a.context < b.context if a.context != b.context else a.subject_frame < b.subject_frame
    return a.subject.start < b.subject.start


cdef inline bint is_near(const Hsp& stretch, const Hsp& later) noexcept nogil:
    return same_frames(stretch, later) and later.subject.start - stretch.subject.stop < 2 * MARGIN
