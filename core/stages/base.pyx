"""The places where programs differ. Each thread has its own objects, except linkers, so they may hold scratch space."""

from cyblast.core.hits.hsp cimport hsp_as_tuple, hsp_of_segment, sort_by_score, sort_segments
from cyblast.core.seqsrc cimport SeqSrc


cdef class Seeder:
    cdef int find(self, const vector[Sequence]& subjects, vector[Segment]& segments) except -1 nogil:
        """Append, in any order, the ungapped segments that reach their cutoffs in a run of subjects."""
        raise NotImplementedError

    def segments(self, SeqSrc subjects not None):
        """Sorted tuples of subject, context, score, query start, subject start, length and seed offset."""
        cdef vector[Sequence] views
        cdef vector[Segment] found
        views.resize(subjects.oid_count)
        for oid in range(subjects.oid_count):
            subjects.fetch(oid, &views[oid])
        self.find(views, found)
        sort_segments(found.data(), found.data() + found.size())
        return [(s.subject, s.context, s.score, s.query_start, s.subject_start, s.length, s.seed_offset) for s in found]


cdef class Extender:
    cdef int extend(self, const Sequence* subject, Segment* first, Segment* end, vector[Hsp]& hsps) except -1 nogil:
        """Fill the empty `hsps`, in score order, from the sorted segments of one query, which may be overwritten."""
        raise NotImplementedError

    def hsps(self, SeqSrc subjects not None, segments):
        """The preliminary HSPs from those tuples of `Seeder.segments` that belong to one query and one subject."""
        cdef vector[Segment] table
        cdef vector[Hsp] found
        cdef Sequence view
        for subject, context, score, query_start, subject_start, length, seed_offset in segments:
            table.push_back(Segment(subject, context, score, query_start, subject_start, length, seed_offset))
        subjects.length(table.at(0).subject)  # raises if there is no such subject
        subjects.fetch(table[0].subject, &view)
        self.extend(&view, table.data(), table.data() + table.size(), found)
        return [(*hsp_as_tuple(hsp), hsp.query_seed, hsp.subject_seed) for hsp in found]


cdef class UngappedExtender(Extender):
    """In an ungapped search the segments are the HSPs."""

    cdef int extend(self, const Sequence* subject, Segment* first, Segment* end, vector[Hsp]& hsps) except -1 nogil:
        cdef Segment segment
        for segment in first[:end - first]:
            hsps.push_back(hsp_of_segment(&segment))
        sort_by_score(hsps)
        return 0


cdef class Linker:
    cdef int link(self, Hit& hit, int32_t scale, int32_t subject_length, bint final) except -1 nogil:
        """Replace the HSPs' own E-values by those of their sets, and leave them in score order.

        Scores are `scale` times the raw ones, and `final` marks the traceback of a gapped search.
        """
        raise NotImplementedError


cdef class Tracer:
    cdef int trace(self, const Sequence* subject, Hit& hit) except -1 nogil:
        """Replace the preliminary HSPs by the significant final ones, with raw scores and paths, in score order."""
        raise NotImplementedError
