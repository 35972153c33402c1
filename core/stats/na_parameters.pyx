"""The parameters of a search with nucleotide scores. E-values are the classic ones."""

cimport cython
from libc.math cimport INFINITY, M_LN2, ceil
from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.string cimport memcmp
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from cyblast.core.blast_stat cimport (
    KarlinBlk,
    classic_cutoff,
    classic_evalue,
    ideal_block,
    length_adjustment,
    search_space,
    tabulated_block,
    ungapped_block,
)
from cyblast.core.containers cimport entry_of
from cyblast.core.letters.alphabet cimport BASE_COUNT, CODE_N
from cyblast.core.query_info cimport Context, QueryInfo
from cyblast.core.sequence cimport Sequence
from cyblast.core.stats.parameters cimport Parameters, raw_score
from cyblast.core.stats.scoring cimport NucleotideScoring

ctypedef Context* ContextPointer

cdef double UNGAPPED_WORD_EVALUE = 0.05  # in an average subject: what an ungapped search asks of a segment


@cython.final
cdef class NucleotideParameters(Parameters):
    cdef NucleotideScoring nucleotide_scoring
    # Against a uniform background, all strands of A, C, G, T and N have one block, but for rounding errors. Where
    # E-values come from it, those errors decide the order of equal scores on the two strands, so it is not used.
    cdef KarlinBlk plain_block
    cdef bint has_plain_block
    cdef bint rounds_to_even

    def __init__(self, options, NucleotideScoring scoring not None, size):
        super().__init__(options, scoring, size)
        self.nucleotide_scoring, self.corrects_for_size = scoring, False
        self.rounds_to_even = options.gapped and scoring.even_scores_only
        if options.gapped and scoring.has_gapped_statistics:
            self.has_plain_block = ideal_block(&scoring.matrix, scoring.background, &self.plain_block)

    def drops(self, QueryInfo queries not None):
        """The raw preliminary and final X-drops of a batch. They follow its smallest lambda."""
        cdef double least = INFINITY
        cdef size_t index
        for index in range(queries.contexts.size()):
            if queries.contexts[index].valid:
                least = min(least, queries.contexts[index].karlin.lambda_)
        return self.drops_at(least if least < INFINITY else 1.0)

    def apply_to(self, QueryInfo queries not None, search_spaces=None):
        """A strand takes its figures from the last one of its length if their blocks agree, as those of reads do."""
        cdef unordered_map[int32_t, ContextPointer] latest
        cdef Context* context
        cdef ContextPointer* model
        cdef size_t index
        if search_spaces is not None:
            return Parameters.apply_to(self, queries, search_spaces)
        for index in range(queries.contexts.size()):
            context = &queries.contexts[index]
            context.valid = self.set_ungapped_block(context)
            if context.valid:
                model = entry_of(latest, context.sequence.length)
                if model[0] and not memcmp(&model[0].ungapped, &context.ungapped, sizeof(KarlinBlk)):
                    copy_figures(model[0], context)
                else:
                    self.set_statistics(context)
                    self.set_cutoffs(queries, context)
                model[0] = context

    cdef int set_statistics(self, Context* context) except -1:
        cdef NucleotideScoring scoring = self.nucleotide_scoring
        cdef int32_t length = context.sequence.length
        cdef int64_t sequences = self.size.sequences
        cdef double alpha, beta
        if self.gapped and scoring.has_gapped_statistics:
            context.karlin, alpha, beta = tabulated_block(&scoring.gapped), scoring.gapped.alpha, scoring.gapped.beta
        else:
            context.karlin = context.ungapped
            alpha, beta = context.ungapped.lambda_ / context.ungapped.H, scoring.ungapped.beta
        if scoring.adjusts_lengths:
            context.length_adjustment = length_adjustment(
                &context.karlin, alpha, beta, length, self.database_letters, sequences
            )
        context.search_space = self.options.searchsp or search_space(
            context.length_adjustment, length, self.database_letters, sequences
        )
        return 0

    cdef int set_ungapped_block(self, Context* context) except -1:
        """N does not count towards the composition."""
        cdef const Sequence* strand = &context.sequence
        cdef KarlinBlk* block = &context.ungapped
        cdef Py_ssize_t position
        cdef int32_t bases = 0, unknown = 0
        cdef vector[uint8_t] counted
        for position in range(strand.length):
            bases += strand.letters[position] < BASE_COUNT
            unknown += strand.letters[position] == CODE_N
        if self.has_plain_block and bases + unknown == strand.length:
            block[0] = self.plain_block
            return bases > 0
        for position in range(strand.length):
            if strand.letters[position] != CODE_N:
                counted.push_back(strand.letters[position])
        return ungapped_block(&self.scoring.matrix, self.scoring.background, counted.data(), counted.size(), block)

    cdef int set_cutoffs(self, QueryInfo queries, Context* context) except -1:
        cdef int32_t given = self.options.nucleotide.min_raw_gapped_score
        context.gapped_cutoff = given if given > 0 else classic_cutoff(
            &context.karlin, self.evalue_limit, context.search_space
        )
        context.ungapped_cutoff = min(context.gapped_cutoff, self.least_segment_score(context))
        context.ungapped_drop = raw_score(ceil(self.options.xdrop_ungap * M_LN2 / context.ungapped.lambda_))
        if context.ungapped_drop == 0:
            context.ungapped_drop = context.ungapped_cutoff
        if self.gapped and self.options.linking and given <= 0:  # a weak HSP may be linked into a strong set
            space = self.pair_space(queries.concatenated_length // queries.contexts.size())
            local_cutoff = classic_cutoff(&context.karlin, self.lone_share(), space)
            context.gapped_cutoff = min(context.gapped_cutoff, local_cutoff)
        return 0

    cdef int32_t least_segment_score(self, const Context* context) except? -1:
        if self.gapped:
            return raw_score((self.options.gap_trigger * M_LN2 + context.ungapped.log_K) / context.ungapped.lambda_)
        cdef int64_t space = self.pair_space(2 * <int64_t> context.sequence.length)
        return classic_cutoff(&context.ungapped, UNGAPPED_WORD_EVALUE * self.lone_share(), space)

    cdef int64_t pair_space(self, int64_t query_length) except? -1:
        """The search space of one average subject."""
        cdef int64_t average = max(self.size.letters // max(self.size.sequences, 1), 1)
        return min(average, query_length) * average

    cdef double lone_share(self) except? -1:
        """Linking divides the E-value of a lone HSP by this."""
        return 1 - self.options.linking.decay if self.options.linking else 1.0

    cdef double evalue(self, const Context* context, double score, int32_t subject_length) noexcept nogil:
        return classic_evalue(&context.karlin, <int32_t> score & ~self.rounds_to_even, context.search_space)


cdef void copy_figures(const Context* model, Context* context) noexcept:
    context.karlin, context.ungapped_drop = model.karlin, model.ungapped_drop
    context.length_adjustment, context.search_space = model.length_adjustment, model.search_space
    context.gapped_cutoff, context.ungapped_cutoff = model.gapped_cutoff, model.ungapped_cutoff
