from libc.stdint cimport int8_t, int32_t, int64_t
from libcpp.vector cimport vector

from cyblast.core.sequence cimport Range

cdef enum StepKind:
    PAIRS
    QUERY_LETTERS  # against a gap
    SUBJECT_LETTERS  # likewise
    FRAME_SHIFT  # its count is the bases skipped, or read again if negative


cdef struct Step:
    StepKind kind
    int32_t count


cdef struct Segment:  # an ungapped alignment, as seeding finds it
    int32_t subject  # its place among the subjects that were seeded together
    int32_t context
    int32_t score
    int32_t query_start
    int32_t subject_start
    int32_t length
    int32_t seed_offset  # nucleotides only: from its start to the word that it grew from


cdef struct Hsp:
    int32_t score
    int32_t context
    Range query
    Range subject
    int32_t query_seed  # the pair that gapped extension starts from
    int32_t subject_seed
    double evalue
    Range path  # within the steps of its Hit; empty until the traceback
    int32_t linked  # the size of the set that shares its E-value
    int8_t query_frame  # 0 for a protein; positions are residues of these frames
    int8_t subject_frame  # 0 unless the subject is translated
    int8_t adjustment  # as in Alignment


cdef struct Hit:  # the HSPs of one query on one subject
    int32_t query
    int32_t oid
    int32_t subject_length  # as it is stored: in bases if it is translated
    double evalue  # the best of its HSPs' when it was last ranked
    double preliminary_evalue
    double local_evalue  # under Smith-Waterman traceback, the classic E-value of the best local alignment
    vector[Hsp] hsps
    vector[Step] steps


cdef Hsp hsp_of_segment(const Segment* segment) noexcept nogil
cdef void sort_segments(Segment* first, Segment* end) noexcept nogil
cdef void sort_across_contexts(Segment* first, Segment* end) noexcept nogil
cdef void sort_by_score(vector[Hsp]& hsps) noexcept nogil
cdef void sort_by_evalue(vector[Hsp]& hsps) noexcept nogil
cdef void sort_by_start(vector[Hsp]& hsps) noexcept nogil
cdef void sort_by_end(vector[Hsp]& hsps) noexcept nogil
cdef void purge_common_endpoints(vector[Hsp]& hsps) noexcept nogil
cdef void purge_common_endpoints_by_frame(vector[Hsp]& hsps) noexcept nogil
cdef void screen_by_evalue(Hit& hit, double limit) noexcept nogil
cdef Hsp hsp_from_tuple(fields) except *
cdef tuple hsp_as_tuple(const Hsp& hsp)


cdef inline double comparable(double evalue) noexcept nogil:
    """Wherever BLAST+ compares E-values, all below 1e-180 are equal."""
    return evalue if evalue >= 1e-180 else 0.0


cdef inline int32_t span(Range range) noexcept nogil:
    return range.stop - range.start


cdef inline bint same_strands(const Hsp& a, const Hsp& b) noexcept nogil:
    return (a.query_frame < 0) == (b.query_frame < 0) and (a.subject_frame < 0) == (b.subject_frame < 0)


cdef inline bint same_frames(const Hsp& a, const Hsp& b) noexcept nogil:
    return a.context == b.context and a.subject_frame == b.subject_frame


cdef inline bint same_start(const Hsp& a, const Hsp& b) noexcept nogil:
    return a.query.start == b.query.start and a.subject.start == b.subject.start


cdef inline bint same_end(const Hsp& a, const Hsp& b) noexcept nogil:
    return a.query.stop == b.query.stop and a.subject.stop == b.subject.stop


cdef inline int64_t start_diagonal(const Hsp& hsp) noexcept nogil:
    return <int64_t> hsp.query.start - hsp.subject.start


cdef inline int64_t end_diagonal(const Hsp& hsp) noexcept nogil:
    return <int64_t> hsp.query.stop - hsp.subject.stop


cdef inline bint holds_point(const Hsp& box, int32_t query, int32_t subject) noexcept nogil:
    """Bounds are included."""
    return box.query.start <= query <= box.query.stop and box.subject.start <= subject <= box.subject.stop


cdef inline bint holds_start(const Hsp& box, const Hsp& hsp) noexcept nogil:
    return holds_point(box, hsp.query.start, hsp.subject.start)


cdef inline bint holds_end(const Hsp& box, const Hsp& hsp) noexcept nogil:
    return holds_point(box, hsp.query.stop, hsp.subject.stop)


cdef inline bint holds(const Hsp& box, const Hsp& hsp) noexcept nogil:
    return holds_start(box, hsp) and holds_end(box, hsp)


cdef inline void truncate(vector[Hsp]& hsps, size_t count) noexcept nogil:
    hsps.erase(hsps.begin() + min(count, hsps.size()), hsps.end())
