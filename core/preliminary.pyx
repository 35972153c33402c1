"""The preliminary stage: the loop over subjects, from seeds to each query's best subjects."""

cimport cython
from cython.operator cimport dereference, preincrement
from libc.stdint cimport int32_t, int64_t
from libcpp.map cimport map
from libcpp.vector cimport vector

from cyblast.core.hit_filters cimport keep_best_per_query_range, keep_covering
from cyblast.core.hitlist cimport HitLists
from cyblast.core.hsp cimport Hit, Hsp, Segment, screen_by_evalue, sort_segments
from cyblast.core.parameters cimport Parameters
from cyblast.core.query_info cimport QueryInfo
from cyblast.core.seqsrc cimport SeqSrc
from cyblast.core.sequence cimport Range, Sequence, part_of
from cyblast.core.stages cimport Extender, Seeder, Tracer
from cyblast.core.stitch cimport ANY_CONTEXT, OVERLAP, SUBJECT_AXIS, Seam, absorb_at, pool, shift

cdef enum:
    RUN_LETTERS = 1 << 16  # short subjects are seeded together, and are still in the cache when they are extended
    SUBJECT_CHUNK = 5_000_000  # BLAST+ takes longer subjects in overlapping chunks

ctypedef map[int32_t, vector[Hsp]] HspsByQuery


@cython.final
cdef class ChunkHsps:
    """What one chunk of a long subject gave, until the chunks before it are done."""

    cdef int32_t start
    cdef HspsByQuery by_query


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
    cdef Seeder seeder
    cdef Extender extender
    cdef Tracer tracer
    cdef bint subject_besthit
    cdef bint masks_hard
    cdef double least_coverage
    cdef vector[Sequence] run
    cdef vector[int32_t] run_oids
    cdef vector[int32_t] run_starts  # of the stretches between hard masks
    cdef vector[Range] first_masks  # the masked letters at the start of each
    cdef vector[Segment] segments
    cdef Hit hit

    def __init__(
        self,
        Parameters parameters not None,
        QueryInfo queries not None,
        SeqSrc source not None,
        Seeder seeder not None,
        Extender extender not None,
        Tracer tracer=None,
    ):
        self.parameters, self.queries, self.source = parameters, queries, source
        self.seeder, self.extender, self.tracer = seeder, extender, tracer
        self.hits = HitLists(queries.query_count, parameters.preliminary_hitlist_size)
        options = parameters.options
        self.subject_besthit, self.least_coverage = options.subject_besthit, options.qcov_hsp_perc
        self.masks_hard = options.subject_masks == "hard"

    def search(self, int32_t first_oid, int32_t end_oid):
        """Search the subjects of a range, except long ones. Returns their chunks, as (oid, start), for any thread."""
        cdef vector[int32_t] long_oids, masked_oids
        cdef int32_t oid
        end_oid = min(end_oid, self.source.oid_count)
        with nogil:
            while first_oid < end_oid:
                first_oid = self.gather_run(first_oid, end_oid, long_oids, masked_oids)
                self.search_run()
            for oid in masked_oids:
                self.search_masked(oid)
        step = SUBJECT_CHUNK - OVERLAP
        return [(oid, start) for oid in long_oids for start in range(0, self.source.length(oid) - OVERLAP, step)]

    def search_chunk(self, int32_t oid, int32_t start):
        cdef ChunkHsps found = ChunkHsps()
        cdef Range chunk = Range(start, min(<int64_t> start + SUBJECT_CHUNK, <int64_t> self.source.length(oid)))
        cdef vector[Range] masks
        cdef Sequence subject
        found.start = start
        with nogil:
            self.source.fetch(oid, &subject)
            part_of(&subject, chunk, masks, &subject)
            self.extend_stretches(&subject, found.by_query)
        return found

    def join_chunks(self, int32_t oid, chunks):
        """Finish a long subject, from what all its chunks gave, in order."""
        cdef ChunkHsps chunk, whole = ChunkHsps()
        cdef Sequence subject
        for chunk in chunks:
            self.join_chunk(whole, chunk)
        self.source.fetch(oid, &subject)
        self.save_all(oid, &subject, whole.by_query)

    cdef int32_t gather_run(
        self, int32_t oid, int32_t end_oid, vector[int32_t]& long_oids, vector[int32_t]& masked_oids
    ) except -1 nogil:
        """Collect the next short subjects without hard masks, and return the first oid left."""
        cdef int64_t letters = 0
        cdef Sequence subject
        self.run.clear()
        self.run_oids.clear()
        while oid < end_oid and letters < RUN_LETTERS:
            if self.source.includes(oid):
                self.source.fetch(oid, &subject)
                if subject.length > SUBJECT_CHUNK:
                    long_oids.push_back(oid)
                elif self.masks_hard and subject.mask_count:
                    masked_oids.push_back(oid)
                else:
                    self.run.push_back(subject)
                    self.run_oids.push_back(oid)
                    letters += subject.length + 1
            oid += 1
        return oid

    cdef int search_run(self) except -1 nogil:
        cdef Segment* segment = self.seed()
        cdef Segment* end = segment + self.segments.size()
        cdef int32_t subject
        while segment < end:
            subject, self.hit.query = segment.subject, self.query_of(segment)
            segment = self.extend_group(segment, end, self.hit.hsps)
            if self.subject_besthit:
                keep_best_per_query_range(self.hit.hsps, self.queries)
            self.save(self.run_oids[subject], &self.run[subject])
        return 0

    cdef int search_masked(self, int32_t oid) except -1 nogil:
        cdef HspsByQuery found
        cdef Sequence subject
        self.source.fetch(oid, &subject)
        self.extend_stretches(&subject, found)
        return self.save_all(oid, &subject, found)

    cdef int extend_stretches(self, const Sequence* subject, HspsByQuery& found) except -1 nogil:
        """BLAST+ takes each stretch between hard masks as a subject of its own; only the traceback can join them."""
        self.gather_stretches(subject)
        cdef Segment* segment = self.seed()
        cdef Segment* end = segment + self.segments.size()
        cdef int32_t start, query
        cdef size_t index
        while segment < end:
            start, query = self.run_starts[segment.subject], self.query_of(segment)
            segment = self.extend_group(segment, end, self.hit.hsps)
            for index in range(self.hit.hsps.size()):
                shift(&self.hit.hsps[index], SUBJECT_AXIS, start)
                found[query].push_back(self.hit.hsps[index])
        return 0

    cdef int gather_stretches(self, const Sequence* subject) except -1 nogil:
        """A stretch of a packed subject starts with a whole byte, and so with up to three masked letters."""
        cdef int32_t index, first, start, stop, count = subject.mask_count if self.masks_hard else 0
        cdef Sequence stretch = subject[0]
        cdef vector[Range] masks
        self.run.clear()
        self.run_starts.assign(<size_t> count + 1, 0)
        self.first_masks.resize(count + 1)
        for index in range(count + 1):
            if count:
                first = subject.masks[index - 1].stop if index else 0
                stop = subject.masks[index].start if index < count else subject.length
                self.run_starts[index] = start = first - first % 4 if subject.packed else first
                part_of(subject, Range(start, stop), masks, &stretch)
                self.first_masks[index] = Range(0, first - start)
                stretch.masks, stretch.mask_count = &self.first_masks[index], first > start
            self.run.push_back(stretch)
        return 0

    cdef int join_chunk(self, ChunkHsps whole, ChunkHsps chunk) except -1:
        cdef Seam seam = Seam(SUBJECT_AXIS, chunk.start, False, ANY_CONTEXT, self.tracer is None)
        cdef HspsByQuery.iterator entry = chunk.by_query.begin()
        cdef vector[Hsp]* so_far
        cdef vector[Hsp]* part
        while entry != chunk.by_query.end():
            so_far, part = &whole.by_query[dereference(entry).first], &dereference(entry).second
            for index in range(part.size()):
                shift(&part[0][index], SUBJECT_AXIS, chunk.start)
            absorb_at(seam, so_far[0], part[0])
            pool(so_far[0], part[0])
            if self.subject_besthit:
                keep_best_per_query_range(so_far[0], self.queries)
            preincrement(entry)
        return 0

    cdef Segment* seed(self) except? NULL nogil:
        self.segments.clear()
        self.seeder.find(self.run, self.segments)
        self.segment_count += self.segments.size()
        sort_segments(self.segments.data(), self.segments.data() + self.segments.size())
        return self.segments.data()

    cdef inline int32_t query_of(self, const Segment* segment) noexcept nogil:
        return self.queries.contexts[segment.context].query

    cdef Segment* extend_group(self, Segment* first, Segment* end, vector[Hsp]& hsps) except NULL nogil:
        """Extend the segments that share the subject and the query of the first, and return the next one."""
        cdef Segment* stop = first + 1
        while stop < end and stop.subject == first.subject and self.query_of(stop) == self.query_of(first):
            stop += 1
        hsps.clear()
        self.extender.extend(&self.run[first.subject], first, stop, hsps)
        return stop

    cdef int save_all(self, int32_t oid, const Sequence* subject, HspsByQuery& found) except -1 nogil:
        cdef HspsByQuery.iterator entry = found.begin()
        while entry != found.end():
            self.hit.query = dereference(entry).first
            self.hit.hsps.clear()
            pool(self.hit.hsps, dereference(entry).second)
            if self.subject_besthit:
                keep_best_per_query_range(self.hit.hsps, self.queries)
            self.save(oid, subject)
            preincrement(entry)
        return 0

    cdef int save(self, int32_t oid, const Sequence* subject) except -1 nogil:
        self.hit.oid, self.hit.subject_length = oid, subject.length
        self.parameters.set_evalues(self.queries, self.hit, 1)
        screen_by_evalue(self.hit, self.parameters.preliminary_evalue)
        if self.tracer is not None and not self.hit.hsps.empty():
            self.hit.steps.clear()
            self.tracer.trace(subject, self.hit)
            if keep_covering(self.hit.hsps, self.queries, self.least_coverage):
                screen_by_evalue(self.hit, self.parameters.preliminary_evalue)
        return 0 if self.hit.hsps.empty() else self.hits.add(self.hit)
