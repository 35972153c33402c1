"""The preliminary stage: the loop over subjects, from seeds to each query's best subjects."""

cimport cython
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
from cyblast.core.stages cimport Extender, Seeder
from cyblast.core.stitch cimport OVERLAP, SUBJECT_AXIS, stitch

cdef enum:
    RUN_LETTERS = 1 << 16  # short subjects are seeded together, and are still in the cache when they are extended
    SUBJECT_CHUNK = 5_000_000  # BLAST+ takes longer subjects in overlapping chunks


@cython.final
cdef class SubjectSearch:
    """One thread's share of the preliminary stage. What it finds collects in `hits`."""

    cdef readonly HitLists hits
    cdef Parameters parameters
    cdef QueryInfo queries
    cdef SeqSrc source
    cdef Seeder seeder
    cdef Extender extender
    cdef bint gapped
    cdef bint subject_besthit
    cdef double least_coverage
    cdef vector[Sequence] run
    cdef vector[int32_t] run_oids
    cdef vector[Segment] segments
    cdef Hit hit

    def __init__(
        self,
        Parameters parameters not None,
        QueryInfo queries not None,
        SeqSrc source not None,
        Seeder seeder not None,
        Extender extender not None,
    ):
        self.parameters, self.queries, self.source = parameters, queries, source
        self.seeder, self.extender = seeder, extender
        self.hits = HitLists(queries.query_count, parameters.preliminary_hitlist_size)
        options = parameters.options
        self.gapped, self.subject_besthit = options.gapped, options.subject_besthit
        self.least_coverage = 0.0 if options.gapped else options.qcov_hsp_perc  # ungapped HSPs are final already

    def search(self, int32_t first_oid, int32_t end_oid):
        end_oid = min(end_oid, self.source.oid_count)
        with nogil:
            while first_oid < end_oid:
                first_oid = self.gather_run(first_oid, end_oid)
                self.search_run()

    cdef int32_t gather_run(self, int32_t oid, int32_t end_oid) except -1 nogil:
        """Collect the next short subjects, dealing with long ones on the way. Returns the first oid left."""
        cdef int64_t letters = 0
        cdef Sequence subject
        self.run.clear()
        self.run_oids.clear()
        while oid < end_oid and letters < RUN_LETTERS:
            if self.source.includes(oid):
                self.source.fetch(oid, &subject)
                if subject.length > SUBJECT_CHUNK:
                    self.search_in_chunks(oid, &subject)
                else:
                    self.run.push_back(subject)
                    self.run_oids.push_back(oid)
                    letters += subject.length + 1
            oid += 1
        return oid

    cdef int search_run(self) except -1 nogil:
        cdef Segment* segment = self.seed(self.run)
        cdef Segment* end = segment + self.segments.size()
        cdef int32_t subject
        while segment < end:
            subject, self.hit.query = segment.subject, self.query_of(segment)
            segment = self.extend_group(&self.run[subject], segment, end, self.hit.hsps)
            self.save(self.run_oids[subject], self.run[subject].length)
        return 0

    cdef int search_in_chunks(self, int32_t oid, const Sequence* subject) except -1 nogil:
        cdef map[int32_t, vector[Hsp]] by_query
        cdef Range chunk = Range(0, SUBJECT_CHUNK)
        self.search_chunk(subject, chunk, by_query)
        while chunk.stop < subject.length:
            chunk.start = chunk.stop - OVERLAP
            chunk.stop = chunk.start + min(SUBJECT_CHUNK, subject.length - chunk.start)
            self.search_chunk(subject, chunk, by_query)
        for entry in by_query:
            self.hit.query = entry.first
            self.hit.hsps.swap(entry.second)
            self.save(oid, subject.length)
        return 0

    cdef int search_chunk(self, const Sequence* subject, Range chunk, map[int32_t, vector[Hsp]]& by_query) except -1 nogil:
        cdef vector[Sequence] view
        cdef vector[Range] masks
        cdef vector[Hsp] hsps
        cdef int32_t query
        view.resize(1)
        part_of(subject, chunk, masks, &view[0])
        cdef Segment* segment = self.seed(view)
        cdef Segment* end = segment + self.segments.size()
        while segment < end:
            query = self.query_of(segment)
            segment = self.extend_group(&view[0], segment, end, hsps)
            stitch(by_query[query], hsps, SUBJECT_AXIS, chunk.start, self.gapped)
        return 0

    cdef Segment* seed(self, const vector[Sequence]& subjects) except? NULL nogil:
        self.segments.clear()
        self.seeder.find(subjects, self.segments)
        sort_segments(self.segments.data(), self.segments.data() + self.segments.size())
        return self.segments.data()

    cdef inline int32_t query_of(self, const Segment* segment) noexcept nogil:
        return self.queries.contexts[segment.context].query

    cdef Segment* extend_group(
        self, const Sequence* subject, Segment* first, Segment* end, vector[Hsp]& hsps
    ) except NULL nogil:
        """Extend the segments that share the subject and the query of the first, and return the next one."""
        cdef Segment* stop = first + 1
        while stop < end and stop.subject == first.subject and self.query_of(stop) == self.query_of(first):
            stop += 1
        hsps.clear()
        self.extender.extend(subject, first, stop, hsps)
        return stop

    cdef int save(self, int32_t oid, int32_t subject_length) except -1 nogil:
        self.hit.oid, self.hit.subject_length = oid, subject_length
        if self.subject_besthit:
            keep_best_per_query_range(self.hit.hsps)
        keep_covering(self.hit.hsps, self.queries, self.least_coverage)
        self.parameters.set_evalues(self.queries, self.hit, 1)
        screen_by_evalue(self.hit, self.parameters.preliminary_evalue)
        return 0 if self.hit.hsps.empty() else self.hits.add(self.hit)
