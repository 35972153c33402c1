"""Target frequencies that suit two compositions (Yu, Wootton & Altschul 2003, PNAS 100:15688).

Given a matrix's joint probabilities Q and margins r and c, find the positive table x that minimises
sum x ln(x / Q), has row sums r and column sums c, and has the relative entropy sum x ln(x / (r c)) = 0.44 nats.

This is the reference iteration, Newton's method on the optimality conditions with the steps that BLAST+ takes. The
steps matter: BLAST+ rescales when they fail, even if a solution exists, and rounds the scores of their last iterate.
"""

from libc.math cimport log, sqrt
from libc.string cimport memset

cdef double TOLERANCE = 1e-8
cdef double STEP_TO_BOUNDARY = 0.95

cdef enum:
    MAX_STEPS = 2000
    # The constraints: the column sums, the row sums but the first (which the others imply), and the entropy.
    ROWS = STANDARD_COUNT - 1  # row i > 0 is constraint ROWS + i
    ENTROPY = 2 * STANDARD_COUNT - 1
    CONSTRAINTS = 2 * STANDARD_COUNT

ctypedef double Row[STANDARD_COUNT]
ctypedef double Equation[CONSTRAINTS + 1]  # coefficients, then the right-hand side


cdef struct Iteration:
    TargetFrequencies* target
    Row initial_log_odds[STANDARD_COUNT]
    double multipliers[CONSTRAINTS]
    Row dual_residuals[STANDARD_COUNT]  # minus the gradient of the Lagrangian
    double shortfalls[CONSTRAINTS]  # required minus present value of each constraint


cdef int solve_by_reference(ScoringSystem scoring, const Margins* margins, TargetFrequencies* target) noexcept nogil:
    """The number of steps taken plus one, or 0 if the iteration fails."""
    cdef Iteration iteration
    cdef double norm
    cdef int i, j, steps
    iteration.target = target
    memset(iteration.multipliers, 0, sizeof(iteration.multipliers))
    for i in range(STANDARD_COUNT):
        for j in range(STANDARD_COUNT):
            target.joint[i][j] = scoring.joint[i][j]
    find_log_odds(target, margins, iteration.initial_log_odds)
    for steps in range(MAX_STEPS + 1):
        find_log_odds(target, margins, target.log_odds)
        norm = find_residuals(&iteration, margins)
        if norm <= TOLERANCE and iteration.multipliers[ENTROPY] < 1:
            normalise(target)
            return steps + 1
        if not norm > TOLERANCE or not take_step(&iteration):  # a NaN ends here too
            break
    return 0


cdef void find_log_odds(const TargetFrequencies* target, const Margins* margins, Row* log_odds) noexcept nogil:
    cdef int i, j
    for i in range(STANDARD_COUNT):
        for j in range(STANDARD_COUNT):
            log_odds[i][j] = log(target.joint[i][j] / (margins.rows[i] * margins.columns[j]))


cdef inline double pull(const double* multipliers, int i, int j, double log_odds) noexcept nogil:
    """The gradients of the constraints at one cell, weighted by the multipliers."""
    return multipliers[j] + (multipliers[ROWS + i] if i else 0) + multipliers[ENTROPY] * (log_odds + 1)


cdef inline void add_gradients(double* sums, int i, int j, double log_odds, double weight) noexcept nogil:
    """Add the weighted gradient of each constraint at one cell to that constraint's sum."""
    sums[j] += weight
    if i:
        sums[ROWS + i] += weight
    sums[ENTROPY] += weight * (log_odds + 1)


cdef double find_residuals(Iteration* iteration, const Margins* margins) noexcept nogil:
    """Find how far the optimality conditions are from holding, and return the Euclidean norm of that."""
    cdef double* shortfalls = iteration.shortfalls
    cdef double x, log_odds, residual, squares = 0
    cdef int i, j
    for i in range(STANDARD_COUNT):
        shortfalls[i] = margins.columns[i]
        if i:
            shortfalls[ROWS + i] = margins.rows[i]
    shortfalls[ENTROPY] = relative_entropy()
    for i in range(STANDARD_COUNT):
        for j in range(STANDARD_COUNT):
            x, log_odds = iteration.target.joint[i][j], iteration.target.log_odds[i][j]
            add_gradients(shortfalls, i, j, log_odds - 1, -x)
            residual = pull(iteration.multipliers, i, j, log_odds) - (log_odds - iteration.initial_log_odds[i][j] + 1)
            iteration.dual_residuals[i][j] = residual
            squares += residual * residual
    for i in range(CONSTRAINTS):
        squares += shortfalls[i] * shortfalls[i]
    return sqrt(squares)


cdef bint take_step(Iteration* iteration) noexcept nogil:
    """One Newton step, shortened to keep the frequencies positive. False if there is none."""
    cdef TargetFrequencies* target = iteration.target
    cdef double sharpness = 1 / (1 - iteration.multipliers[ENTROPY])  # times x, the inverse Hessian
    cdef Equation system[CONSTRAINTS]
    cdef double multiplier_steps[CONSTRAINTS]
    cdef Row growth[STANDARD_COUNT]  # the step of each frequency, as a multiple of it
    cdef double length, steepest_fall = STEP_TO_BOUNDARY
    cdef int i, j
    build_system(iteration, sharpness, system)
    if not solve_symmetric(system, multiplier_steps):
        return False
    for i in range(STANDARD_COUNT):
        for j in range(STANDARD_COUNT):
            growth[i][j] = sharpness * (
                iteration.dual_residuals[i][j] + pull(multiplier_steps, i, j, target.log_odds[i][j])
            )
            steepest_fall = max(steepest_fall, -growth[i][j])
    length = STEP_TO_BOUNDARY / steepest_fall
    for i in range(STANDARD_COUNT):
        for j in range(STANDARD_COUNT):
            target.joint[i][j] += length * growth[i][j] * target.joint[i][j]
    for i in range(CONSTRAINTS):
        iteration.multipliers[i] += length * multiplier_steps[i]
    return True


cdef void build_system(const Iteration* iteration, double sharpness, Equation* system) noexcept nogil:
    """The upper triangle of the equations for the steps of the multipliers."""
    cdef double diagonal[CONSTRAINTS]
    cdef double last_column[CONSTRAINTS]
    cdef double right_side[CONSTRAINTS]
    cdef double weight, log_odds
    cdef int i, j
    memset(system, 0, CONSTRAINTS * sizeof(Equation))
    for i in range(CONSTRAINTS):
        diagonal[i], last_column[i], right_side[i] = 0, 0, iteration.shortfalls[i]
    for i in range(STANDARD_COUNT):
        for j in range(STANDARD_COUNT):
            weight, log_odds = sharpness * iteration.target.joint[i][j], iteration.target.log_odds[i][j]
            add_gradients(diagonal, i, j, log_odds, weight)
            add_gradients(last_column, i, j, log_odds, weight * (log_odds + 1))
            add_gradients(right_side, i, j, log_odds, -weight * iteration.dual_residuals[i][j])
            if i:
                system[j][ROWS + i] = weight
    for i in range(CONSTRAINTS):
        system[i][i] = diagonal[i]
        system[i][ENTROPY] = last_column[i]
        system[i][CONSTRAINTS] = right_side[i]


cdef bint solve_symmetric(Equation* system, double* solution) noexcept nogil:
    """Solve by elimination within the upper triangle. False unless the system is positive definite."""
    cdef double factor, remainder
    cdef Py_ssize_t pivot, i, j
    for pivot in range(CONSTRAINTS):
        if not system[pivot][pivot] > 0:
            return False
        # No cell lies in two columns, so the first block is diagonal already.
        for i in range(max(pivot + 1, STANDARD_COUNT), CONSTRAINTS):
            factor = system[pivot][i] / system[pivot][pivot]
            for j in range(i, CONSTRAINTS + 1):
                system[i][j] -= factor * system[pivot][j]
    for i in reversed(range(CONSTRAINTS)):
        remainder = system[i][CONSTRAINTS]
        for j in range(max(i + 1, STANDARD_COUNT), CONSTRAINTS):
            remainder -= system[i][j] * solution[j]
        solution[i] = remainder / system[i][i]
    return True


cdef void normalise(TargetFrequencies* target) noexcept nogil:
    """Make the frequencies add up to 1, which so far they do only within the tolerance."""
    cdef double excess, total = 0
    cdef int i, j
    for i in range(STANDARD_COUNT):
        for j in range(STANDARD_COUNT):
            total += target.joint[i][j]
    excess = log(total)
    for i in range(STANDARD_COUNT):
        for j in range(STANDARD_COUNT):
            target.joint[i][j] /= total
            target.log_odds[i][j] -= excess


def reference_frequencies(ScoringSystem scoring not None, rows, columns):
    """The target frequencies, their log odds and the number of steps taken; None if the iteration fails."""
    cdef Margins margins
    cdef TargetFrequencies target
    margins.rows, margins.columns = rows, columns
    iterates = solve_by_reference(scoring, &margins, &target)
    return (target.joint, target.log_odds, iterates - 1) if iterates else None
