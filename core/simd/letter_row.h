// Arithmetic on one double per standard letter, in the compiler's portable vectors.
// The order of all operations is fixed here, so every instruction set computes the same bits.
#pragma once

// The doubles in a register. Vectors that are wider than the registers compile to slow code.
#ifndef CYBLAST_DOUBLE_LANES
#define CYBLAST_DOUBLE_LANES 2
#endif

namespace cyblast {
namespace {
namespace letter_row {

constexpr int LETTERS = 20;
constexpr int LANES = CYBLAST_DOUBLE_LANES;
constexpr int PACKS = LETTERS / LANES;

typedef double Pack __attribute__((vector_size(LANES * sizeof(double))));

struct alignas(sizeof(Pack)) Row {
    Pack packs[PACKS];

    double& operator[](int letter) { return reinterpret_cast<double*>(packs)[letter]; }
    double operator[](int letter) const { return reinterpret_cast<const double*>(packs)[letter]; }
};

typedef Row Table[LETTERS];

inline Row broadcast(double value) {
    Row row;
    for (Pack& pack : row.packs) pack = value - Pack{};
    return row;
}

inline Row load_row(const double* values) {
    Row row;
    for (int p = 0; p < PACKS; ++p) __builtin_memcpy(&row.packs[p], values + p * LANES, sizeof(Pack));
    return row;
}

#define CYBLAST_ROW_OPERATOR(op)                                                    \
    inline Row operator op(const Row& a, const Row& b) {                            \
        Row result;                                                                 \
        for (int p = 0; p < PACKS; ++p) result.packs[p] = a.packs[p] op b.packs[p]; \
        return result;                                                              \
    }                                                                               \
    inline Row operator op(const Row& a, double b) {                                \
        Row result;                                                                 \
        for (int p = 0; p < PACKS; ++p) result.packs[p] = a.packs[p] op b;          \
        return result;                                                              \
    }                                                                               \
    inline void operator op##=(Row& a, const Row& b) {                              \
        for (int p = 0; p < PACKS; ++p) a.packs[p] op##= b.packs[p];                \
    }

CYBLAST_ROW_OPERATOR(+)
CYBLAST_ROW_OPERATOR(-)
CYBLAST_ROW_OPERATOR(*)
CYBLAST_ROW_OPERATOR(/)
#undef CYBLAST_ROW_OPERATOR

// target -= source * factor, from letter `first` on. Earlier letters in the same vector change too.
inline void subtract_from(int first, Row& target, const Row& source, double factor) {
    for (int p = first / LANES; p < PACKS; ++p) target.packs[p] -= source.packs[p] * factor;
}

// Adds every fourth letter first, whatever the width of a vector.
inline double sum(const Row& row) {
    constexpr int FOUR = 4 / LANES;  // in packs
    Pack totals[FOUR];
    for (int p = 0; p < FOUR; ++p) {
        const Pack* packs = row.packs + p;
        totals[p] = (packs[0] + packs[FOUR]) + (packs[2 * FOUR] + packs[3 * FOUR]) + packs[4 * FOUR];
    }
    return (totals[0][0] + totals[FOUR - 1][LANES - 2]) + (totals[0][1] + totals[FOUR - 1][LANES - 1]);
}

inline Row logarithms(const Row& row) {
    Row result;
    for (int letter = 0; letter < LETTERS; ++letter) result[letter] = __builtin_log(row[letter]);
    return result;
}

inline double largest_magnitude(const Table& table) {
    Pack squares = {};
    for (const Row& row : table) {
        Pack in_row = {};
        for (const Pack& pack : row.packs) in_row = pack * pack > in_row ? pack * pack : in_row;
        squares = in_row > squares ? in_row : squares;
    }
    double square = 0;
    for (int lane = 0; lane < LANES; ++lane) square = squares[lane] > square ? squares[lane] : square;
    return __builtin_sqrt(square);
}

// table *= exp(exponents), where no exponent is larger than `bound` <= 1. The smaller that is, the shorter the series.
inline void multiply_by_exp(Table& table, const Table& exponents, double bound) {
    constexpr double NEGLIGIBLE = 1e-11;
    constexpr int MAX_DEGREE = 14;  // enough for a bound of 1
    double coefficients[MAX_DEGREE + 1] = {1};
    int degree = 0;
    for (double omitted = bound; omitted > NEGLIGIBLE && degree < MAX_DEGREE; omitted *= bound / (degree + 1)) {
        ++degree;
        coefficients[degree] = coefficients[degree - 1] / degree;
    }
    for (int i = 0; i < LETTERS; ++i) {
        Row series = broadcast(coefficients[degree]);
        for (int power = degree - 1; power >= 0; --power) series = series * exponents[i] + coefficients[power];
        table[i] *= series;
    }
}

// A symmetric, positive definite system of equations. The loops are unrolled so that the triangles have fixed bounds.
struct SymmetricSystem {
    Table upper;  // only the upper triangle counts
    Row inverse_pivots;

    // Replace the coefficients by U of their factors U' D U. False if they are not positive definite.
    bool factorise() {
#pragma GCC unroll 20
        for (int pivot = 0; pivot < LETTERS; ++pivot) {
            if (!(upper[pivot][pivot] > 0)) return false;
            inverse_pivots[pivot] = 1 / upper[pivot][pivot];
            const Row scaled = upper[pivot] * inverse_pivots[pivot];
            for (int i = pivot + 1; i < LETTERS; ++i) subtract_from(i, upper[i], scaled, upper[pivot][i]);
            upper[pivot] = scaled;
        }
        return true;
    }

    // Replace a right-hand side by its solution.
    void solve(Row& values) const {
#pragma GCC unroll 20
        for (int i = 0; i < LETTERS; ++i) {
#pragma GCC unroll 20
            for (int j = i + 1; j < LETTERS; ++j) values[j] -= upper[i][j] * values[i];
        }
        values *= inverse_pivots;
#pragma GCC unroll 20
        for (int j = LETTERS - 1; j > 0; --j) {
#pragma GCC unroll 20
            for (int i = 0; i < j; ++i) values[i] -= upper[i][j] * values[j];
        }
    }
};

}  // namespace letter_row
}  // namespace
}  // namespace cyblast
