"""The traceback of RPS-BLAST, which ends by giving the query and the profile their own roles again."""

cimport cython
from libc.math cimport log, lround
from libc.stdint cimport INT16_MAX, int16_t, int32_t
from libcpp.map cimport map
from libcpp.vector cimport vector

from cyblast.core.backend cimport Backend
from cyblast.core.blast_stat cimport KarlinBlk, bit_score, corrected_evalue, tabulated_block
from cyblast.core.composition.matrices cimport MatrixAdjuster
from cyblast.core.composition.windows cimport Window
from cyblast.core.containers cimport entry_of, refill
from cyblast.core.gapalign cimport GapAligner, Pair, context_pair
from cyblast.core.hits.alignments cimport Alignment, Alignments
from cyblast.core.hits.hitlist cimport HitLists
from cyblast.core.hits.hsp cimport (
    PAIRS,
    QUERY_LETTERS,
    SUBJECT_LETTERS,
    Hit,
    Hsp,
    comparable,
    purge_common_endpoints,
    screen_by_evalue,
    sort_by_score,
    span,
)
from cyblast.core.itree cimport CoverSet
from cyblast.core.kappa cimport Realigner, find_low_complexity
from cyblast.core.letters.alphabet cimport CODE_X, ROW_WIDTH
from cyblast.core.letters.translate cimport FrameReader
from cyblast.core.profiles.profile cimport Profile
from cyblast.core.profiles.pssm cimport highest_of
from cyblast.core.query_info cimport Context, QueryInfo
from cyblast.core.rps.roles cimport ProfileSlot, ReversedParameters
from cyblast.core.rps.volume cimport ProfileVolume
from cyblast.core.seqsrc cimport SeqSrc
from cyblast.core.sequence cimport Range, Sequence, merge_ranges, part_of
from cyblast.core.stages.traceback cimport replace_seed
from cyblast.core.stats.karlin cimport ScoreDistribution, has_statistics, normalise, solve_lambda
from cyblast.core.stats.scoring cimport FORBIDDEN

from heapq import merge
from operator import itemgetter

cdef double KAPPA_FACTOR = 1.2  # on the stored K of a profile


cdef class ProfileTracer:
    """One for each thread."""

    cdef ReversedParameters parameters
    cdef QueryInfo queries
    cdef ProfileSlot slot
    cdef bint has_own_kappa

    def __init__(self, ReversedParameters parameters not None, QueryInfo queries not None, SeqSrc source):
        self.parameters, self.queries, self.slot = parameters, queries, ProfileSlot(source)
        self.has_own_kappa = uses_stored_kappa(parameters.options)

    def trace(self, ProfileVolume volume not None, HitLists hits not None, size_t query, size_t index):
        """One hit, in place. Those of one profile should follow one another."""
        cdef Hit* hit = &hits.lists.at(query).hits.at(index)
        cdef const Context* first = &self.queries.contexts.at(query * self.queries.contexts_per_query)
        with nogil:
            if hit.oid != self.slot.oid:
                self.load(volume, hit.oid)
            self.slot.face(context_of(first, hit.hsps[0].subject_frame), self.parameters.scale)
            if self.has_own_kappa:
                set_kappa(&self.slot.context.karlin, volume, hit.oid)
            self.align(first, hit[0])
            swap_roles(hit[0], first, query * self.queries.contexts_per_query)

    cdef int load(self, ProfileVolume volume, int32_t oid) except -1 nogil:
        raise NotImplementedError

    cdef int align(self, const Context* first, Hit& hit) except -1 nogil:
        """Leave the significant HSPs, with raw scores. `first` is the query's first context."""
        raise NotImplementedError


@cython.final
cdef class FrameRealigner(Realigner):
    """Reads a query from its contexts, where the user's masks apply."""

    cdef const Context* first
    cdef map[size_t, vector[Range]] frame_masks  # by the address of a context

    cdef int open_window(self, Window window, const Sequence* subject, int32_t oid) except -1 nogil:
        cdef const Context* context = context_of(self.first, window.subject_frame)
        self.window, self.seg_has_run, self.matrix_count = window, False, 0
        self.set_query(&self.queries.contexts[0])
        self.subject_letters = context.sequence.letters + window.subject.start
        self.pair.subject, self.pair.subject_length = self.subject_letters, span(window.subject)
        return self.mask_window(context) if context.frame else 0

    cdef int mask_window(self, const Context* context) except -1 nogil:
        """Unlike in tblastn, SEG sees the whole frame."""
        cdef bint is_known = self.frame_masks.count(<size_t> context)
        cdef vector[Range]* masks = entry_of(self.frame_masks, <size_t> context)
        cdef Sequence frame = context.sequence, part
        if not is_known:
            find_low_complexity(frame.letters, frame.length, masks[0])
            merge_ranges(masks[0])
        frame.masks, frame.mask_count = masks.data(), masks.size()
        part_of(&frame, self.window.subject, self.masks, &part)
        return self.apply_masks()


@cython.final
cdef class FrequencyTracer(ProfileTracer):
    """Composition-based statistics: the scores are made anew from the profile's frequencies."""

    cdef FrameRealigner realigner

    def __init__(
        self,
        ReversedParameters parameters,
        QueryInfo queries,
        SeqSrc source,
        Backend backend,
        MatrixAdjuster adjuster not None,
        FrameReader frames=None,
    ):
        super().__init__(parameters, queries, source)
        self.realigner = FrameRealigner(parameters, self.slot.queries, backend, adjuster, frames)

    cdef int load(self, ProfileVolume volume, int32_t oid) except -1 nogil:
        self.realigner.context = NULL  # it would take the slot for the profile that it has prepared
        return self.slot.load(volume, oid, True)

    cdef int align(self, const Context* first, Hit& hit) except -1 nogil:
        cdef Sequence whole = first.sequence
        whole.length, self.realigner.first = first.query_length, first
        return self.realigner.trace(&whole, hit)


@cython.final
cdef class ScoreTracer(ProfileTracer):
    """The stored scores serve. For a protein they are first rescaled to its composition."""

    cdef GapAligner aligner
    cdef CoverSet cover
    cdef vector[Hsp] preliminary
    cdef vector[double] weights
    cdef vector[int16_t] scores
    cdef Profile rescaled

    def __init__(self, ReversedParameters parameters, QueryInfo queries, SeqSrc source, Backend backend):
        super().__init__(parameters, queries, source)
        self.aligner, self.cover = GapAligner(backend), CoverSet()

    cdef int load(self, ProfileVolume volume, int32_t oid) except -1 nogil:
        return self.slot.load(volume, oid, False)

    cdef int align(self, const Context* first, Hit& hit) except -1 nogil:
        cdef size_t index
        self.preliminary.swap(hit.hsps)
        hit.hsps.clear()
        if not first.frame and not self.rescale(&first.sequence):
            return 0
        cdef int32_t last_length = self.align_all(first, hit)
        purge_common_endpoints(hit.hsps)
        self.cover.reset(self.slot.context.query_length, first.query_length)
        self.cover.drop_covered(hit.hsps)
        self.parameters.set_evalues(self.slot.queries, hit, 1, first.query_length, True)
        for index in range(hit.hsps.size()):
            if first.frame and self.parameters.corrects_for_size:
                hit.hsps[index].evalue = self.translated_evalue(first, hit.hsps[index], last_length)
            hit.hsps[index].score = lround(<double> hit.hsps[index].score / self.parameters.scale)
        screen_by_evalue(hit, self.parameters.evalue_limit)
        return 0

    cdef int32_t align_all(self, const Context* first, Hit& hit) except -1 nogil:
        """Returns the length of the frame that was aligned last. Only a translated query's HSPs can be covered."""
        cdef Pair pair = context_pair(self.parameters.scoring, self.slot.context, &first.sequence)
        cdef const Sequence* frame
        cdef Hsp hsp
        pair.profile = pair.profile if first.frame else &self.rescaled
        self.cover.reset(pair.query_length, first.query_length)
        for hsp in self.preliminary:
            if first.frame and self.cover.covers(hsp):
                continue
            frame = &context_of(first, hsp.subject_frame).sequence
            pair.subject, pair.subject_length = frame.letters, frame.length
            if hsp.query_seed or hsp.subject_seed or replace_seed(&pair, &hsp):
                self.aligner.align(&pair, self.parameters.final_drop, &hsp, hit.steps)
                if span(hsp.path):
                    hit.hsps.push_back(hsp)
                    self.cover.add(hsp)
        return pair.subject_length

    cdef double translated_evalue(self, const Context* first, const Hsp& hsp, int32_t last_length) noexcept nogil:
        """A slip of BLAST+ that shows in its E-values: only frame +1 meets the length of the profile."""
        cdef int32_t length = context_of(first, hsp.subject_frame).sequence.length
        return corrected_evalue(
            &self.slot.context.karlin, &self.parameters.correction, <double> hsp.score / self.parameters.scale,
            last_length, self.slot.context.query_length if hsp.subject_frame == 1 else length,
            self.parameters.database_letters,
        )

    cdef int rescale(self, const Sequence* query) except -1 nogil:
        """So that the scores have the matrix's lambda against this composition. False if they have none."""
        cdef double wanted = self.parameters.scoring.ungapped.lambda_ / self.parameters.scale
        cdef ScoreDistribution distribution
        self.distribute(query, &distribution)
        if not has_statistics(&distribution):
            return False
        cdef double ratio = solve_lambda(&distribution, wanted) / wanted
        cdef size_t index
        self.scores.assign(self.slot.scores.begin(), self.slot.scores.end())
        for index in range(self.scores.size()):
            if self.scores[index] > FORBIDDEN and index % ROW_WIDTH != CODE_X:
                self.scores[index] = min(max(lround(self.scores[index] * ratio), <long> FORBIDDEN), <long> INT16_MAX)
        self.rescaled.scores, self.rescaled.highest = self.scores.data(), highest_of(self.scores)
        return True

    cdef int distribute(self, const Sequence* query, ScoreDistribution* distribution) except -1 nogil:
        """The chances of the scores of a letter of the query, other than X, at a random position of the profile.

        Letters without a score, such as B and Z, leave the sum below 1, as in BLAST+.
        """
        cdef double counts[ROW_WIDTH]
        cdef double pairs, scored = 0
        cdef int32_t lowest = 0, highest = self.slot.profile.highest
        cdef Py_ssize_t index
        cdef int16_t score
        for index in range(ROW_WIDTH):
            counts[index] = 0
        for index in range(query.length):
            counts[query.letters[index]] += 1
        pairs = (query.length - counts[<int> CODE_X]) * self.slot.context.query_length
        counts[<int> CODE_X] = 0
        for score in self.slot.scores:
            lowest = min(lowest, score if score > FORBIDDEN else 0)
        refill(self.weights, highest - lowest + 1, 0)
        for index in range(<Py_ssize_t> self.slot.scores.size()):
            if self.slot.scores[index] > FORBIDDEN:
                self.weights[self.slot.scores[index] - lowest] += counts[index % ROW_WIDTH]
                scored += counts[index % ROW_WIDTH]
        distribution[0] = normalise(self.weights.data(), lowest, highest)
        for index in range(highest - lowest + 1):
            self.weights[index] *= scored / pairs
        return 0


cdef inline const Context* context_of(const Context* first, int frame) noexcept nogil:
    """Frames are in the order 1, 2, 3, -1, -2, -3."""
    return first + (2 - frame if frame < 0 else max(frame - 1, 0))


cdef bint uses_stored_kappa(options):
    return options.composition_mode or options.translation is None


cdef void set_kappa(KarlinBlk* block, ProfileVolume volume, int32_t oid) noexcept nogil:
    block.K = KAPPA_FACTOR * volume.kappas[oid - volume.first_oid]
    block.log_K = log(block.K)


cdef void swap_roles(Hit& hit, const Context* first, int32_t first_number) noexcept nogil:
    cdef size_t index
    cdef Hsp* hsp
    for index in range(hit.hsps.size()):
        hsp = &hit.hsps[index]
        hsp.query, hsp.subject = hsp.subject, hsp.query
        hsp.query_frame, hsp.subject_frame = hsp.subject_frame, 0
        hsp.context = first_number + (context_of(first, hsp.query_frame) - first)
    for index in range(hit.steps.size()):
        if hit.steps[index].kind != PAIRS:
            hit.steps[index].kind = SUBJECT_LETTERS if hit.steps[index].kind == QUERY_LETTERS else QUERY_LETTERS
    sort_by_score(hit.hsps)


def hits_by_profile(HitLists hits not None):
    """The OID, query and place in its list of every hit, in that order."""
    return sorted([
        (hits.lists[query].hits[index].oid, query, index)
        for query in range(hits.lists.size())
        for index in range(hits.lists[query].hits.size())
    ])


def merge_volumes(Alignments alignments not None, volume_of):
    """BLAST+ searches volumes one by one, and merges their subjects by E-value, then bit score, then volume."""
    cdef vector[Alignment] ranked
    subjects, by_volume = alignments.by_subject(), {}
    ranked.swap(alignments.table)
    for oid, hsps in subjects:
        rank = comparable(ranked[hsps[0]].evalue), -ranked[hsps[0]].bit_score
        by_volume.setdefault(volume_of(oid).first_oid, []).append((rank, hsps))
    for _, hsps in merge(*[by_volume[first] for first in sorted(by_volume)], key=itemgetter(0)):
        for index in hsps:
            alignments.table.push_back(ranked[index])


def set_bit_scores(Alignments alignments not None, ReversedParameters parameters not None, volume_of):
    """With the K of each profile. `volume_of` gives the volume of an OID."""
    cdef KarlinBlk block = tabulated_block(&parameters.scoring.gapped)
    for index in range(alignments.table.size() if uses_stored_kappa(parameters.options) else 0):
        set_kappa(&block, volume_of(alignments.table[index].oid), alignments.table[index].oid)
        alignments.table[index].bit_score = bit_score(&block, alignments.table[index].score)
