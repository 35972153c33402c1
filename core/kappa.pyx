"""Realignment under a matrix made for the compositions of each pair, in place of the ordinary traceback.

The method is that of Schaffer et al. (Nucleic Acids Res 29:2994, 2001) and Altschul et al. (FEBS J 272:5101, 2005).
Scores are SCALE times the raw ones until the end, so that the adjustment is not lost in rounding.
"""

from libc.math cimport M_LN2, lround
from libc.string cimport memcmp, memset

from cyblast.core.backend cimport Backend
from cyblast.core.composition.matrices cimport RESCALED, SCALE, count_composition
from cyblast.core.composition.near_identity cimport nearly_identical
from cyblast.core.composition.windows cimport coding_stretch, group_by_window
from cyblast.core.division.pulse cimport beat
from cyblast.core.division.stitch cimport QUERY_AXIS, SUBJECT_AXIS, shift
from cyblast.core.hits.hsp cimport (
    end_diagonal,
    holds,
    holds_end,
    holds_start,
    same_end,
    same_frames,
    same_start,
    same_strands,
    sort_by_score,
    span,
    start_diagonal,
    truncate,
)
from cyblast.core.letters.alphabet cimport CODE_C, CODE_U, CODE_X
from cyblast.core.letters.seg cimport SegMasker
from cyblast.core.profiles.pssm cimport Columns
from cyblast.core.stats.parameters cimport raw_score
from cyblast.core.stats.scoring cimport GapCosts

cdef SegMasker SUBJECT_SEG = SegMasker(10, 1.8, 2.1)
DENSE_BITS = 1.74  # per letter: only an HSP that scores this much can be nearly identical
SKIP_BITS = 2.0  # by which an alignment must outscore a preliminary HSP inside it for that to be skipped

cdef enum:
    DENSE_LENGTH = 50


cdef class Realigner(Tracer):
    def __init__(
        self,
        Parameters parameters not None,
        QueryInfo queries not None,
        Backend backend not None,
        MatrixAdjuster adjuster,
        FrameReader frames=None,
    ):
        self.parameters, self.queries, self.adjuster, self.frames = parameters, queries, adjuster, frames
        self.aligner = GapAligner(backend)
        has_pssm = any([context.profile != NULL for context in queries.contexts])
        self.rescaler = PssmRescaler(parameters.scoring) if has_pssm and adjuster is not None else None
        self.scale = 1 if adjuster is None else SCALE
        lambda_ = parameters.gapped_lambda / self.scale
        self.drop = max(raw_score(parameters.options.xdrop_gap_final * M_LN2 / lambda_), parameters.final_drop)
        cutoffs = [context.gapped_cutoff for context in queries.contexts if context.valid]
        self.least_score = 1 if queries.linker is None else max(self.scale * min(cutoffs, default=0), 1)
        self.near_identity = parameters.options.release.near_identity
        self.dense_score, self.skip_margin = DENSE_BITS * M_LN2 / lambda_, SKIP_BITS * M_LN2 / lambda_
        self.matrix = parameters.scoring.matrix
        self.pair.matrix = &self.matrix
        self.pair.gaps = GapCosts(self.scale * parameters.scoring.gap_open, self.scale * parameters.scoring.gap_extend)

    cdef int trace(self, const Sequence* subject, Hit& hit) except -1 nogil:
        cdef size_t index
        self.preliminary.swap(hit.hsps)
        hit.hsps.clear()
        for index in range(self.preliminary.size()):
            self.preliminary[index].score *= self.scale
        group_by_window(self.preliminary, self.queries, subject.length, self.windows)
        for index in range(self.windows.size()):
            self.open_window(self.windows[index], subject, hit.oid)
            self.realign(hit)
        drop_contained(hit.hsps)
        # Without linking, BLAST+ takes the bases of a translated subject for residues.
        cdef bint in_codons = self.frames is not None and self.queries.linker is not None
        self.parameters.keep_significant(self.queries, hit, self.scale, subject.length // (3 if in_codons else 1))
        for index in range(hit.hsps.size()):  # after the E-values, but before the bit scores
            hit.hsps[index].score = lround(<double> hit.hsps[index].score / self.scale)
        return 0

    cdef int open_window(self, Window window, const Sequence* subject, int32_t oid) except -1 nogil:
        self.window, self.seg_has_run, self.matrix_count = window, False, 0
        self.set_query(&self.queries.contexts[window.context])
        if self.frames is None:
            self.subject_letters = subject.letters
        else:
            self.subject_letters = self.frames.read(oid, window.subject_frame, window.subject)
        self.pair.subject, self.pair.subject_length = self.subject_letters, span(window.subject)
        return 0

    cdef int set_query(self, const Context* context) except -1 nogil:
        """A protein has U read as C, and one composition for all subjects."""
        cdef const Sequence* query = &context.sequence
        cdef int32_t position
        if context != self.context and not context.frame:
            self.query_letters.assign(query.letters, query.letters + query.length)
            for position in range(query.length):
                if self.query_letters[position] == CODE_U:
                    self.query_letters[position] = CODE_C
            self.query_composition = count_composition(self.query_letters.data(), query.length)
            self.pair.profile = context.profile
            if context.profile and self.rescaler is not None:
                self.rescaler.load(Columns(query.letters, context.profile.frequencies, query.length))
        self.context, self.pair.query_length = context, span(self.window.query)
        self.pair.query = query.letters + self.window.query.start if context.frame else self.query_letters.data()
        return 0

    cdef int realign(self, Hit& hit) except -1 nogil:
        """Align from the seed of each preliminary HSP of the window."""
        cdef bint dense, turns, was_dense = False
        cdef int32_t index
        cdef Hsp hsp
        for index in range(self.window.hsps.start, self.window.hsps.stop):
            beat(&self.pulse)
            hsp = self.within_window(self.preliminary[index])
            dense = self.is_dense(hsp)
            turns = dense != was_dense and not (self.seg_has_run and self.masks.empty())
            turns, was_dense = turns or index == self.window.hsps.start, dense
            if turns:
                self.choose_subject_letters(dense)
            if self.is_overshadowed(self.preliminary[index], hit.hsps):
                continue  # even at a turn, so that BLAST+ may go on with new letters and the old matrix
            if turns or self.frames is not None:
                self.make_matrix(hsp)
            if self.adjustment != NO_MATRIX:
                hsp.adjustment = self.adjustment
                self.aligner.align(&self.pair, self.drop, &hsp, hit.steps)
                if hsp.score >= self.least_score:
                    self.keep(self.beyond_window(hsp), hit.hsps)
        return 0

    cdef Hsp within_window(self, Hsp hsp) noexcept nogil:
        shift(&hsp, QUERY_AXIS, -self.window.query.start)
        shift(&hsp, SUBJECT_AXIS, -self.window.subject.start)
        return hsp

    cdef Hsp beyond_window(self, Hsp hsp) noexcept nogil:
        shift(&hsp, QUERY_AXIS, self.window.query.start)
        shift(&hsp, SUBJECT_AXIS, self.window.subject.start)
        return hsp

    cdef bint is_dense(self, const Hsp& hsp) noexcept nogil:
        if span(hsp.subject) + 1 < min(self.context.sequence.length, DENSE_LENGTH):
            return False
        return <double> hsp.score / min(span(hsp.query), span(hsp.subject)) >= self.dense_score

    cdef int choose_subject_letters(self, bint dense) except -1 nogil:
        """Mask low complexity, except in near-identical sequences. That test is always made on the first HSP."""
        cdef Hsp first = self.within_window(self.preliminary[self.window.hsps.start])
        self.pair.subject = self.subject_letters
        if dense and nearly_identical(
            self.pair.query + first.query.start,
            span(first.query),
            self.subject_letters + first.subject.start,
            span(first.subject),
            self.near_identity,
            self.context.sequence.letters + first.query.start,  # BLAST+ forgets here that a window starts further on
        ):
            return 0
        if not self.seg_has_run:
            self.masks.clear()
            find_low_complexity(self.subject_letters, self.pair.subject_length, self.masks)
            self.apply_masks()
        self.pair.subject = self.masked_letters.data()
        return 0

    cdef int apply_masks(self) except -1 nogil:
        cdef Range mask
        self.masked_letters.assign(self.subject_letters, self.subject_letters + self.pair.subject_length)
        for mask in self.masks:
            memset(&self.masked_letters[mask.start], CODE_X, span(mask))
        self.seg_has_run = True
        return 0

    cdef int make_matrix(self, const Hsp& hsp) except -1 nogil:
        cdef Composition query = self.query_composition, subject
        if hsp.query_frame:
            query = coding_composition(self.pair.query, self.pair.query_length, hsp.query)
        if hsp.subject_frame:
            subject = coding_composition(self.pair.subject, self.pair.subject_length, hsp.subject)
        else:
            subject = count_composition(self.pair.subject, self.pair.subject_length)
        if query.total == 0 or subject.total == 0:
            self.adjustment = NO_MATRIX
            return 0
        if self.context.profile:
            self.pair.profile = self.rescaler.rescale(&subject)
            self.adjustment = RESCALED
        else:
            self.adjustment = self.fit_matrix(&query, &subject)
        self.matrix_count += 1
        return 0

    cdef int fit_matrix(self, const Composition* query, const Composition* subject) except -1 nogil:
        """The many HSPs of a repeat have the same compositions, and just those whose matrix takes longest to find."""
        if not (are_equal(query, &self.fit.query) and are_equal(subject, &self.fit.subject)):
            self.fit = Fit(query[0], subject[0], self.adjuster.adjust(query, subject, &self.matrix))
        return self.fit.adjustment

    cdef bint is_overshadowed(self, const Hsp& hsp, const vector[Hsp]& kept) noexcept nogil:
        cdef size_t index
        for index in range(kept.size()):
            if kept[index].score >= hsp.score + self.skip_margin and holds(kept[index], hsp):
                if kept[index].context == hsp.context and same_strands(kept[index], hsp):
                    return True
        return False

    cdef int keep(self, const Hsp& hsp, vector[Hsp]& kept) except -1 nogil:
        """Add an alignment unless one as good conflicts with it, and delete those that share a corner with it."""
        cdef size_t index, count = 0
        for index in range(kept.size()):
            if kept[index].score >= hsp.score and same_frames(kept[index], hsp):
                if shares_corner(kept[index], hsp) or (self.matrix_count > 1 and ends_on(kept[index], hsp)):
                    return 0
        for index in range(kept.size()):
            if not shares_corner(kept[index], hsp):
                kept[count] = kept[index]
                count += 1
        truncate(kept, count)
        kept.push_back(hsp)
        return 0


cdef int find_low_complexity(const uint8_t* letters, int32_t length, vector[Range]& masks) except -1 nogil:
    return SUBJECT_SEG.find(letters, length, masks)


cdef inline bint are_equal(const Composition* a, const Composition* b) noexcept nogil:
    return memcmp(a, b, sizeof(Composition)) == 0


cdef Composition coding_composition(const uint8_t* residues, int32_t length, Range around) noexcept nogil:
    cdef Range counted = coding_stretch(residues, length, around)
    cdef Composition composition = count_composition(residues + counted.start, span(counted))
    composition.length = length
    return composition


cdef inline bint shares_corner(const Hsp& a, const Hsp& b) noexcept nogil:
    return same_frames(a, b) and (same_start(a, b) or same_end(a, b))


cdef inline bint ends_on(const Hsp& old, const Hsp& hsp) noexcept nogil:
    """Under two matrices one alignment can end at different places of the same diagonal."""
    return (holds_start(old, hsp) and start_diagonal(old) == start_diagonal(hsp)) or (
        holds_end(old, hsp) and end_diagonal(old) == end_diagonal(hsp)
    )


cdef void drop_contained(vector[Hsp]& hsps) noexcept nogil:
    """Put the HSPs in score order, without those that lie in the box of an earlier one."""
    cdef size_t index, earlier, kept = 0
    sort_by_score(hsps)
    for index in range(hsps.size()):
        for earlier in range(kept):
            if same_frames(hsps[earlier], hsps[index]) and holds(hsps[earlier], hsps[index]):
                break
        else:
            hsps[kept] = hsps[index]
            kept += 1
    truncate(hsps, kept)
