"""-use_sw_tback: locally optimal alignments of the whole pair, in place of extensions from the seeds."""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int32_t
from libcpp.vector cimport vector

from cyblast.core.blast_stat cimport classic_evalue
from cyblast.core.hsp cimport Hit, Hsp
from cyblast.core.kappa cimport NO_MATRIX, Realigner
from cyblast.core.parameters cimport raw_score
from cyblast.core.smith_waterman cimport LocalAlignment, best_local_alignment

cdef enum:
    DROP_ATTEMPTS = 3


@cython.final
cdef class SmithWatermanRealigner(Realigner):
    """The preliminary HSPs only decide whether to look for more than one alignment. Also serves composition mode 0."""

    cdef int realign(self, Hit& hit) except -1 nogil:
        cdef vector[LocalAlignment] found
        cdef LocalAlignment local
        cdef double evalue
        hit.local_evalue = INFINITY
        if self.adjuster is not None:
            self.choose_subject_letters(self.is_dense(self.preliminary[0]))
            self.make_matrix()
        while self.adjustment != NO_MATRIX and (found.empty() or self.preliminary.size() > 1):
            best_local_alignment(
                self.pair.matrix, self.pair.gaps, self.pair.query, self.pair.query_length,
                self.pair.subject, self.pair.subject_length, found, 1, &local,
            )
            evalue = classic_evalue(&self.context.karlin, <double> local.score / self.scale, self.context.search_space)
            if local.score <= 0 or evalue >= self.parameters.evalue_limit:
                break
            hit.local_evalue = min(hit.local_evalue, evalue)
            self.find_path(&local, hit)
            found.push_back(LocalAlignment(local.score, hit.hsps.back().query, hit.hsps.back().subject))
        return 0

    cdef int find_path(self, const LocalAlignment* local, Hit& hit) except -1 nogil:
        """By X-drop alignment within the box, with wider drops until it reaches the score. The last attempt stands."""
        cdef Hsp hsp = self.preliminary[0]
        cdef int32_t attempt
        hsp.adjustment = self.adjustment
        for attempt in range(DROP_ATTEMPTS):
            hsp.query, hsp.subject = local.query, local.subject
            self.aligner.align_from_start(&self.pair, raw_score(<double> self.drop * (1 << attempt)), &hsp, hit.steps)
            if hsp.score >= local.score:
                break
        hit.hsps.push_back(hsp)
        return 0
