// The fast solver for target frequencies; target_frequencies.pyx states the problem and holds the plain twin.
//
// The log odds of the solution have the form u_i + v_j + t G_ij, where G holds the log odds of the original matrix.
// Starting from a table of that form, each step adds du_i + dv_j + dt * (its log odds), which keeps the form, and
// multiplies the frequencies to match. So Newton's method works on 40 unknowns and needs no logarithm. Each du_i
// follows from the other unknowns, and one dv_j is redundant and gives its place to dt, which leaves 20 equations.
//
// This header is compiled once for each instruction set, the baseline included, with identical results.
#pragma once

#include "dual_task.h"
#include "letter_row.h"

namespace cyblast {
namespace {
namespace letter_row {

class DualSolver {
public:
    explicit DualSolver(const DualTask& task)
        : task(task), rows(load_row(task.rows)), columns(load_row(task.columns)) {}

    bool solve() {
        approach_solution();
        double drift = MAX_DRIFT;
        for (int step = 0; step < MAX_STEPS; ++step) {
            if (find_shortfalls() <= TOLERANCE) {
                __builtin_memcpy(task.joint, joint, sizeof joint);
                __builtin_memcpy(task.log_odds, log_odds, sizeof log_odds);
                return true;
            }
            if (drift >= MAX_DRIFT) {
                find_hessian();
                if (!hessian.factorise()) return false;
                drift = 0;
            }
            drift += take_newton_step();
        }
        return false;
    }

private:
    static constexpr int MAX_STEPS = 30;
    static constexpr double TOLERANCE = 2e-9;
    static constexpr double MAX_DRIFT = 0.1;  // the Hessian serves until some log odds may have moved this far
    static constexpr int TILT = LETTERS - 1;  // the place of dt among the dv

    const DualTask& task;
    const Row rows, columns;
    Table joint, log_odds;
    Row row_shortfalls, column_shortfalls;
    double entropy_shortfall;
    SymmetricSystem hessian;
    // As they were when the Hessian was found. A row's mean log odds change by row_means[i] . (dv, dt) + du_i.
    Table row_means;
    Row row_sums;

    // These cheap corrections come so close that one Hessian usually serves for all of Newton's steps.
    void approach_solution() {
        for (int i = 0; i < LETTERS; ++i) {
            joint[i] = load_row(task.start_odds + i * LETTERS) * columns * rows[i];
            log_odds[i] = load_row(task.start_log_odds + i * LETTERS);
        }
        approach_margins(2);
        approach_entropy();
        approach_margins(3);
    }

    // Sinkhorn's alternate scaling of rows and columns.
    void approach_margins(int sweeps) {
        Row sums, row_factors, column_factors = broadcast(1);
        for (int sweep = 0; sweep < sweeps; ++sweep) {
            for (int i = 0; i < LETTERS; ++i) sums[i] = sum(joint[i] * column_factors);
            row_factors = rows / sums;
            Row column_sums = broadcast(0);
            for (int i = 0; i < LETTERS; ++i) column_sums += joint[i] * row_factors[i];
            column_factors = columns / column_sums;
        }
        const Row row_logs = logarithms(row_factors), column_logs = logarithms(column_factors);
        for (int i = 0; i < LETTERS; ++i) {
            joint[i] *= column_factors * row_factors[i];
            log_odds[i] += column_logs + row_logs[i];
        }
    }

    // For typical proteins, t goes with the entropy to the power 0.45.
    void approach_entropy() {
        const double dt = __builtin_pow(task.relative_entropy / entropy(), 0.45) - 1;
        Table changes;
        for (int i = 0; i < LETTERS; ++i) changes[i] = log_odds[i] * dt;
        apply(changes);
    }

    double entropy() const {
        Row entropies = broadcast(0);
        for (int i = 0; i < LETTERS; ++i) entropies += joint[i] * log_odds[i];
        return sum(entropies);
    }

    // Returns the norm of the errors. Those of the margins are relative, as rare letters need accurate scores too.
    double find_shortfalls() {
        Row shortfalls = columns;
        for (int i = 0; i < LETTERS; ++i) {
            row_shortfalls[i] = rows[i] - sum(joint[i]);
            shortfalls -= joint[i];
        }
        column_shortfalls = shortfalls;
        entropy_shortfall = task.relative_entropy - entropy();
        const Row row_errors = row_shortfalls / rows, column_errors = column_shortfalls / columns;
        const double squares = sum(row_errors * row_errors + column_errors * column_errors);
        return __builtin_sqrt(squares + entropy_shortfall * entropy_shortfall);
    }

    // The covariances within rows of what dv and dt multiply: being in column j, and the log odds.
    void find_hessian() {
        Table moments;
        Row column_entropies = broadcast(0), second_moments = broadcast(0);
        row_sums = rows - row_shortfalls;
        for (int i = 0; i < LETTERS; ++i) {
            const Row entropies = joint[i] * log_odds[i];
            column_entropies += entropies;
            second_moments += entropies * log_odds[i];
            moments[i] = joint[i];
            moments[i][TILT] = sum(entropies);
        }
        for (int i = 0; i < LETTERS; ++i) row_means[i] = moments[i] * (1 / row_sums[i]);
#pragma GCC unroll 20
        for (int j = 0; j < LETTERS; ++j) {
            Row products = broadcast(0);
            for (int i = 0; i < LETTERS; ++i) subtract_from(j, products, row_means[i], moments[i][j]);
            hessian.upper[j] = products;
        }
        for (int j = 0; j < TILT; ++j) {
            hessian.upper[j][j] += columns[j] - column_shortfalls[j];
            hessian.upper[j][TILT] += column_entropies[j];
        }
        hessian.upper[TILT][TILT] += sum(second_moments);
    }

    double take_newton_step() {
        Row dv = column_shortfalls;
        dv[TILT] = entropy_shortfall - sum(row_shortfalls);  // the entropy also grows with the total frequency
        for (int i = 0; i < LETTERS; ++i) dv -= row_means[i] * row_shortfalls[i];
        hessian.solve(dv);
        Row du = row_shortfalls / row_sums;
        for (int i = 0; i < LETTERS; ++i) du[i] -= sum(row_means[i] * dv);
        const double dt = dv[TILT];
        dv[TILT] = 0;
        Table changes;
        for (int i = 0; i < LETTERS; ++i) changes[i] = log_odds[i] * dt + dv + du[i];
        return apply(changes);
    }

    // Change the log odds, by at most one nat. Returns the largest change.
    double apply(Table& changes) {
        double largest = largest_magnitude(changes);
        if (largest > 1) {
            for (Row& row : changes) row = row / largest;
            largest = 1;
        }
        multiply_by_exp(joint, changes, largest);
        for (int i = 0; i < LETTERS; ++i) log_odds[i] += changes[i];
        return largest;
    }
};

}  // namespace letter_row

// False if it does not converge.
inline bool solve_dual(const DualTask* task) { return letter_row::DualSolver(*task).solve(); }

}  // namespace
}  // namespace cyblast
