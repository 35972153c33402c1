"""The statistics and the stages of PHI-BLAST.

The seeds of an HSP are the numbers of its two occurrences. The hits of all occurrences in the query are ranked and
filtered together, and since none are ever linked, `linked` carries the query's number until they are split.
"""

cimport cython
from libc.math cimport M_LN2, exp, log
from libc.stdint cimport int32_t, int64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from cyblast.core.backend cimport Backend
from cyblast.core.blast_stat cimport tabulated_block
from cyblast.core.gapalign cimport Pair, pair_of
from cyblast.core.hits.alignments cimport Alignment, Alignments
from cyblast.core.hits.hitlist cimport HitLists
from cyblast.core.hits.hsp cimport Hit, Hsp, hsp_from_tuple, sort_by_score
from cyblast.core.phi.align cimport Anchor, AnchoredAligner
from cyblast.core.phi_lookup cimport Occurrence, PatternLookup
from cyblast.core.query_info cimport Context, QueryInfo
from cyblast.core.seqsrc cimport SeqSrc
from cyblast.core.sequence cimport Sequence
from cyblast.core.stages.base cimport Tracer
from cyblast.core.stats.parameters cimport Parameters
from cyblast.core.stats.scoring cimport ScoringSystem

cdef enum:
    HIGHEST_CUTOFF = 100
    CUTOFF_SLACK = 5  # the cutoff rests on an estimate of the number of occurrences, so it lets more through


@cython.final
cdef class PatternParameters(Parameters):
    """For one query. E = C (1 + lambda S) exp(-lambda S), times the occurrences in the query and in all subjects."""

    cdef readonly PatternLookup pattern
    cdef public int64_t subject_occurrences  # 1 until they have been counted, which leaves the order of hits the same
    cdef vector[Occurrence] occurrences  # in the query
    cdef int32_t distinct_occurrences
    cdef double probability
    cdef double factor  # C

    def __init__(
        self, options, ScoringSystem scoring, size, PatternLookup pattern not None, double probability, double factor
    ):
        super().__init__(options, scoring, size)
        self.pattern, self.probability, self.factor, self.subject_occurrences = pattern, probability, factor, 1

    def query_occurrences(self):
        return [(occurrence.start, occurrence.stop) for occurrence in self.occurrences]

    def split(self, Alignments pooled not None):
        """The alignments of each occurrence in the query, with their subjects ranked anew and their bit scores."""
        subjects = [{} for _ in range(self.occurrences.size())]
        for index in range(pooled.table.size()):
            subjects[pooled.table[index].linked].setdefault(pooled.table[index].oid, []).append(index)
        return [self.part_of(pooled, by_oid) for by_oid in subjects]

    cdef Alignments part_of(self, Alignments pooled, dict indices_by_oid):
        cdef Alignments part = Alignments()
        cdef Alignment alignment
        cdef string query_row, subject_row
        part.query_letters.assign(pooled.query_letters)
        ranks = [(pooled.table[indices[0]].score, oid) for oid, indices in indices_by_oid.items()]
        for _, oid in sorted(ranks, reverse=True):
            for index in indices_by_oid[oid]:
                alignment = pooled.table[index]
                pooled.write_rows(&alignment, query_row, subject_row)
                alignment.linked, alignment.bit_score = 1, self.bit_score(alignment.score)
                part.add(alignment, query_row, subject_row)
        return part

    cdef double bit_score(self, int32_t score) noexcept nogil:
        cdef double nats = self.scoring.gapped.lambda_ * score
        return (nats - log(self.factor) - log(1 + nats)) / M_LN2

    cdef int set_ungapped_block(self, Context* context) except -1:
        context.ungapped = tabulated_block(&self.scoring.gapped)
        return True

    cdef int set_statistics(self, Context* context) except -1:
        """Occurrences that mostly overlap count as one."""
        cdef int32_t counted = 0, shortest = self.pattern.shortest
        context.karlin, context.length_adjustment = context.ungapped, shortest
        context.search_space = self.database_letters - self.size.sequences * shortest
        self.pattern.find(&context.sequence, self.occurrences)
        self.distinct_occurrences = 0
        for occurrence in self.occurrences:
            if not self.distinct_occurrences or 2 * (occurrence.start - counted) > shortest:
                self.distinct_occurrences, counted = self.distinct_occurrences + 1, occurrence.start
        return 0

    cdef int set_cutoffs(self, QueryInfo queries, Context* context) except -1:
        cdef double expected = context.search_space * self.probability
        cdef int32_t middle, low = 1, high = HIGHEST_CUTOFF
        while high - low > 1:
            middle = (low + high) // 2
            if self.expectation(middle, expected) > CUTOFF_SLACK * self.evalue_limit:
                low = middle
            else:
                high = middle
        context.gapped_cutoff = low
        return 0

    cdef double evalue(self, const Context* context, double score, int32_t subject_length) noexcept nogil:
        return self.expectation(score, self.subject_occurrences)

    cdef double expectation(self, double score, double subject_occurrences) noexcept nogil:
        cdef double nats = self.scoring.gapped.lambda_ * score
        return self.factor * (1 + nats) * self.distinct_occurrences * subject_occurrences * exp(-nats)


@cython.final
cdef class PatternStages(Tracer):
    """One thread's share of both stages. What the preliminary one finds collects in `hits`."""

    cdef readonly HitLists hits
    cdef readonly int64_t occurrence_count
    cdef PatternParameters parameters
    cdef QueryInfo queries
    cdef const Context* context
    cdef AnchoredAligner aligner
    cdef vector[Occurrence] occurrences  # in the subject at hand
    cdef Hsp blank

    def __init__(self, PatternParameters parameters not None, QueryInfo queries not None, Backend backend, limit):
        self.parameters, self.queries, self.context = parameters, queries, &queries.contexts.at(0)
        self.aligner, self.hits = AnchoredAligner(parameters.pattern, backend), HitLists(1, limit)
        self.blank = hsp_from_tuple((0, 0, 0, 0, 0))

    def search(self, SeqSrc source not None, int32_t first_oid, int32_t end_oid):
        cdef Sequence subject
        cdef int32_t oid
        with nogil:
            for oid in range(first_oid, min(end_oid, source.oid_count)):
                if source.includes(oid):
                    source.fetch(oid, &subject)
                    self.find_occurrences(subject)
                    self.occurrence_count += self.occurrences.size()
                    if self.occurrences.size():
                        self.extend(&subject, oid)

    cdef int find_occurrences(self, Sequence subject) except -1 nogil:
        subject.mask_count = 0  # only those of the query hide the pattern
        return self.parameters.pattern.find(&subject, self.occurrences)

    cdef int extend(self, const Sequence* subject, int32_t oid) except -1 nogil:
        cdef Pair pair = pair_of(self.parameters.scoring, &self.context.sequence, subject)
        cdef Hsp hsp = self.blank
        cdef size_t in_query, in_subject
        cdef Hit hit
        for in_query in range(self.parameters.occurrences.size()):
            for in_subject in range(self.occurrences.size()):
                hsp.query_seed, hsp.subject_seed = in_query, in_subject
                self.aligner.score(&pair, self.anchor_of(hsp), self.parameters.gapped_drop, &hsp)
                if hsp.score >= self.context.gapped_cutoff:
                    hit.hsps.push_back(hsp)
        if hit.hsps.empty():
            return 0
        hit.query, hit.oid, hit.subject_length = 0, oid, subject.length
        sort_by_score(hit.hsps)
        self.parameters.set_evalues(self.queries, hit, 1, subject.length, False)
        hit.evalue = hit.hsps[0].evalue
        return self.hits.add(hit)

    cdef int trace(self, const Sequence* subject, Hit& hit) except -1 nogil:
        cdef Pair pair = pair_of(self.parameters.scoring, &self.context.sequence, subject)
        cdef vector[Hsp] preliminary
        cdef size_t index
        cdef Hsp hsp
        preliminary.swap(hit.hsps)
        self.find_occurrences(subject[0])
        for hsp in preliminary:
            self.aligner.align(&pair, self.anchor_of(hsp), self.parameters.final_drop, &hsp, hit.steps)
            if hsp.score >= self.context.gapped_cutoff:
                hit.hsps.push_back(hsp)
        sort_by_score(hit.hsps)
        self.parameters.keep_significant(self.queries, hit, 1, subject.length)
        for index in range(hit.hsps.size()):
            hit.hsps[index].linked = hit.hsps[index].query_seed
        return 0

    cdef inline Anchor anchor_of(self, const Hsp& hsp) noexcept nogil:
        return Anchor(self.parameters.occurrences[hsp.query_seed], self.occurrences[hsp.subject_seed])
