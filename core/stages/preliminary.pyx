"""The preliminary stage: the loop over subjects, from seeds to each query's best subjects."""

cimport cython
from cython.operator cimport dereference, preincrement
from libc.stdint cimport int32_t, int64_t
from libcpp.map cimport map
from libcpp.vector cimport vector

from cyblast.core.containers cimport entry_of
from cyblast.core.division.stitch cimport ANY_CONTEXT, OVERLAP, SUBJECT_AXIS, Seam, absorb_at, pool, shift
from cyblast.core.division.subject_parts cimport Origin, SubjectParts
from cyblast.core.hits.hit_filters cimport keep_best_per_query_range, keep_covering
from cyblast.core.hits.hitlist cimport HitLists
from cyblast.core.hits.hsp cimport Hit, Hsp, Segment, screen_by_evalue, sort_by_score, sort_segments
from cyblast.core.query_info cimport QueryInfo
from cyblast.core.seqsrc cimport SeqSrc
from cyblast.core.sequence cimport Sequence
from cyblast.core.stages.base cimport Extender, Seeder, Tracer
from cyblast.core.stats.parameters cimport Parameters

from cyblast.core.hits.hitlist import UNLIMITED

cdef enum:
    RUN_LETTERS = 1 << 18  # short subjects are seeded together, and are still in the cache when they are extended
    STRETCH_OVERLAP = 3  # a packed stretch starts with a whole byte, and so may reach back across a short hard mask

ctypedef map[int32_t, vector[Hsp]] HspsByQuery


@cython.final
cdef class ChunkHsps:
    """What one chunk of a long subject gave, until the others are done."""

    cdef int frame
    cdef int32_t start
    cdef HspsByQuery by_query

    def absorb(self, ChunkHsps later not None):
        """Take over what the same chunk gave for later contexts, which were searched apart."""
        self.frame, self.start = later.frame, later.start
        take_all(self.by_query, later.by_query)


@cython.final
cdef class SubjectSearch:
    """One thread's share of the preliminary stage. What it finds collects in `hits`.

    An ungapped search has no later stage, so it brings a tracer, which makes each hit final before it competes.
    """

    cdef readonly HitLists hits
    cdef readonly int64_t segment_count
    cdef Parameters parameters
    cdef QueryInfo queries
    cdef SeqSrc source
    cdef SubjectParts parts
    cdef Seeder seeder
    cdef Extender extender
    cdef Tracer tracer
    cdef bint subject_besthit
    cdef double least_coverage
    cdef vector[Segment] segments
    cdef Hit hit

    def __init__(
        self,
        Parameters parameters not None,
        QueryInfo queries not None,
        SeqSrc source not None,
        SubjectParts parts not None,
        Seeder seeder not None,
        Extender extender not None,
        Tracer tracer=None,
    ):
        self.parameters, self.queries, self.source, self.parts = parameters, queries, source, parts
        self.seeder, self.extender, self.tracer = seeder, extender, tracer
        limit = UNLIMITED if parameters.options.has_contests else parameters.preliminary_hitlist_size
        self.hits = HitLists(queries.query_count, limit)
        self.subject_besthit, self.least_coverage = parameters.options.subject_besthit, parameters.options.qcov_hsp_perc

    def search(self, int32_t first_oid, int32_t end_oid):
        """Search a range of subjects, except long ones. Returns their chunks (oid, frame, start), for any thread."""
        cdef vector[int32_t] long_oids
        end_oid = min(end_oid, self.source.oid_count)
        with nogil:
            while first_oid < end_oid:
                first_oid = self.gather_run(first_oid, end_oid, long_oids)
                self.search_run()
        return [(oid, *chunk) for oid in long_oids for chunk in self.parts.chunks(self.source.length(oid))]

    def search_chunk(self, int32_t oid, int frame, int32_t start):
        cdef ChunkHsps found = ChunkHsps()
        cdef Sequence subject
        if (frame, start) not in self.parts.chunks(self.source.length(oid)):
            raise IndexError((frame, start))
        found.frame, found.start = frame, start
        with nogil:
            self.source.fetch(oid, &subject)
            self.parts.clear()
            self.parts.add_chunk(oid, &subject, frame, start)
            self.extend_subject(self.seed(), found.by_query)
        return found

    def join_chunks(self, int32_t oid, chunks):
        """Finish a long subject, from what all its chunks gave, in their order."""
        cdef ChunkHsps chunk, frame = ChunkHsps()
        cdef HspsByQuery whole
        cdef int32_t length = self.source.length(oid)
        for chunk in chunks:
            if chunk.frame != frame.frame:
                take_all(whole, frame.by_query)
                frame.frame = chunk.frame
            self.join_chunk(frame.by_query, chunk)
        take_all(whole, frame.by_query)
        with nogil:
            self.save_all(oid, length, whole)

    cdef int32_t gather_run(self, int32_t oid, int32_t end_oid, vector[int32_t]& long_oids) except -1 nogil:
        """Collect the parts of the next short subjects, and return the first oid left."""
        cdef Sequence subject
        self.parts.clear()
        while oid < end_oid and self.parts.letters < RUN_LETTERS:
            if self.source.includes(oid):
                self.source.fetch(oid, &subject)
                if self.parts.is_long(&subject):
                    long_oids.push_back(oid)
                else:
                    self.parts.add_subject(oid, &subject)
            oid += 1
        return oid

    cdef int search_run(self) except -1 nogil:
        cdef Segment* segment = self.seed()
        cdef HspsByQuery found
        cdef Origin origin
        while segment < self.end_of_segments():
            origin = self.parts.origins[segment.subject]
            if origin.is_whole:
                segment = self.extend_part(segment)
                self.save(origin.oid, origin.subject_length)
            else:
                segment = self.extend_subject(segment, found)
                self.save_all(origin.oid, origin.subject_length, found)
        return 0

    cdef Segment* seed(self) except? NULL nogil:
        self.segments.clear()
        self.seeder.find(self.parts.sequences, self.segments)
        self.segment_count += self.segments.size()
        sort_segments(self.segments.data(), self.end_of_segments())
        return self.segments.data()

    cdef inline Segment* end_of_segments(self) noexcept nogil:
        return self.segments.data() + self.segments.size()

    cdef inline int32_t query_of(self, const Segment* segment) noexcept nogil:
        return self.queries.contexts[segment.context].query

    cdef Segment* extend_subject(self, Segment* first, HspsByQuery& found) except? NULL nogil:
        """Extend the segments of all parts of one subject, and return the next segment."""
        cdef Segment* segment = first
        cdef vector[Hsp]* hsps
        cdef Origin origin
        cdef int32_t oid = self.parts.origins[first.subject].oid if first < self.end_of_segments() else 0
        while segment < self.end_of_segments() and self.parts.origins[segment.subject].oid == oid:
            origin = self.parts.origins[segment.subject]
            segment = self.extend_part(segment)
            hsps = entry_of(found, self.hit.query)
            if origin.frame == 0 and starts_before(self.hit.hsps, origin.start + STRETCH_OVERLAP):
                absorb_at(self.seam_at(origin.start), hsps[0], self.hit.hsps)
            hsps.insert(hsps.end(), self.hit.hsps.begin(), self.hit.hsps.end())
        return segment

    cdef Segment* extend_part(self, Segment* first) except NULL nogil:
        """Fill the hit from the segments that share the part and the query of the first, and return the next one."""
        cdef Origin origin = self.parts.origins[first.subject]
        cdef Segment* stop = first + 1
        cdef size_t index
        self.hit.query = self.query_of(first)
        while stop < self.end_of_segments() and stop.subject == first.subject and self.query_of(stop) == self.hit.query:
            stop += 1
        self.hit.hsps.clear()
        self.extender.extend(&self.parts.sequences[first.subject], first, stop, self.hit.hsps)
        for index in range(self.hit.hsps.size()):
            shift(&self.hit.hsps[index], SUBJECT_AXIS, origin.start)
            self.hit.hsps[index].subject_frame = origin.frame
            self.hit.hsps[index].query_frame = self.queries.contexts[self.hit.hsps[index].context].frame
        return stop

    cdef inline Seam seam_at(self, int32_t position) noexcept nogil:
        return Seam(SUBJECT_AXIS, position, OVERLAP, False, ANY_CONTEXT, self.tracer is None)

    cdef int join_chunk(self, HspsByQuery& frame, ChunkHsps chunk) except -1:
        cdef HspsByQuery.iterator entry = chunk.by_query.begin()
        cdef vector[Hsp]* so_far
        while entry != chunk.by_query.end():
            so_far = entry_of(frame, dereference(entry).first)
            absorb_at(self.seam_at(chunk.start), so_far[0], dereference(entry).second)
            pool(so_far[0], dereference(entry).second)
            if self.subject_besthit:
                keep_best_per_query_range(so_far[0], self.queries, True)
            preincrement(entry)
        return 0

    cdef int save_all(self, int32_t oid, int32_t subject_length, HspsByQuery& found) except -1 nogil:
        cdef HspsByQuery.iterator entry = found.begin()
        while entry != found.end():
            self.hit.query = dereference(entry).first
            self.hit.hsps.swap(dereference(entry).second)
            sort_by_score(self.hit.hsps)
            self.save(oid, subject_length)
            preincrement(entry)
        found.clear()
        return 0

    cdef int save(self, int32_t oid, int32_t subject_length) except -1 nogil:
        cdef Sequence subject
        if self.hit.hsps.empty():
            return 0
        self.hit.oid, self.hit.subject_length = oid, subject_length
        if self.subject_besthit:
            keep_best_per_query_range(self.hit.hsps, self.queries, True)
        cdef int32_t counted_length = self.parameters.preliminary_length(subject_length)
        self.parameters.set_evalues(self.queries, self.hit, 1, counted_length, False)
        screen_by_evalue(self.hit, self.parameters.preliminary_evalue)
        if self.tracer is not None and not self.hit.hsps.empty():
            self.source.fetch(oid, &subject)
            self.hit.steps.clear()
            self.tracer.trace(&subject, self.hit)
            if keep_covering(self.hit.hsps, self.queries, self.least_coverage):
                screen_by_evalue(self.hit, self.parameters.preliminary_evalue)
        return 0 if self.hit.hsps.empty() else self.hits.add(self.hit)


cdef int take_all(HspsByQuery& whole, HspsByQuery& part) except -1:
    cdef HspsByQuery.iterator entry = part.begin()
    while entry != part.end():
        pool(entry_of(whole, dereference(entry).first)[0], dereference(entry).second)
        preincrement(entry)
    part.clear()
    return 0


cdef bint starts_before(const vector[Hsp]& hsps, int32_t position) noexcept nogil:
    cdef size_t index
    for index in range(hsps.size()):
        if hsps[index].subject.start < position:
            return True
    return False
