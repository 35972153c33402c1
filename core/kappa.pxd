from libc.stdint cimport int8_t, int32_t, uint8_t
from libcpp.vector cimport vector

from cyblast.core.composition.matrices cimport Composition, MatrixAdjuster
from cyblast.core.composition.pssm_rescaling cimport PssmRescaler
from cyblast.core.composition.windows cimport Window
from cyblast.core.division.pulse cimport Pulse
from cyblast.core.gapalign cimport GapAligner, Pair
from cyblast.core.hits.hsp cimport Hit, Hsp
from cyblast.core.letters.translate cimport FrameReader
from cyblast.core.query_info cimport Context, QueryInfo
from cyblast.core.sequence cimport Range, Sequence
from cyblast.core.stages.base cimport Tracer
from cyblast.core.stats.parameters cimport Parameters
from cyblast.core.stats.scoring cimport ScoreMatrix

cdef enum:
    NO_MATRIX = -1


cdef struct Fit:  # what a matrix was made for, and how
    Composition query
    Composition subject
    int8_t adjustment


cdef class Realigner(Tracer):
    cdef Parameters parameters
    cdef QueryInfo queries
    cdef MatrixAdjuster adjuster  # None in mode 0
    cdef PssmRescaler rescaler  # likewise; it takes over for a context with a PSSM
    cdef FrameReader frames  # None unless subjects are translated
    cdef GapAligner aligner
    cdef int32_t scale
    cdef int32_t drop
    cdef int32_t least_score
    cdef double near_identity
    cdef double dense_score  # per letter
    cdef double skip_margin
    cdef vector[Hsp] preliminary
    cdef vector[Window] windows
    cdef Pulse pulse

    # The protein query at hand
    cdef const Context* context
    cdef vector[uint8_t] query_letters
    cdef Composition query_composition

    # The window at hand
    cdef Window window
    cdef const uint8_t* subject_letters
    cdef vector[Range] masks
    cdef vector[uint8_t] masked_letters
    cdef bint seg_has_run
    cdef ScoreMatrix matrix
    cdef Fit fit
    cdef int8_t adjustment  # what made the matrix, or NO_MATRIX
    cdef int32_t matrix_count
    cdef Pair pair

    cdef int open_window(self, Window window, const Sequence* subject, int32_t oid) except -1 nogil
    cdef int set_query(self, const Context* context) except -1 nogil
    cdef int realign(self, Hit& hit) except -1 nogil
    cdef Hsp within_window(self, Hsp hsp) noexcept nogil
    cdef Hsp beyond_window(self, Hsp hsp) noexcept nogil
    cdef bint is_dense(self, const Hsp& hsp) noexcept nogil
    cdef int choose_subject_letters(self, bint dense) except -1 nogil
    cdef int apply_masks(self) except -1 nogil
    cdef int make_matrix(self, const Hsp& hsp) except -1 nogil
    cdef int fit_matrix(self, const Composition* query, const Composition* subject) except -1 nogil
    cdef bint is_overshadowed(self, const Hsp& hsp, const vector[Hsp]& kept) noexcept nogil
    cdef int keep(self, const Hsp& hsp, vector[Hsp]& kept) except -1 nogil


cdef int find_low_complexity(const uint8_t* letters, int32_t length, vector[Range]& masks) except -1 nogil
