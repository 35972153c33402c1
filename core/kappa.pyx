"""Realignment under a matrix made for the compositions of each pair, in place of the ordinary traceback.

The method is that of Schaffer et al. (Nucleic Acids Res 29:2994, 2001) and Altschul et al. (FEBS J 272:5101, 2005).
Scores are SCALE times the raw ones until the end, so that the adjustment is not lost in rounding.
"""

from libc.math cimport M_LN2, lround
from libc.string cimport memset

from cyblast.core.alphabet cimport CODE_C, CODE_U, CODE_X
from cyblast.core.backend cimport Backend
from cyblast.core.composition cimport SCALE, count_composition
from cyblast.core.hsp cimport (
    end_diagonal,
    holds,
    holds_end,
    holds_start,
    same_end,
    same_start,
    screen_by_evalue,
    sort_by_score,
    span,
    start_diagonal,
    truncate,
)
from cyblast.core.near_identity cimport nearly_identical
from cyblast.core.parameters cimport raw_score
from cyblast.core.scoring cimport GapCosts
from cyblast.core.seg cimport SegMasker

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
    ):
        self.parameters, self.queries, self.adjuster = parameters, queries, adjuster
        self.aligner = GapAligner(backend)
        self.scale = 1 if adjuster is None else SCALE
        lambda_ = parameters.scoring.gapped.lambda_ / self.scale
        self.drop = max(raw_score(parameters.options.xdrop_gap_final * M_LN2 / lambda_), parameters.final_drop)
        self.near_identity = parameters.options.release.near_identity
        self.dense_score, self.skip_margin = DENSE_BITS * M_LN2 / lambda_, SKIP_BITS * M_LN2 / lambda_
        self.matrix = parameters.scoring.matrix
        self.pair.matrix = &self.matrix
        self.pair.gaps = GapCosts(self.scale * parameters.scoring.gap_open, self.scale * parameters.scoring.gap_extend)

    cdef int trace(self, const Sequence* subject, Hit& hit) except -1 nogil:
        cdef size_t index
        self.set_query(&self.queries.contexts[hit.hsps[0].context])
        self.subject, self.seg_has_run, self.matrix_count = subject, False, 0
        self.pair.subject, self.pair.subject_length = subject.letters, subject.length
        self.preliminary.swap(hit.hsps)
        hit.hsps.clear()
        sort_by_score(self.preliminary)
        for index in range(self.preliminary.size()):
            self.preliminary[index].score *= self.scale
        self.realign(hit)
        drop_contained(hit.hsps)
        self.parameters.set_evalues(self.queries, hit, self.scale)  # before the rounding, unlike the bit scores
        screen_by_evalue(hit, self.parameters.evalue_limit)
        for index in range(hit.hsps.size()):
            hit.hsps[index].score = lround(<double> hit.hsps[index].score / self.scale)
        return 0

    cdef int realign(self, Hit& hit) except -1 nogil:
        """Align from the seed of each preliminary HSP."""
        cdef bint dense, was_dense = False, turns = True
        cdef size_t index
        cdef Hsp hsp
        for index in range(self.preliminary.size()):
            hsp = self.preliminary[index]
            dense = self.is_dense(hsp)
            turns = index == 0 or (dense != was_dense and not (self.seg_has_run and self.masks.empty()))
            was_dense = dense
            if turns:
                self.choose_subject_letters(dense)
            if self.is_overshadowed(hsp, hit.hsps):
                continue  # even at a turn, so that BLAST+ may go on with new letters and the old matrix
            if turns:
                self.make_matrix()
            if self.adjustment != NO_MATRIX:
                hsp.adjustment = self.adjustment
                self.aligner.align(&self.pair, self.drop, &hsp, hit.steps)
                if hsp.score > 0:
                    self.keep(hsp, hit.hsps)
        return 0

    cdef int set_query(self, const Context* context) except -1 nogil:
        cdef int32_t position
        if context == self.context:
            return 0
        self.query_letters.assign(context.sequence.letters, context.sequence.letters + context.sequence.length)
        for position in range(context.sequence.length):
            if self.query_letters[position] == CODE_U:
                self.query_letters[position] = CODE_C
        self.query_composition = count_composition(self.query_letters.data(), context.sequence.length)
        self.context = context
        self.pair.query, self.pair.query_length = self.query_letters.data(), context.sequence.length
        return 0

    cdef bint is_dense(self, const Hsp& hsp) noexcept nogil:
        if span(hsp.subject) + 1 < min(self.pair.query_length, DENSE_LENGTH):
            return False
        return <double> hsp.score / min(span(hsp.query), span(hsp.subject)) >= self.dense_score

    cdef int choose_subject_letters(self, bint dense) except -1 nogil:
        """Mask low complexity, except in near-identical sequences. That test is always made on the first HSP."""
        cdef const Hsp* first = &self.preliminary[0]
        cdef Range mask
        self.pair.subject = self.subject.letters
        if dense and nearly_identical(
            self.pair.query + first.query.start,
            span(first.query),
            self.subject.letters + first.subject.start,
            span(first.subject),
            self.near_identity,
            self.context.sequence.letters + first.query.start,
        ):
            return 0
        if not self.seg_has_run:
            self.seg_has_run = True
            self.masks.clear()
            SUBJECT_SEG.find(self.subject.letters, self.subject.length, self.masks)
            self.masked_letters.assign(self.subject.letters, self.subject.letters + self.subject.length)
            for mask in self.masks:
                memset(&self.masked_letters[mask.start], CODE_X, span(mask))
        self.pair.subject = self.masked_letters.data()
        return 0

    cdef int make_matrix(self) except -1 nogil:
        cdef Composition subject = count_composition(self.pair.subject, self.pair.subject_length)
        if self.query_composition.total == 0 or subject.total == 0:
            self.adjustment = NO_MATRIX
        else:
            self.adjustment = self.adjuster.adjust(&self.query_composition, &subject, &self.matrix)
            self.matrix_count += 1
        return 0

    cdef bint is_overshadowed(self, const Hsp& hsp, const vector[Hsp]& kept) noexcept nogil:
        cdef size_t index
        for index in range(kept.size()):
            if kept[index].score >= hsp.score + self.skip_margin and holds(kept[index], hsp):
                return True
        return False

    cdef int keep(self, const Hsp& hsp, vector[Hsp]& kept) except -1 nogil:
        """Add an alignment unless one as good conflicts with it, and delete those that share a corner with it."""
        cdef size_t index, count = 0
        for index in range(kept.size()):
            if kept[index].score >= hsp.score:
                if shares_corner(kept[index], hsp) or (self.matrix_count > 1 and ends_on(kept[index], hsp)):
                    return 0
        for index in range(kept.size()):
            if not shares_corner(kept[index], hsp):
                kept[count] = kept[index]
                count += 1
        truncate(kept, count)
        kept.push_back(hsp)
        return 0


cdef inline bint shares_corner(const Hsp& a, const Hsp& b) noexcept nogil:
    return same_start(a, b) or same_end(a, b)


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
            if holds(hsps[earlier], hsps[index]):
                break
        else:
            hsps[kept] = hsps[index]
            kept += 1
    truncate(hsps, kept)
