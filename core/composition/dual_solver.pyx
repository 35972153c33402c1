"""The fast way to target frequencies. The method is in simd/dual_solver.h, the plain twin in target_frequencies."""

cimport cython
from libc.math cimport exp, log

from cyblast.core.backend cimport Backend
from cyblast.core.composition.target_frequencies cimport relative_entropy
from cyblast.core.simd.dual_task cimport DualTask
from cyblast.core.stats.scoring cimport ScoringSystem


cdef extern from "dual_solver.h" nogil:
    bint solve_dual_on_baseline "cyblast::solve_dual"(const DualTask* task)

# The reference iteration can fail although a solution exists, but has only been seen to when a margin has an entropy
# under 1.6 nats. If two letters drawn from a margin agree at most this often, its entropy is at least 2.
cdef double MAX_COINCIDENCE = exp(-2)


@cython.final
cdef class DualSolver:
    """Solves for the target frequencies of one matrix. It never changes, so threads can share it."""

    def __init__(self, ScoringSystem scoring not None, Backend backend not None):
        cdef Margins background
        cdef TargetFrequencies target
        cdef int i, j
        self.kernels = backend.kernels
        background.rows = scoring.joint_background
        background.columns = scoring.joint_background
        for i in range(STANDARD_COUNT):
            for j in range(STANDARD_COUNT):
                target.log_odds[i][j] = log(scoring.joint[i][j] / (background.rows[i] * background.columns[j]))
        start_from(self, &target)
        if self.solve(&background, &target):  # this has the required entropy already, so it is a closer start
            start_from(self, &target)

    def frequencies(self, rows, columns):
        """The target frequencies and their log odds; None where only the reference iteration can tell."""
        cdef Margins margins
        cdef TargetFrequencies target
        margins.rows, margins.columns = rows, columns
        return (target.joint, target.log_odds) if self.solve(&margins, &target) else None

    cdef bint solve(self, const Margins* margins, TargetFrequencies* target) noexcept nogil:
        """False where only the reference iteration can tell whether BLAST+ finds a solution."""
        if is_skewed(margins.rows) or is_skewed(margins.columns):
            return False
        cdef DualTask task
        task.rows = &margins.rows[0]
        task.columns = &margins.columns[0]
        task.relative_entropy = relative_entropy()
        task.start_odds = self.start_odds[0]
        task.start_log_odds = self.start_log_odds[0]
        task.joint = target.joint[0]
        task.log_odds = target.log_odds[0]
        return self.kernels.solve_dual(&task) if self.kernels != NULL else solve_dual_on_baseline(&task)


cdef void start_from(DualSolver solver, const TargetFrequencies* target) noexcept nogil:
    cdef int i, j
    for i in range(STANDARD_COUNT):
        for j in range(STANDARD_COUNT):
            solver.start_log_odds[i][j] = target.log_odds[i][j]
            solver.start_odds[i][j] = exp(target.log_odds[i][j])


cdef bint is_skewed(const double* margin) noexcept nogil:
    cdef double coincidence = 0
    cdef int i
    for i in range(STANDARD_COUNT):
        coincidence += margin[i] * margin[i]
    return coincidence > MAX_COINCIDENCE
