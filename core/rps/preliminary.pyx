"""The preliminary stage of RPS-BLAST: one profile at a time, against all queries of a batch."""

cimport cython
from libc.stdint cimport int32_t, int64_t
from libcpp.vector cimport vector

from cyblast.core.division.pulse cimport Pulse, beat
from cyblast.core.hits.hitlist cimport HitLists
from cyblast.core.hits.hsp cimport Hit, Hsp, Segment, screen_by_evalue, sort_by_score, sort_segments
from cyblast.core.query_info cimport Context, QueryInfo
from cyblast.core.rps.roles cimport ProfileSlot, ReversedParameters
from cyblast.core.rps.seeding cimport ProfileSeeder
from cyblast.core.rps.volume cimport ProfileVolume
from cyblast.core.seqsrc cimport SeqSrc
from cyblast.core.stages.base cimport Extender

from cyblast.core.stages.aa_gapped import ProteinExtender


@cython.final
cdef class ProfileScan:
    """One thread's share. What it finds collects in `hits`, by query and profile, but with the HSPs' roles reversed."""

    cdef readonly HitLists hits
    cdef readonly int64_t segment_count
    cdef readonly Extender extender
    cdef ReversedParameters parameters
    cdef QueryInfo queries
    cdef ProfileSlot slot
    cdef ProfileSeeder seeder
    cdef vector[Segment] segments
    cdef vector[Hsp] hsps
    cdef Hit hit
    cdef Pulse pulse

    def __init__(
        self,
        ReversedParameters parameters not None,
        QueryInfo queries not None,
        SeqSrc source,
        ProfileSeeder seeder not None,
        backend,
    ):
        self.parameters, self.queries, self.seeder, self.slot = parameters, queries, seeder, ProfileSlot(source)
        self.extender = ProteinExtender(parameters, self.slot.queries, backend)
        self.hits = HitLists(queries.query_count, parameters.preliminary_hitlist_size)

    def search(self, ProfileVolume volume not None, int32_t first_oid, int32_t end_oid):
        cdef int32_t oid, query
        with nogil:
            for oid in range(first_oid, end_oid):
                self.slot.load(volume, oid, False)
                if self.slot.source.includes(oid):
                    self.seeder.load(volume, oid - volume.first_oid, self.slot.context)
                    for query in range(self.queries.query_count):
                        self.search_query(query)

    cdef int search_query(self, int32_t query) except -1 nogil:
        cdef const Context* first = &self.queries.contexts[query * self.queries.contexts_per_query]
        cdef int32_t frame
        beat(&self.pulse)
        self.hit.hsps.clear()
        for frame in range(self.queries.contexts_per_query):
            if first[frame].valid:
                self.search_context(first + frame)
        if self.hit.hsps.empty():
            return 0
        self.hit.query, self.hit.oid, self.hit.subject_length = query, self.slot.oid, self.slot.context.query_length
        sort_by_score(self.hit.hsps)
        # At this stage BLAST+ counts the codons of the third frame, which is a base shorter than the second.
        self.parameters.set_evalues(self.slot.queries, self.hit, 1, first.query_length - (first.frame != 0), False)
        screen_by_evalue(self.hit, self.parameters.preliminary_evalue)
        return 0 if self.hit.hsps.empty() else self.hits.add(self.hit)

    cdef int search_context(self, const Context* context) except -1 nogil:
        cdef Hsp hsp
        self.slot.face(context, self.parameters.scale)
        self.segments.clear()
        self.seeder.find(&context.sequence, self.segments)
        if self.segments.empty():
            return 0
        cdef Segment* end = self.segments.data() + self.segments.size()
        self.segment_count += self.segments.size()
        sort_segments(self.segments.data(), end)
        self.hsps.clear()
        self.extender.extend(&context.sequence, self.segments.data(), end, self.hsps)
        for hsp in self.hsps:
            hsp.subject_frame = context.frame
            self.hit.hsps.push_back(hsp)
        return 0
