"""-use_sw_tback: locally optimal alignments of the whole pair, in place of extensions from the seeds."""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int32_t
from libcpp.vector cimport vector

from cyblast.core.align.smith_waterman cimport LocalAlignment, best_local_alignment
from cyblast.core.blast_stat cimport classic_evalue
from cyblast.core.hits.hsp cimport Hit, Hsp, span
from cyblast.core.kappa cimport NO_MATRIX, Realigner
from cyblast.core.sequence cimport Sequence
from cyblast.core.stats.parameters cimport raw_score

cdef enum:
    DROP_ATTEMPTS = 3


@cython.final
cdef class SmithWatermanRealigner(Realigner):
    """The preliminary HSPs only decide whether to look for more than one alignment. Also serves composition mode 0."""

    cdef int trace(self, const Sequence* subject, Hit& hit) except -1 nogil:
        hit.local_evalue = INFINITY
        return Realigner.trace(self, subject, hit)

    cdef int realign(self, Hit& hit) except -1 nogil:
        cdef Hsp hsp = self.within_window(self.preliminary[self.window.hsps.start])
        cdef vector[LocalAlignment] found
        cdef LocalAlignment local
        if self.adjuster is not None:
            self.choose_subject_letters(self.is_dense(hsp))
            self.make_matrix(hsp)
        while self.adjustment != NO_MATRIX and (found.empty() or span(self.window.hsps) > 1):
            best_local_alignment(&self.pair, found, self.least_score, &local)
            if not self.is_worth_a_path(local.score, hit):
                break
            self.find_path(&local, &hsp, hit)
            found.push_back(LocalAlignment(local.score, hsp.query, hsp.subject))
            hit.hsps.push_back(self.beyond_window(hsp))
        return 0

    cdef bint is_worth_a_path(self, int32_t score, Hit& hit) noexcept nogil:
        cdef double raw = <double> score / self.scale
        cdef double evalue = classic_evalue(&self.context.karlin, raw, self.context.search_space)
        hit.local_evalue = min(hit.local_evalue, evalue)
        return score >= self.least_score and (self.queries.linker is not None or evalue < self.parameters.evalue_limit)

    cdef int find_path(self, const LocalAlignment* local, Hsp* hsp, Hit& hit) except -1 nogil:
        """By X-drop alignment within the box, with wider drops until it reaches the score. The last attempt stands."""
        cdef int32_t attempt
        hsp.adjustment = self.adjustment
        for attempt in range(DROP_ATTEMPTS):
            hsp.query, hsp.subject = local.query, local.subject
            self.aligner.align_from_start(&self.pair, raw_score(<double> self.drop * (1 << attempt)), hsp, hit.steps)
            if hsp.score >= local.score:
                break
        return 0
