"""SEG, the finder of low-complexity regions in proteins: Wootton and Federhen, Computers & Chemistry 17:149 (1993).

Both of its measures, the entropy of a window and the improbability of a stretch, are updated a letter at a time.
Near a tie the rounding errors of BLAST+ decide, so there they are computed afresh in its order of operations.
"""

cimport cython
from libc.math cimport M_LN2, fabs, lgamma, llround, log, log2, round
from libc.stdint cimport INT64_MAX
from libc.string cimport memchr, memset
from libcpp.algorithm cimport sort

from cyblast.core.division.pulse cimport Pulse, beat
from cyblast.core.letters.alphabet cimport STANDARD_COUNT, is_standard

from cyblast.core.letters.alphabet import encode

cdef double LOG_20 = 2.9957322735539909
cdef double WEIGHT_UNIT = 1 << 24
cdef double ENTROPY_DOUBT = 1e-4  # bits; well above the rounding of both the weights and BLAST+'s logarithms
cdef double RELATIVE_DOUBT = 1e-12  # of improbabilities, likewise

# ln(count / 10) as BLAST+ takes it in windows of ten amino acids, measured with segmasker. That for 5 is low enough
# to put two letters in equal shares above a limit of exactly 1 bit.
cdef double[11] LOG_TENTHS = [
    0, -2.30258509, -1.60943791, -1.203982804, -0.91629073, -0.6931478,
    -0.510825623, -0.356674944, -0.22314355, -0.105360515, 0,
]

cdef enum:
    UNUSUAL = STANDARD_COUNT  # the slot shared by all other letters
    MAX_TRIM = 49  # letters that trimming may take from a stretch
    MAX_TABULATED = 10000

cdef enum Complexity:
    ORDINARY
    EXTENDS_MASK
    STARTS_MASK


cdef struct Counts:
    int32_t of[STANDARD_COUNT + 1]


@cython.final
cdef class SegMasker:
    """SEG with a window length and the entropies, in bits, that start and extend a mask. Threads may share it."""

    def __cinit__(self, int32_t window=0, double low=0, double high=0):
        """As in BLAST+, a parameter that is not positive takes its default, and `high` is raised to `low`."""
        cdef int32_t count, code, slot = 0
        self.tables.window = window if window > 0 else 12
        low = low if low > 0 else 2.2
        self.tables.low = entropy_limit(low, self.tables.window)
        self.tables.high = entropy_limit(max(low, high if high > 0 else 2.5), self.tables.window)
        for code in range(ALPHABET_SIZE):
            self.tables.slots[code] = slot if is_standard(code) else UNUSUAL
            slot += is_standard(code)
        for count in range(min(self.tables.window, MAX_TABULATED)):
            self.tables.weight_steps.push_back(weight(count + 1) - weight(count))
        for count in range(MAX_TABULATED + 1):
            self.tables.log_factorials.push_back(round(lgamma(count + 1) * 1e6) / 1e6)

    def masks(self, letters):
        """The masks of a protein given as text, as half-open (start, stop) pairs."""
        cdef bytes codes = encode(letters)
        cdef vector[Range] masks
        self.find(codes, len(codes), masks)
        return [(mask.start, mask.stop) for mask in masks]

    cdef int find(self, const uint8_t* letters, int32_t length, vector[Range]& masks) except -1 nogil:
        """Append the masks in the order found. They may overlap."""
        cdef vector[uint8_t] windows
        if length < self.tables.window:
            return 0
        windows.resize(length - self.tables.window + 1)
        classify_windows(&self.tables, letters, windows.size(), windows.data())
        return mask_region(&self.tables, letters, windows.data(), Range(0, length), masks)


cdef int mask_region(
    const SegTables* tables, const uint8_t* letters, const uint8_t* windows, Range region, vector[Range]& masks
) except -1 nogil:
    """Mask a region as if it were the whole sequence. It recurs only on what trimming took, so never deeply."""
    cdef int32_t trigger, first, last, resume = region.start, window_stop = region.stop - tables.window + 1
    cdef const uint8_t* found
    cdef Range mask
    cdef Pulse pulse = Pulse(0, 0)
    while resume < window_stop:
        beat(&pulse)
        found = <const uint8_t*> memchr(windows + resume, STARTS_MASK, window_stop - resume)
        if found == NULL:
            break
        first = last = trigger = found - windows
        while first > resume and windows[first - 1] != ORDINARY:
            first -= 1
        while last + 1 < window_stop and windows[last + 1] != ORDINARY:
            last += 1
        mask = Range(first, last + tables.window)
        trim(tables, letters, &mask)
        if trigger + tables.window <= mask.start:
            mask_trimmed_start(tables, letters, windows, Range(first, mask.start), masks)
        masks.push_back(mask)
        resume = min(last + 1, mask.stop)
    return 0


cdef int mask_trimmed_start(
    const SegTables* tables, const uint8_t* letters, const uint8_t* windows, Range region, vector[Range]& masks
) except -1 nogil:
    """Give a trigger that was trimmed away a second chance. BLAST+ loses all of the masks but the last."""
    cdef vector[Range] found
    mask_region(tables, letters, windows, region, found)
    if not found.empty():
        masks.push_back(found.back())
    return 0


cdef bint is_greater(int32_t a, int32_t b) noexcept nogil:
    return a > b


cdef int32_t sort_counts(Counts* counts) noexcept nogil:
    """Put the counts of the amino acids in descending order, and return how many are not 0."""
    cdef int32_t slot, present = 0
    for slot in range(STANDARD_COUNT):
        counts.of[present] = counts.of[slot]
        present += counts.of[slot] != 0
    sort(&counts.of[0], &counts.of[present], &is_greater)
    return present


# Entropy. With T letters counted it is log2(T) - sum(c * log2(c)) / T. That sum over a window's counts is its
# weight, held in fixed point so that sliding adds no error.

cdef int64_t weight(int32_t count) noexcept nogil:
    return llround(count * log2(count) * WEIGHT_UNIT) if count else 0


cdef inline int64_t weight_step(const SegTables* tables, int32_t count) noexcept nogil:
    """What one more of a letter adds to the weight."""
    return tables.weight_steps[count] if count < MAX_TABULATED else weight(count + 1) - weight(count)


cdef EntropyLimit entropy_limit(double bits, int32_t window) noexcept nogil:
    cdef EntropyLimit limit
    cdef int32_t unusual, counted
    cdef int64_t at_limit, doubt
    limit.bits = min(bits, 5.0)  # no window has this much
    for unusual in range(MAX_UNUSUAL + 1):
        counted = max(window - unusual, 0)
        at_limit = weight(counted) - llround(counted * limit.bits * WEIGHT_UNIT) + weight(unusual)
        doubt = llround(counted * ENTROPY_DOUBT * WEIGHT_UNIT)
        limit.doubtful[unusual], limit.certain[unusual] = at_limit - doubt, at_limit + doubt
    limit.doubtful[MAX_UNUSUAL + 1] = limit.certain[MAX_UNUSUAL + 1] = INT64_MAX
    return limit


cdef void classify_windows(
    const SegTables* tables, const uint8_t* letters, int32_t window_count, uint8_t* windows
) noexcept nogil:
    """Write the Complexity of each window that is not ORDINARY."""
    cdef Py_ssize_t start, entering, leaving, last = tables.window - 1
    cdef Counts counts
    cdef int64_t total = 0
    memset(&counts, 0, sizeof(counts))
    for start in range(last):
        total += enter(tables, &counts, tables.slots[letters[start]])
    for start in range(window_count):
        # Both are read before any count is written: on many virtual machines, loads cannot overtake stores.
        entering, leaving = tables.slots[letters[start + last]], tables.slots[letters[start]]
        total += enter(tables, &counts, entering)
        if is_within(&tables.high, &counts, total):
            windows[start] = STARTS_MASK if is_within(&tables.low, &counts, total) else EXTENDS_MASK
        counts.of[leaving] -= 1
        total -= weight_step(tables, counts.of[leaving])


cdef inline int64_t enter(const SegTables* tables, Counts* counts, Py_ssize_t slot) noexcept nogil:
    counts.of[slot] += 1
    return weight_step(tables, counts.of[slot] - 1)


cdef inline bint is_within(const EntropyLimit* limit, const Counts* counts, int64_t total) noexcept nogil:
    cdef int32_t unusual = min(counts.of[UNUSUAL], MAX_UNUSUAL + 1)
    if total < limit.doubtful[unusual]:
        return False
    return total > limit.certain[unusual] or entropy(counts) <= limit.bits


cdef double entropy(const Counts* window) noexcept nogil:
    cdef Counts counts = window[0]
    cdef int32_t rank, total = 0, present = sort_counts(&counts)
    cdef double logarithm, bits = 0
    for rank in range(present):
        total += counts.of[rank]
    for rank in range(present):
        logarithm = LOG_TENTHS[counts.of[rank]] if total == 10 else log(counts.of[rank] / <double> total)
        bits += counts.of[rank] * logarithm / M_LN2
    return fabs(bits / total) if total else 0


# Improbability: the logarithm of the chance that random letters give a stretch's counts, whichever letter has which.

cdef inline double log_factorial(const SegTables* tables, int32_t n) noexcept nogil:
    """Rounded as in BLAST+; exact values break ties otherwise, and change the masks of one protein in 100."""
    return tables.log_factorials[n] if n <= MAX_TABULATED else (n + 0.5) * log(n) - n + 0.9189385332


cdef double improbability(const SegTables* tables, Counts counts, int32_t length) noexcept nogil:
    cdef int32_t rank, group = 0, present = sort_counts(&counts)
    cdef double assignments = log_factorial(tables, STANDARD_COUNT), orders = log_factorial(tables, length)
    for rank in range(present):
        orders -= log_factorial(tables, counts.of[rank])
        group += 1
        if rank + 1 == present or counts.of[rank + 1] != counts.of[rank]:
            assignments -= log_factorial(tables, group)
            group = 0
    if present:
        assignments -= log_factorial(tables, STANDARD_COUNT - present)
    return assignments + orders - length * LOG_20


cdef struct Stretch:
    # A raw mask, and the counts of the part of it that is being looked at.
    const uint8_t* letters
    int32_t length
    Counts counts
    uint8_t* letters_with_count
    double divisors  # the sum of the log-factorials of those two tables


cdef struct Estimates:
    # The improbabilities of the parts of a stretch, up to rounding errors.
    double of[MAX_TRIM + 1][MAX_TRIM + 1]  # by the letters taken from both ends together, and from the left
    int32_t most_taken
    double lowest


cdef int trim(const SegTables* tables, const uint8_t* letters, Range* mask) except -1 nogil:
    """Shrink the mask to its least probable part: of equals the longest, then the leftmost."""
    cdef int32_t taken, left, start = mask.start, length = mask.stop - mask.start
    cdef vector[uint8_t] letters_with_count
    cdef Estimates estimates
    letters_with_count.resize(length + 1)
    cdef Stretch stretch = whole_stretch(tables, letters + start, length, letters_with_count.data())
    estimate_parts(tables, stretch, &estimates)
    cdef double contender = estimates.lowest + RELATIVE_DOUBT * log_factorial(tables, length + MAX_TRIM)
    cdef double value, best = 1  # BLAST+ trims nothing unless some part is below this
    for taken in range(estimates.most_taken + 1):
        for left in range(taken + 1):
            if estimates.of[taken][left] <= contender:
                value = improbability(tables, without_ends(tables, &stretch, left, taken - left), length - taken)
                if value < best:
                    best = value
                    mask[0] = Range(start + left, start + left + length - taken)
    return 0


cdef Stretch whole_stretch(
    const SegTables* tables, const uint8_t* letters, int32_t length, uint8_t* zeros
) noexcept nogil:
    cdef Stretch stretch
    cdef int32_t position, slot, count
    memset(&stretch, 0, sizeof(stretch))
    stretch.letters, stretch.length, stretch.letters_with_count = letters, length, zeros
    for position in range(length):
        stretch.counts.of[tables.slots[letters[position]]] += 1
    for slot in range(STANDARD_COUNT):
        count = stretch.counts.of[slot]
        stretch.letters_with_count[count] += 1
        stretch.divisors += log_factorial(tables, count) + log_step(tables, stretch.letters_with_count[count])
    return stretch


cdef Counts without_ends(const SegTables* tables, const Stretch* stretch, int32_t left, int32_t right) noexcept nogil:
    cdef Counts counts = stretch.counts
    cdef int32_t position
    for position in range(left):
        counts.of[tables.slots[stretch.letters[position]]] -= 1
    for position in range(stretch.length - right, stretch.length):
        counts.of[tables.slots[stretch.letters[position]]] -= 1
    return counts


cdef void estimate_parts(const SegTables* tables, Stretch stretch, Estimates* estimates) noexcept nogil:
    """Visit the parts that could win, to and fro, so that each differs from the last by a letter or two."""
    cdef double lowest = estimate(tables, &stretch, stretch.length)
    # No part is less probable than a run of one letter, which has (1 - length) * ln(20).
    cdef int32_t shortest = max(2, 1 + <int32_t> (-lowest / LOG_20))
    cdef int32_t most = min(stretch.length - shortest, <int32_t> MAX_TRIM)
    cdef int32_t left, step, right = 0, previous = 0
    for left in range(most + 1):
        for step in range(most - left + 1):
            previous, right = right, most - left - step if left % 2 else step
            if right != previous:
                change_count(tables, &stretch, stretch.length - max(right, previous), previous - right)
            estimates.of[left + right][left] = estimate(tables, &stretch, stretch.length - left - right)
            lowest = min(lowest, estimates.of[left + right][left])
        change_count(tables, &stretch, left, -1)
    estimates.most_taken, estimates.lowest = most, lowest


cdef inline void change_count(const SegTables* tables, Stretch* stretch, int32_t position, int change) noexcept nogil:
    cdef int32_t slot = tables.slots[stretch.letters[position]]
    cdef int32_t old = stretch.counts.of[slot], new = old + change
    cdef int32_t old_group = stretch.letters_with_count[old], new_group = stretch.letters_with_count[new] + 1
    stretch.counts.of[slot] = new
    if slot != UNUSUAL:
        stretch.letters_with_count[old], stretch.letters_with_count[new] = old_group - 1, new_group
        stretch.divisors += (
            log_factorial(tables, new) - log_factorial(tables, old)
            + log_step(tables, new_group) - log_step(tables, old_group)
        )


cdef inline double log_step(const SegTables* tables, int32_t group) noexcept nogil:
    """What the last member of a group of letters adds to its log-factorial."""
    return tables.log_factorials[group] - tables.log_factorials[group - 1]


cdef inline double estimate(const SegTables* tables, const Stretch* stretch, int32_t length) noexcept nogil:
    if stretch.counts.of[UNUSUAL] == length:
        return improbability(tables, stretch.counts, length)
    return tables.log_factorials[STANDARD_COUNT] + log_factorial(tables, length) - length * LOG_20 - stretch.divisors
