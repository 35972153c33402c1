"""The parameters of blastx, tblastn and tblastx. Each frame of a query is treated as a protein of its length."""

cimport cython
from libc.stdint cimport int32_t, int64_t

from cyblast.core.blast_stat cimport KarlinBlk, classic_cutoff, ideal_block
from cyblast.core.query_info cimport Context, QueryInfo
from cyblast.core.stats.parameters cimport Parameters
from cyblast.core.stats.scoring cimport ScoringSystem


@cython.final
cdef class TranslatedParameters(Parameters):
    cdef KarlinBlk ideal
    cdef bint translates_subjects
    cdef bint counts_whole_codons

    def __init__(self, options, ScoringSystem scoring not None, size):
        super().__init__(options, scoring, size)
        ideal_block(&scoring.matrix, scoring.background, &self.ideal)
        self.translates_subjects = options.translation.subject_code is not None
        self.counts_whole_codons = options.linking is not None or not options.gapped
        if self.translates_subjects:
            self.database_letters //= 3
            self.shortest_subject //= 3

    cdef int set_ungapped_block(self, Context* context) except -1:
        """Most frames code for nothing, so none is trusted to have a higher lambda than an average protein."""
        if not Parameters.set_ungapped_block(self, context):
            return False
        if context.frame and context.ungapped.lambda_ >= self.ideal.lambda_:
            context.ungapped = self.ideal
        return True

    cdef int set_cutoffs(self, QueryInfo queries, Context* context) except -1:
        """A weak HSP may still be linked into a strong set, so it need only be unlikely within its own subject."""
        Parameters.set_cutoffs(self, queries, context)
        linking = self.options.linking
        cdef double evalue = 1 - linking.decay if linking else 1.0
        cdef int64_t subject, query
        if self.options.gapped and linking:
            subject, query = self.shortest_subject, queries.concatenated_length // queries.contexts.size()
            context.gapped_cutoff = min(context.gapped_cutoff, local_cutoff(context, evalue, query, subject))
        elif not self.options.gapped and not (context.frame and self.translates_subjects):
            subject, query = self.size.letters // max(self.size.sequences, 1), context.sequence.length
            context.ungapped_cutoff = min(context.ungapped_cutoff, local_cutoff(context, evalue, query, subject))
        return 0

    cdef int32_t preliminary_length(self, int32_t subject_length) noexcept nogil:
        if not self.translates_subjects:
            return subject_length
        return (subject_length if self.counts_whole_codons else subject_length - 2) // 3


cdef int32_t local_cutoff(const Context* context, double evalue, int64_t query, int64_t subject) noexcept:
    return classic_cutoff(&context.karlin, evalue, min(query, subject) * subject)
