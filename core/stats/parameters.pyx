"""What follows from the options: raw X-drops, cutoffs and E-values, for the search and for each context."""

from libc.math cimport M_LN2, ceil

from cyblast.core.blast_stat cimport (
    classic_cutoff,
    classic_evalue,
    corrected_cutoff,
    corrected_evalue,
    finite_size_block,
    length_adjustment,
    search_space,
    tabulated_block,
    ungapped_block,
)
from cyblast.core.hits.hsp cimport Hsp, screen_by_evalue
from cyblast.core.sequence cimport Sequence
from cyblast.core.stats.scoring cimport TabulatedStatistics

cdef enum:
    LARGEST_RAW_SCORE = 1 << 28  # more than any drop can matter, and far from overflow
    # Adjusting the matrix can improve an E-value, so the preliminary stage lets more through.
    COMPOSITION_EVALUE_SLACK = 5


cdef class Parameters:
    """The derived parameters of a search with protein scores; shared by all threads."""

    def __init__(self, options, ScoringSystem scoring not None, size):
        self.options, self.scoring, self.size = options, scoring, size
        self.database_letters = options.dbsize or size.letters
        self.shortest_subject, self.gapped = size.shortest, options.gapped
        self.corrects_for_size = options.gapped and options.searchsp is None
        self.correction = finite_size_block(&scoring.gapped, &scoring.ungapped, scoring.gaps)
        if scoring.gapped.lambda_:
            self.set_gapped_lambda(scoring.gapped.lambda_)
        self.evalue_limit = self.preliminary_evalue = options.evalue
        if options.composition_mode > 1 and self.corrects_for_size:
            self.preliminary_evalue *= COMPOSITION_EVALUE_SLACK
        self.preliminary_hitlist_size = min(preliminary_hitlist_size(options), 2**31 - 1)

    def set_gapped_lambda(self, double lambda_):
        """A PSSM may bring its own. A raw score is then worth as much of an alignment's length as its bits are."""
        cdef double ratio = lambda_ / self.scoring.gapped.lambda_
        self.correction = finite_size_block(&self.scoring.gapped, &self.scoring.ungapped, self.scoring.gaps)
        self.correction.mean.slope *= ratio
        self.correction.variance.slope *= ratio
        self.correction.covariance.slope *= ratio
        self.gapped_lambda = lambda_
        self.gapped_drop, self.final_drop = self.drops_at(lambda_)

    def drops_at(self, double lambda_):
        """The raw preliminary and final X-drops."""
        drop = raw_score(self.options.xdrop_gap * M_LN2 / lambda_)
        return drop, max(drop, raw_score(self.options.xdrop_gap_final * M_LN2 / lambda_))

    def apply_to(self, QueryInfo queries not None, search_spaces=None):
        """Fill in each context. The pieces of split queries are given the search spaces of the whole ones."""
        cdef Context* context
        for index in range(queries.contexts.size()):
            context = &queries.contexts[index]
            context.valid = self.set_ungapped_block(context)
            if context.valid:
                self.set_statistics(context)
                if search_spaces is not None:
                    context.search_space = search_spaces[index]
                if context.profile and context.profile.gapped.lambda_:  # the search space stays that of the matrix
                    context.karlin = context.profile.gapped
                self.set_cutoffs(queries, context)

    cdef int set_ungapped_block(self, Context* context) except -1:
        """Returns whether the context has one."""
        cdef const Sequence* query = &context.sequence
        cdef ScoringSystem scoring = self.scoring
        return ungapped_block(&scoring.matrix, scoring.background, query.letters, query.length, &context.ungapped)

    cdef int set_statistics(self, Context* context) except -1:
        cdef ScoringSystem scoring = self.scoring
        cdef int32_t length = context.sequence.length
        cdef TabulatedStatistics* row = &scoring.gapped if self.gapped else &scoring.ungapped
        context.karlin = tabulated_block(row) if self.gapped else context.ungapped
        context.length_adjustment = length_adjustment(
            &context.karlin, row.alpha, row.beta, length, self.database_letters, self.size.sequences
        )
        context.search_space = self.options.searchsp or search_space(
            context.length_adjustment, length, self.database_letters, self.size.sequences
        )
        return 0

    cdef int set_cutoffs(self, QueryInfo queries, Context* context) except -1:
        if self.corrects_for_size:
            context.gapped_cutoff = corrected_cutoff(
                &context.karlin,
                &self.correction,
                self.preliminary_evalue,
                context.sequence.length,
                self.shortest_subject,
                self.database_letters,
            )
        else:
            context.gapped_cutoff = classic_cutoff(&context.karlin, self.preliminary_evalue, context.search_space)
        cdef double trigger = (self.options.gap_trigger * M_LN2 + context.ungapped.log_K) / context.ungapped.lambda_
        context.ungapped_cutoff = min(context.gapped_cutoff, raw_score(trigger))
        if context.profile and context.profile.ungapped.lambda_:  # the trigger stays that of the query's letters
            context.ungapped = context.profile.ungapped
        context.ungapped_drop = raw_score(ceil(self.options.xdrop_ungap * M_LN2 / context.ungapped.lambda_))
        return 0

    cdef int32_t preliminary_length(self, int32_t subject_length) noexcept nogil:
        """The length of a subject in the E-values of the preliminary stage, and of an ungapped search."""
        return subject_length

    cdef double evalue(self, const Context* context, double score, int32_t subject_length) noexcept nogil:
        if not self.corrects_for_size:
            return classic_evalue(&context.karlin, score, context.search_space)
        return corrected_evalue(
            &context.karlin, &self.correction, score, context.sequence.length, subject_length, self.database_letters
        )

    cdef int set_evalues(self, QueryInfo queries, Hit& hit, int32_t scale, int32_t length, bint final) except -1 nogil:
        """The hit's scores are `scale` times the raw ones, and the statistics see a subject of this length."""
        cdef Hsp* hsp
        cdef size_t index
        for index in range(hit.hsps.size()):
            hsp = &hit.hsps[index]
            hsp.evalue = self.evalue(&queries.contexts[hsp.context], <double> hsp.score / scale, length)
            hsp.linked = 1
        if queries.linker is not None and not hit.hsps.empty():
            queries.linker.link(hit, scale, length, final)
        return 0

    cdef int keep_significant(self, QueryInfo queries, Hit& hit, int32_t scale, int32_t length) except -1 nogil:
        """How every traceback ends."""
        self.set_evalues(queries, hit, scale, length, self.gapped)
        screen_by_evalue(hit, self.evalue_limit)
        return 0


cdef int32_t raw_score(double score) noexcept nogil:
    """Without the fraction, and small enough for sums of 32-bit scores."""
    return <int32_t> max(min(score, <double> LARGEST_RAW_SCORE), -<double> LARGEST_RAW_SCORE)


def preliminary_hitlist_size(options):
    """More subjects go to the traceback than are asked for, because it can change their order."""
    wanted = options.hitlist_size
    if options.composition_mode:
        return 2 * max(wanted, 500) + 50
    return min(max(2 * wanted, 10), wanted + 50) if options.gapped else wanted
