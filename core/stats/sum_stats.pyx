"""Sum statistics: the significance of several HSPs together (Karlin and Altschul, PNAS 90:5873, 1993).

BLAST+ approximates the distribution to within some per cent, which shows in reports; so these are its approximations.
"""

from libc.math cimport INFINITY, exp, fabs, log, log1p, sqrt


cdef extern from "<math.h>" nogil:
    double lgamma_r(double x, int* sign)  # lgamma writes the sign to a variable that all threads share


cdef enum:
    MOST_HALVINGS = 20

cdef double TOLERANCE = 0.002

# The P-values of 2, 3 and 4 HSPs at every half nat from -2 * count. Read from BLAST+ 2.12.0 (NCBI, public domain).
cdef double[19] KNOTS_OF_2 = [
    0.9989, 0.9944, 0.9806, 0.949, 0.8931, 0.8114, 0.7092, 0.5965, 0.4836, 0.3794, 0.289, 0.2146, 0.1559, 0.1111,
    0.07794, 0.0539, 0.03683, 0.0249, 0.01669,
]
cdef double[35] KNOTS_OF_3 = [
    0.998, 0.9939, 0.9846, 0.9667, 0.9367, 0.8922, 0.8326, 0.7596, 0.6765, 0.5881, 0.4994, 0.4145, 0.3368, 0.2682,
    0.2097, 0.1612, 0.122, 0.09103, 0.06704, 0.0488, 0.03514, 0.02505, 0.0177, 0.0124, 0.008627, 0.005958, 0.004088,
    0.002789, 0.001893, 0.001278, 0.0008587, 0.0005745, 0.0003829, 0.0002542, 0.0001682,
]
cdef double[55] KNOTS_OF_4 = [
    0.9963, 0.9915, 0.9827, 0.9679, 0.9451, 0.9127, 0.8699, 0.8168, 0.7544, 0.6849, 0.611, 0.5355, 0.4612, 0.3906,
    0.3254, 0.2669, 0.2157, 0.1719, 0.1352, 0.1051, 0.08068, 0.06128, 0.04607, 0.03431, 0.02532, 0.01853, 0.01346,
    0.009702, 0.006948, 0.004942, 0.003494, 0.002457, 0.001718, 0.001195, 0.0008275, 0.0005704, 0.0003915, 0.0002677,
    0.0001823, 0.0001237, 8.368e-05, 5.641e-05, 3.791e-05, 2.541e-05, 1.698e-05, 1.132e-05, 7.524e-06, 4.99e-06,
    3.302e-06, 2.181e-06, 1.437e-06, 9.45e-07, 6.203e-07, 4.064e-07, 2.658e-07,
]


cdef struct Density:  # of the sum of the `count` best normalised scores
    double count
    double log_factor
    double total  # the sum at which the inner integral is being taken


ctypedef double (*Integrand)(Density* density, double x) noexcept nogil


cdef double lone_evalue(const SumSpace* space, double nats) noexcept nogil:
    return capped(space.search * exp(-nats) / (1 - space.decay))


cdef double bounded_evalue(const SumSpace* space, int32_t count, double nats, double window) noexcept nogil:
    """Each HSP starts at one of `window` points after the one before."""
    if count == 1:
        return lone_evalue(space, nats)
    return set_evalue(space, count, nats - log(space.pair) - (count - 1) * log(window) - log_factorial(count))


cdef double unbounded_evalue(const SumSpace* space, int32_t count, double nats) noexcept nogil:
    """Each HSP starts anywhere after the one before."""
    if count == 1:
        return lone_evalue(space, nats)
    return set_evalue(space, count, nats - count * log(space.pair) + log_factorial(count))


cdef double set_evalue(const SumSpace* space, int32_t count, double total) noexcept nogil:
    cdef double share = share_of_size(count, space.decay)
    if share == 0:
        return capped(INFINITY)
    cdef double chance = sum_p(count, total)
    return capped(capped(-log1p(-chance)) * (space.search / space.pair) / share)


cdef inline double log_factorial(int32_t n) noexcept nogil:
    cdef int sign
    return lgamma_r(n + 1.0, &sign)


cdef double sum_p(int32_t count, double total) noexcept nogil:
    """The chance that the best `count` (two or more) normalised scores add up to `total` at least."""
    if count > 4:
        return integrated_p(count, total)
    if total >= count * count + count - 1:
        return count * exp((count - 1) * log(total) - total - 2 * log_factorial(count))
    if total <= -2 * count:
        return 1
    cdef const double* knots = &KNOTS_OF_2[0] if count == 2 else &KNOTS_OF_3[0] if count == 3 else &KNOTS_OF_4[0]
    cdef double place = 2 * total + 4 * count
    cdef int32_t below = min(<int32_t> place, 2 * count * (count + 3) - 3)  # rounding can reach the last knot
    return knots[below] + (place - below) * (knots[below + 1] - knots[below])


cdef double integrated_p(int32_t count, double total) noexcept nogil:
    cdef double mean = count * (1 - log(count)) - 0.5, deviation = sqrt(count), chance
    if total <= mean - 4 * deviation or total <= certain_below(count):
        return 1
    cdef Density density = Density(count, -log_factorial(count - 2) - log_factorial(count - 1), 0)
    cdef double stop = max(total, mean) + 6 * deviation
    if total >= mean:
        return min(romberg(density_at, &density, total, stop, 1), 1.0)
    cdef int32_t halvings
    for halvings in range(2, 5):  # a low result means that the first few points missed the peak
        chance = romberg(density_at, &density, total, stop, halvings)
        if chance >= 0.4:
            break
    return min(chance, 1.0)


cdef double certain_below(int32_t count) noexcept nogil:
    if count > 100:
        return -INFINITY
    return -count * (2.3 if count < 8 else 2.5 if count < 15 else 3.0 if count < 27 else 3.4 if count < 51 else 4.0)


cdef double density_at(Density* density, double total) noexcept nogil:
    density.total = total
    return romberg(joint_density_at, density, 0, max(total, 0.0) / density.count + 3, 1)


cdef double joint_density_at(Density* density, double x) noexcept nogil:
    """`x` is how far the least of the scores lies below their mean."""
    cdef double count = density.count, total = density.total
    if x == 0:
        return 0
    return exp((count - 2) * log(count * x) + density.log_factor - total - exp(x - total / count))


cdef double romberg(Integrand f, Density* density, double start, double stop, int32_t least_halvings) noexcept nogil:
    cdef double[MOST_HALVINGS + 1] row  # the trapezoid rule, then its extrapolations
    cdef double width = stop - start, midpoints, estimate, coarser, power
    cdef int32_t halvings, panel, order
    row[0] = width * (f(density, start) + f(density, stop)) / 2
    for halvings in range(1, MOST_HALVINGS + 1):
        midpoints = 0
        for panel in range(1 << (halvings - 1)):
            midpoints += f(density, start + (panel + 0.5) * width)
        estimate, power = (row[0] + width * midpoints) / 2, 1
        for order in range(halvings):
            coarser, power = row[order], 4 * power
            row[order] = estimate
            estimate = (power * estimate - coarser) / (power - 1)
        row[halvings] = estimate
        if halvings >= least_halvings and fabs(estimate - row[halvings - 1]) <= TOLERANCE * fabs(estimate):
            break
        width /= 2
    return estimate


def p_value(int32_t count, double total):
    if count < 2:
        raise ValueError("a sum needs two scores or more")
    return sum_p(count, total)


def evalue(int32_t count, double nats, double pair_space, double search_space, double decay, window=None):
    """Of a set whose gaps are unbounded, unless there is a window."""
    if count < 1:
        raise ValueError("a set needs an HSP")
    cdef SumSpace space = SumSpace(pair_space, search_space, decay)
    return unbounded_evalue(&space, count, nats) if window is None else bounded_evalue(&space, count, nats, window)
