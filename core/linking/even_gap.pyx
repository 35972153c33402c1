"""Even-gap linking: chains of HSPs are taken out one after another, the more significant of two kinds each time.

The gaps of a bounded chain are short on both sequences; those of an unbounded chain may have any length.
"""

cimport cython
from libc.math cimport floor, log
from libc.stdint cimport INT32_MAX, int32_t, int64_t
from libcpp.algorithm cimport nth_element, swap
from libcpp.vector cimport vector

from cyblast.core.blast_stat cimport KarlinBlk
from cyblast.core.containers cimport refill
from cyblast.core.division.pulse cimport Pulse, beat
from cyblast.core.hits.hsp cimport Hsp, same_end, same_start, span
from cyblast.core.link_hsps cimport FEW, Group, GroupLinker
from cyblast.core.linking.heaviest_chain cimport UNBOUNDED, Box, Chains, find_best, may_follow, remove_box, start_chains
from cyblast.core.query_info cimport Context, QueryInfo
from cyblast.core.sequence cimport Range
from cyblast.core.stats.parameters cimport raw_score
from cyblast.core.stats.sum_stats cimport SumSpace, bounded_evalue, capped, lone_evalue, share_of_size, unbounded_evalue

cdef enum:
    REACH = 50  # of a bounded chain: a gap of 40 residues, or an overlap of 9
    MOST_TRIMMED = 5  # from each end of an HSP, to allow that overlap

cdef double KIND_CHANCE = 0.5 + 1e-9  # of each kind of chain, where both are tried


cdef struct Cutoffs:  # what an HSP costs a chain
    int32_t bounded  # 0 if there are to be no bounded chains
    int32_t unbounded


cdef struct Head:  # the first HSP of a chain
    int32_t query_start
    int32_t subject_start
    int32_t member


cdef struct Overlong:
    # What is left of an unbounded chain that was too long to be significant. While it outweighs every chain that is
    # short enough, the heaviest is too long as well, and need not be found.
    vector[int32_t] weights  # of its members; 0 for other HSPs
    int64_t surplus


cdef struct Kind:
    Chains chains
    double evalue  # of its best chain


cdef struct Rounds:
    bint tries_both
    Kind bounded
    Kind unbounded
    Overlong overlong
    vector[Head] heads  # of each HSP that has been taken


@cython.final
cdef class EvenGapLinker(GroupLinker):
    # The cutoffs follow the batch as a whole, so in BLAST+ too E-values depend on the other queries.
    cdef KarlinBlk karlin  # with the smallest lambda
    cdef int32_t word_cutoff  # the smallest
    cdef int32_t mean_length
    cdef int64_t database_length
    cdef int32_t codon  # 3 if the subjects are translated, otherwise 1
    cdef bint is_blastn
    cdef size_t longest_chain  # that can be significant

    def __init__(self, parameters, QueryInfo queries not None, threads):
        super().__init__(parameters, queries, threads)
        translation = parameters.options.translation
        self.codon = 3 if translation is not None and translation.subject_code is not None else 1
        self.database_length = parameters.size.letters // self.codon
        self.is_blastn = parameters.options.nucleotide is not None
        self.mean_length = (queries.concatenated_length - 1) // max(len(queries), 1)
        self.survey_contexts()
        while share_of_size(self.longest_chain + 1, self.decay) > 0:
            self.longest_chain += 1

    cdef void survey_contexts(self) noexcept:
        cdef Context context
        self.word_cutoff = INT32_MAX
        for context in self.contexts:
            if context.valid:
                self.word_cutoff = min(self.word_cutoff, context.ungapped_cutoff)
                if self.karlin.lambda_ == 0 or context.ungapped.lambda_ < self.karlin.lambda_:
                    self.karlin = context.ungapped

    cdef Cutoffs cutoffs(self, int32_t subject_length, bint is_final) noexcept nogil:
        if self.is_blastn:
            return Cutoffs(0 if is_final else self.word_cutoff, 0)
        cdef double K = self.karlin.K, m = max(self.mean_length, 1), n = max(subject_length, 1)
        cdef double expected = <int32_t> (log(K * m * n) / self.karlin.H + 0.5)
        m, n = max(m - expected, 1.0), max(n - expected, 1.0)
        cdef double rate = 2 * K * log((self.database_length if self.database_length > n else n + expected) / n)
        if m * n <= 8 * REACH * REACH:
            return Cutoffs(0, self.score_beyond(0.25 * rate * m * n))
        cdef int32_t bounded = self.score_beyond(rate * REACH * REACH / KIND_CHANCE)
        return Cutoffs(max(bounded, self.word_cutoff), self.score_beyond(0.25 * rate * m * n / KIND_CHANCE))

    cdef inline int32_t score_beyond(self, double chances) noexcept nogil:
        return raw_score(floor(log(max(chances, 1e-300)) / self.karlin.lambda_) + 1)

    cdef int link_group(self, const Group* group) except -1 nogil:
        # BLAST+ takes a third of the length adjustment from a translated subject, although both count residues.
        cdef SumSpace space = self.space(group, 0, self.codon)
        cdef int32_t member
        if group.count > FEW or has_follower(group):
            return self.take_chains(group, &space)
        for member in range(group.count):
            group.hsps[member].evalue, group.hsps[member].linked = lone_evalue(&space, self.nats(group, member, 0)), 1
        return 0

    cdef int take_chains(self, const Group* group, const SumSpace* space) except -1 nogil:
        cdef Rounds rounds
        cdef Kind* winner
        cdef vector[int32_t] chain
        cdef int32_t left = group.count
        cdef Pulse pulse = Pulse(0, 0)
        start_rounds(&rounds, group, self.cutoffs(group.subject_length, group.is_final))
        while left:
            winner = self.choose(&rounds, group, space)
            # A copy, as removing its first member clears the original.
            chain.assign(winner.chains.best.begin(), winner.chains.best.end())
            take(&rounds, group, chain, winner.evalue)
            left -= chain.size()
            beat(&pulse)
        order_twins(group, rounds.heads.data())
        return 0

    cdef Kind* choose(self, Rounds* rounds, const Group* group, const SumSpace* space) except NULL nogil:
        if not rounds.tries_both:
            self.refresh(&rounds.unbounded, group, space, False)
            return &rounds.unbounded
        if self.refresh(&rounds.bounded, group, space, True) == 0 or rounds.overlong.surplus > 0:
            return &rounds.bounded  # it cannot be beaten
        cdef bint is_new = rounds.unbounded.chains.best.empty()
        if self.refresh(&rounds.unbounded, group, space, True) < rounds.bounded.evalue:
            return &rounds.unbounded
        if is_new and rounds.unbounded.chains.best.size() > self.longest_chain:
            note_overlong(&rounds.overlong, &rounds.unbounded.chains, self.longest_chain)
        return &rounds.bounded

    cdef double refresh(self, Kind* kind, const Group* group, const SumSpace* space, bint tries_both) except -1 nogil:
        """Find the best chain, unless the last one is still whole. Returns its E-value."""
        if not kind.chains.best.empty():
            return kind.evalue
        find_best(&kind.chains)
        cdef int32_t index, count = kind.chains.best.size()
        cdef double nats = 0
        for index in range(count - 1, -1, -1):
            nats = self.nats(group, kind.chains.best[index], nats)
        if kind.chains.reach == UNBOUNDED:
            kind.evalue = unbounded_evalue(space, count, nats)
        else:
            kind.evalue = bounded_evalue(space, count, nats, REACH * REACH)
        if tries_both and count > 1:
            kind.evalue = capped(2 * kind.evalue)
        return kind.evalue

    def cutoffs_for(self, int32_t subject_length, bint final=False):
        """Of bounded and of unbounded chains."""
        cdef Cutoffs cutoffs = self.cutoffs(subject_length, final)
        return cutoffs.bounded, cutoffs.unbounded


cdef int start_rounds(Rounds* rounds, const Group* group, Cutoffs cutoffs) except -1 nogil:
    cdef vector[Box] boxes
    cdef int32_t member
    boxes.resize(group.count)
    for member in range(group.count):
        boxes[member] = trimmed(group.hsps[member])
    rounds.tries_both, rounds.overlong.surplus = cutoffs.bounded != 0, 0
    rounds.heads.resize(group.count)
    if rounds.tries_both:
        start_chains(&rounds.bounded.chains, boxes, cutoffs.bounded, REACH)
    return start_chains(&rounds.unbounded.chains, boxes, cutoffs.unbounded, UNBOUNDED)


cdef void take(Rounds* rounds, const Group* group, vector[int32_t]& chain, double evalue) noexcept nogil:
    cdef Head head = Head(group.hsps[chain[0]].query.start, group.hsps[chain[0]].subject.start, chain[0])
    cdef int32_t member
    for member in chain:
        group.hsps[member].evalue, group.hsps[member].linked, rounds.heads[member] = evalue, chain.size(), head
        remove_box(&rounds.unbounded.chains, member)
        if rounds.tries_both:
            remove_box(&rounds.bounded.chains, member)
        if rounds.overlong.surplus > 0:
            rounds.overlong.surplus -= rounds.overlong.weights[member]


cdef int note_overlong(Overlong* overlong, Chains* chains, size_t longest_chain) except -1 nogil:
    cdef vector[int32_t] left
    cdef int32_t member
    cdef size_t index
    for index in range(chains.nodes.size()):
        if not chains.nodes[index].is_removed:
            left.push_back(chains.nodes[index].weight)
    nth_element(left.begin(), left.end() - longest_chain, left.end())
    overlong.surplus = 0
    for index in range(left.size() - longest_chain, left.size()):
        overlong.surplus -= left[index]
    refill(overlong.weights, chains.nodes.size(), 0)
    for member in chains.best:
        overlong.weights[member] = chains.nodes[member].weight
        overlong.surplus += overlong.weights[member]
    return 0


cdef void order_twins(const Group* group, Head* heads) noexcept nogil:
    """HSPs that differ only in frames tie in score order. BLAST+ leaves them in the order of their chains.

    That decides between them when they are linked again.
    """
    cdef Hsp** hsps = group.hsps
    cdef int32_t member, at
    for member in range(1, group.count):
        at = member
        while at and are_twins(hsps[at][0], hsps[at - 1][0]) and starts_earlier(heads[at], heads[at - 1]):
            swap(hsps[at][0], hsps[at - 1][0])
            swap(heads[at], heads[at - 1])
            at -= 1


cdef inline bint are_twins(const Hsp& a, const Hsp& b) noexcept nogil:
    return a.score == b.score and same_start(a, b) and same_end(a, b)


cdef inline bint starts_earlier(const Head& a, const Head& b) noexcept nogil:
    if a.query_start != b.query_start:
        return a.query_start < b.query_start
    return a.subject_start < b.subject_start if a.subject_start != b.subject_start else a.member < b.member


cdef bint has_follower(const Group* group) noexcept nogil:
    cdef int32_t a, b
    for a in range(group.count):
        for b in range(group.count):
            if a != b and may_follow(trimmed(group.hsps[a]), trimmed(group.hsps[b])):
                return True
    return False


cdef inline Box trimmed(const Hsp* hsp) noexcept nogil:
    return Box(hsp.score, trimmed_range(hsp.query), trimmed_range(hsp.subject))


cdef inline Range trimmed_range(Range extent) noexcept nogil:
    cdef int32_t trim = min(span(extent) // 4, <int32_t> MOST_TRIMMED)
    return Range(extent.start + trim, extent.stop - trim)
