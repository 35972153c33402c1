cimport cython

from cyblast.core.backend cimport Kernels
from cyblast.core.composition.target_frequencies cimport Margins, TargetFrequencies
from cyblast.core.letters.alphabet cimport STANDARD_COUNT


@cython.final
cdef class DualSolver:
    cdef const Kernels* kernels
    cdef double start_odds[STANDARD_COUNT][STANDARD_COUNT]
    cdef double start_log_odds[STANDARD_COUNT][STANDARD_COUNT]

    cdef bint solve(self, const Margins* margins, TargetFrequencies* target) noexcept nogil
