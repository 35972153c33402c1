cimport cython
from libc.stdint cimport int8_t, int32_t, int64_t, uint8_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from cyblast.core.hits.hsp cimport Step

cdef enum:
    GAP = 45  # "-"
    # A frame shift is a mark for each base in the translated row, with a gap opposite.
    BASE_SKIPPED = 92  # a backslash
    BASE_REREAD = 47  # "/"


cdef struct Alignment:
    # Ranges are 0-based and half-open, and count along the plus strand, in bases on a translated side.
    int32_t oid
    int32_t subject_length
    int32_t query_start
    int32_t query_stop
    int32_t subject_start
    int32_t subject_stop
    int8_t subject_strand  # -1 if the query is aligned with the reverse complement of the subject, otherwise 1
    int8_t query_frame  # 0 unless that side is translated; its row then holds the residues of the frame
    int8_t subject_frame
    int8_t adjustment  # of the matrix: 0 none, 1 rescaled, 2 adjusted to both compositions
    int32_t score
    double bit_score
    double evalue
    int32_t linked  # the size of the set that shares its E-value
    int32_t columns
    int32_t shift_marks  # they make the rows longer, but count neither as columns nor as gaps
    int32_t identities
    int32_t scored_identities  # those that are left once the hard masks of a nucleotide database apply
    int32_t gaps
    int32_t gap_openings
    int64_t first_letter  # in `query_letters`
    int64_t first_edit


cdef struct Bases:  # an alignment of nucleotide codes
    const uint8_t* query
    const uint8_t* subject
    const Step* steps
    int32_t step_count
    const char* characters  # by code; the complements if it is shown from its end, on the subject's minus strand


@cython.final
cdef class Alignments:
    cdef readonly bint searched  # false if the query has no usable statistics
    cdef vector[Alignment] table
    cdef string query_letters
    cdef string edits

    cdef int add(self, Alignment alignment, const string& query_row, const string& subject_row) except -1 nogil
    cdef int add_bases(self, Alignment alignment, Bases bases) except -1 nogil
    cdef int write_rows(self, const Alignment* alignment, string& query_row, string& subject_row) except -1 nogil
