"""The traceback stage of blastn, which is the first to see the subject's ambiguous letters."""

cimport cython
from libc.stdint cimport int32_t, int64_t
from libcpp.vector cimport vector

from cyblast.core.align.paths cimport cut_at_common_endpoints, lengthen, reaches_identity, trim_to_best
from cyblast.core.backend cimport Backend
from cyblast.core.division.pulse cimport Pulse, beat
from cyblast.core.division.stitch cimport SUBJECT_AXIS, shift
from cyblast.core.division.subject_window cimport SubjectWindow, diagonal_stretch
from cyblast.core.gapalign cimport LONG_SUBJECT, MAX_GAP_LETTERS, GapAligner, Pair, pair_of
from cyblast.core.greedy_align cimport GreedyAligner
from cyblast.core.hits.hsp cimport Hit, Hsp, purge_common_endpoints, sort_by_score, span, truncate
from cyblast.core.itree cimport CoverSet
from cyblast.core.query_info cimport Context, QueryInfo
from cyblast.core.seqsrc cimport SeqSrc
from cyblast.core.sequence cimport Range, Sequence
from cyblast.core.stages.base cimport Tracer
from cyblast.core.stages.na_gapped cimport most_gap_letters
from cyblast.core.stages.traceback cimport add_ungapped_paths, replace_seed
from cyblast.core.stats.parameters cimport Parameters
from cyblast.core.stats.scoring cimport NucleotideScoring

cdef enum:
    GOOD_START = 11  # equal letters in a row around the start
    AMPLE_RUN = 16


cdef class Rescorer(Tracer):
    """Scores paths anew against the true letters. That is all that an ungapped search needs."""

    cdef Parameters parameters
    cdef NucleotideScoring scoring
    cdef QueryInfo queries
    cdef SubjectWindow window
    cdef bint gapped
    cdef double least_identity

    def __init__(self, Parameters parameters not None, QueryInfo queries not None, SeqSrc source not None):
        self.parameters, self.scoring, self.queries = parameters, parameters.scoring, queries
        self.window = SubjectWindow(source, parameters.options.subject_masks == "hard")
        self.gapped, self.least_identity = parameters.options.gapped, parameters.options.nucleotide.perc_identity

    cdef int trace(self, const Sequence* subject, Hit& hit) except -1 nogil:
        self.window.select(subject, hit.oid)
        add_ungapped_paths(hit)
        self.rescore(hit, 0)
        sort_by_score(hit.hsps)
        return self.parameters.keep_significant(self.queries, hit, 1, hit.subject_length)

    cdef int rescore(self, Hit& hit, size_t first) except -1 nogil:
        cdef size_t index, kept = first
        for index in range(first, hit.hsps.size()):
            if self.rescore_one(hit, &hit.hsps[index]):
                hit.hsps[kept] = hit.hsps[index]
                kept += 1
        truncate(hit.hsps, kept)
        return 0

    cdef int rescore_one(self, Hit& hit, Hsp* hsp) except -1 nogil:
        """Returns whether the HSP stays."""
        cdef const Context* context = &self.queries.contexts[hsp.context]
        cdef int32_t cutoff = context.gapped_cutoff if self.gapped else context.ungapped_cutoff
        cdef Range part = hsp.subject
        if self.gapped:
            part.start -= min(hsp.query.start, part.start)
            part.stop += min(context.sequence.length - hsp.query.stop, hit.subject_length - part.stop)
        elif hsp.query.start < 0 or hsp.query.stop > context.sequence.length:
            return False  # saved unextended, with an extent that reaches into the next query
        cdef Pair pair
        self.enter(hsp, part, &pair)
        if not trim_to_best(&pair, cutoff, hsp, hit.steps.data()):
            return False
        if self.gapped:
            lengthen(self.scoring, &pair, hsp, hit.steps.data())
        cdef bint stays = hsp.score >= cutoff and self.is_similar_enough(&pair, hit, hsp)
        shift(hsp, SUBJECT_AXIS, part.start)
        return stays

    cdef int enter(self, Hsp* hsp, Range part, Pair* pair) except -1 nogil:
        """Pair the HSP's query with a part of the subject, from which the HSP counts until it is shifted back."""
        cdef const Sequence* query = &self.queries.contexts[hsp.context].sequence
        shift(hsp, SUBJECT_AXIS, -part.start)
        pair[0] = pair_of(self.scoring, query, query)
        pair.subject = self.window.show(part)
        pair.subject_length = span(part)
        return 0

    cdef bint is_similar_enough(self, const Pair* pair, Hit& hit, const Hsp* hsp) noexcept nogil:
        cdef const Sequence* query = &self.queries.contexts[hsp.context].sequence
        return reaches_identity(query.original, pair.subject, hsp, hit.steps.data(), self.least_identity)


@cython.final
cdef class NucleotideTracer(Rescorer):
    cdef GreedyAligner greedy  # None for X-drop alignment
    cdef GapAligner aligner
    cdef CoverSet cover
    cdef int32_t drop
    cdef vector[Hsp] preliminary
    cdef Pulse pulse

    def __init__(self, parameters, queries, source, Backend backend not None, int32_t drop):
        super().__init__(parameters, queries, source)
        options = parameters.options.nucleotide
        self.greedy = GreedyAligner(self.scoring, backend) if options.greedy else None
        self.aligner, self.drop = GapAligner(backend, narrows=False), drop
        self.cover = CoverSet(separation=options.diagonal_separation)

    cdef int trace(self, const Sequence* subject, Hit& hit) except -1 nogil:
        cdef int32_t query_length = self.queries.contexts[hit.hsps[0].context].sequence.length
        cdef Hsp hsp
        self.window.select(subject, hit.oid)
        self.preliminary.swap(hit.hsps)
        hit.hsps.clear()
        self.cover.reset(query_length, subject.length)
        for hsp in self.preliminary:
            beat(&self.pulse)
            if not self.cover.covers(hsp) and self.align(hit, query_length, &hsp):
                hit.hsps.push_back(hsp)
                self.cover.add(hsp)
        cdef size_t uncut = cut_at_common_endpoints(hit)
        self.rescore(hit, uncut if self.greedy is None else 0)  # greedy alignment knows no matrix
        purge_common_endpoints(hit.hsps)
        self.cover.reset(query_length, subject.length)
        self.cover.drop_covered(hit.hsps)
        return self.parameters.keep_significant(self.queries, hit, 1, hit.subject_length)

    cdef int align(self, Hit& hit, int32_t query_length, Hsp* hsp) except -1 nogil:
        """Returns whether there is an alignment to keep."""
        cdef bint at_origin = hsp.query_seed == hsp.subject_seed == 0
        cdef Pair pair
        if at_origin:
            self.enter(hsp, Range(0, min(hsp.subject.stop + GOOD_START, hit.subject_length)), &pair)
            if not replace_seed(&pair, hsp):
                return False
        cdef int64_t margin = most_gap_letters(self.scoring, query_length, self.drop)
        if hit.subject_length >= LONG_SUBJECT:
            margin = min(margin, <int64_t> MAX_GAP_LETTERS)
        cdef Range part = diagonal_stretch(hsp.subject_seed - hsp.query_seed, query_length, hit.subject_length, margin)
        self.enter(hsp, part, &pair)
        if not at_origin and not is_good_start(&pair, hsp):
            start_in_longest_run(&pair, hsp)
        if self.greedy is not None:
            self.greedy.align(&pair, self.drop, hsp, hit.steps)
        else:
            self.aligner.align(&pair, self.drop, hsp, hit.steps)
        cdef bint stays = span(hsp.path) and (self.greedy is not None or self.is_similar_enough(&pair, hit, hsp))
        shift(hsp, SUBJECT_AXIS, part.start)
        return stays


cdef bint is_good_start(const Pair* pair, const Hsp* hsp) noexcept nogil:
    """The run of equal letters ends with the HSP on the right, but not on the left."""
    cdef int32_t query = hsp.query_seed, subject = hsp.subject_seed, right = 0, left = 0
    cdef int32_t most_right = min(GOOD_START + 1, hsp.query.stop - query, pair.subject_length - subject)
    cdef int32_t most_left = min(GOOD_START, query, subject) + 1
    while right < most_right and pair.query[query + right] == pair.subject[subject + right]:
        right += 1
    while left < most_left and pair.query[query - left] == pair.subject[subject - left]:
        left += 1
    return left + right > GOOD_START


cdef void start_in_longest_run(const Pair* pair, Hsp* hsp) noexcept nogil:
    """Move the start along its diagonal, within the box, to the middle of the first longest run of equal letters."""
    cdef int32_t diagonal = hsp.subject_seed - hsp.query_seed, run = 0, longest = 0, query
    cdef int32_t first = max(hsp.query.start, hsp.subject.start - diagonal, -diagonal)
    cdef int32_t stop = min(hsp.query.stop, hsp.subject.stop - diagonal, pair.subject_length - diagonal)
    for query in range(first, stop):
        run = run + 1 if pair.query[query] == pair.subject[query + diagonal] else 0
        if run > longest:
            longest, hsp.query_seed = run, query + 1 - run // 2
            if run == AMPLE_RUN:
                break
    hsp.query_seed = min(hsp.query_seed, pair.query_length - 1, pair.subject_length - 1 - diagonal)
    hsp.subject_seed = hsp.query_seed + diagonal
