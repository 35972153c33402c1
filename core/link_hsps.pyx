"""Linking joins the HSPs of a hit into sets, whose members share one E-value from sum statistics.

HSPs link within a pair of strands; frames mix freely, by their residue offsets. Here is what both methods share.
"""

from libcpp.algorithm cimport sort

from cyblast.core.hits.hsp cimport Hit, hsp_as_tuple, hsp_from_tuple, sort_by_score
from cyblast.core.query_info cimport QueryInfo

from cyblast.core.division.work import ONE_THREAD, share

ctypedef Hsp* HspPointer

cdef enum:
    PAIRS_OF_STRANDS = 4
    MANY = 5000  # HSPs in one hit, whose groups are then worth a thread each


def linker_for(parameters, queries, threads=ONE_THREAD):
    """For one batch, whose contexts have been filled in."""
    # Imported late, because they derive from this module, and a search needs only one of them.
    if parameters.options.linking.longest_intron:
        from cyblast.core.linking.uneven_gap import UnevenGapLinker
        return UnevenGapLinker(parameters, queries, threads)
    from cyblast.core.linking.even_gap import EvenGapLinker
    return EvenGapLinker(parameters, queries, threads)


cdef class GroupLinker(Linker):
    def __init__(self, parameters, QueryInfo queries not None, threads):
        self.contexts.assign(queries.contexts.begin(), queries.contexts.end())
        self.decay, self.threads = parameters.options.linking.decay, threads

    cdef int link(self, Hit& hit, int32_t scale, int32_t subject_length, bint final) except -1 nogil:
        cdef HspPointer only = hit.hsps.data()
        cdef Group group = Group(&only, 1, scale, subject_length, final)
        cdef Group groups[PAIRS_OF_STRANDS]
        cdef vector[HspPointer] listed
        cdef size_t index, first = 0, group_count = 0, count = hit.hsps.size()
        if count == 1:
            return self.link_group(&group)
        sort_by_score(hit.hsps)
        listed.resize(count)
        for index in range(count):
            listed[index] = &hit.hsps[index]
        sort(listed.begin(), listed.end(), &is_listed_earlier)
        for index in range(1, count + 1):
            if index == count or strands(listed[index]) != strands(listed[first]):
                group.hsps, group.count = &listed[first], index - first
                groups[group_count], group_count, first = group, group_count + 1, index
        if count >= MANY:
            return self.share_groups(groups, group_count)
        for index in range(group_count):
            self.link_group(&groups[index])
        return 0

    cdef int share_groups(self, const Group* groups, size_t count) except -1 with gil:
        def link_one(GroupLinker linker, size_t index):
            with nogil:
                linker.link_group(&groups[index])

        share(self.threads, range(count), lambda: self, link_one)
        return 0

    cdef int link_group(self, const Group* group) except -1 nogil:
        """Set `evalue` and `linked` in each HSP."""
        raise NotImplementedError

    cdef double nats(self, const Group* group, int32_t member, double so_far) noexcept nogil:
        """Add one HSP to a sum. The rounding decides the order of sets with equal totals of raw scores."""
        cdef const Context* context = &self.contexts[group.hsps[member].context]
        return so_far + context.karlin.lambda_ / group.scale * group.hsps[member].score - context.karlin.log_K

    cdef SumSpace space(self, const Group* group, int32_t member, int32_t subject_share) noexcept nogil:
        """From the context of one member. The subject loses the length adjustment divided by `subject_share`."""
        cdef const Context* context = &self.contexts[group.hsps[member].context]
        cdef double query = max(context.sequence.length - context.length_adjustment, 1)
        cdef double subject = max(group.subject_length - context.length_adjustment // subject_share, 1)
        return SumSpace(query * subject, context.search_space, self.decay)

    def linked(self, hsps, int32_t subject_length, int32_t scale=1, bint final=False):
        """Each HSP of one hit, in score order, followed by its E-value and the size of its set."""
        cdef Hit hit
        for fields in hsps:
            hit.hsps.push_back(hsp_from_tuple(fields))
            self.contexts.at(hit.hsps.back().context)  # raises if there is no such context
        self.link(hit, scale, subject_length, final)
        return [(*hsp_as_tuple(hsp), hsp.evalue, hsp.linked) for hsp in hit.hsps]


cdef inline int32_t strands(const Hsp* hsp) noexcept nogil:
    return 2 * (hsp.query_frame < 0) + (hsp.subject_frame < 0)


cdef bint is_listed_earlier(const Hsp* a, const Hsp* b) noexcept nogil:
    if strands(a) != strands(b):
        return strands(a) < strands(b)
    if a.query.start != b.query.start:
        return a.query.start > b.query.start
    if a.query.stop != b.query.stop:
        return a.query.stop > b.query.stop
    if a.subject.start != b.subject.start:
        return a.subject.start > b.subject.start
    if a.subject.stop != b.subject.stop:
        return a.subject.stop > b.subject.stop
    return a < b
