"""DUST, the finder of low-complexity regions in DNA: Morgulis et al., J. Comput. Biol. 13:1028 (2006).

An interval of t overlapping triplets scores its pairs of equal triplets over t - 1. It is perfect, and is masked, if it
fits the window, scores above a tenth of the level, and holds no interval that scores more.
"""

cimport cython
from libc.stdint cimport uint16_t, uint64_t
from libc.string cimport memchr, memset

from cyblast.core.division.pulse cimport Pulse, beat
from cyblast.core.letters.alphabet cimport BASE_COUNT, CODE_N
from cyblast.core.letters.random_bases cimport Generator, draw, unseeded_generator

from cyblast.core.letters.alphabet import NUCLEOTIDE_ALPHABET

cdef enum:
    TRIPLET_COUNT = 64
    MAX_WINDOW = 64
    MAX_LEVEL = 64
    MAX_LINKER = 32
    REMEMBERED = 4  # occurrences of each triplet


cdef struct Window:
    # A triplet's position is that of its first letter. Arrays by position are rings.
    uint8_t triplets[MAX_WINDOW]  # by position
    int32_t counts[TRIPLET_COUNT]
    uint64_t occurrences[TRIPLET_COUNT]  # the low 16 bits of the last positions, the latest lowest
    double best[MAX_WINDOW]  # by position: the best score so far of an interval that starts there
    Py_ssize_t best_stop  # from this position on, `best` is out of date


@cython.final
cdef class DustMasker:
    """DUST with a level, a window length, and the distance across which masks are joined. Threads may share it."""

    def __cinit__(self, level=20, window=64, linker=1):
        """As in BLAST+, a parameter that is out of range takes its default."""
        self.settings.level = level if 2 <= level <= MAX_LEVEL else 20
        self.settings.window = window if 8 <= window <= MAX_WINDOW else 64
        self.settings.linker = linker if 1 <= linker <= MAX_LINKER else 1

    def masks(self, letters):
        """The masks of DNA given as text, as half-open (start, stop) pairs."""
        cdef bytes codes = NUCLEOTIDE_ALPHABET.encode(letters)
        cdef vector[Range] masks
        self.find(codes, len(codes), masks)
        return [(mask.start, mask.stop) for mask in masks]

    cdef int find(self, const uint8_t* letters, int32_t length, vector[Range]& masks) except -1 nogil:
        """Append the masks, ascending and disjoint.

        BLAST+ works in passes, each of which reads the last window of the one before again, with new bases for its Ns.
        """
        cdef Generator generator = unseeded_generator()
        cdef vector[Range] found
        cdef size_t first_mask = masks.size()
        cdef int32_t stop, start = 0
        cdef Range mask
        while True:
            found.clear()
            stop = run_pass(self.settings, letters, Range(start, length), &generator, found)
            for mask in found:
                if masks.size() > first_mask and are_linked(masks.back(), mask, self.settings.linker):
                    masks[masks.size() - 1].stop = max(masks.back().stop, mask.stop)
                else:
                    masks.push_back(mask)
            if stop - self.settings.window <= start:
                return 0
            start = stop - self.settings.window
            if stop == length and not memchr(letters + start, CODE_N, self.settings.window):
                return 0  # the same bases would give the same masks


cdef inline bint are_linked(Range earlier, Range later, int32_t linker) noexcept nogil:
    return later.start - earlier.stop < linker


cdef int add_mask(vector[Range]& masks, Range mask, int32_t linker) except -1 nogil:
    """Add a mask that stops no earlier than the others."""
    while not masks.empty() and are_linked(masks.back(), mask, linker):
        mask.start = min(mask.start, masks.back().start)
        masks.pop_back()
    masks.push_back(mask)
    return 0


cdef inline uint8_t read_base(uint8_t letter, Generator* generator) noexcept nogil:
    if letter < BASE_COUNT:
        return letter
    return draw(generator) % BASE_COUNT if letter == CODE_N else 0


cdef int32_t run_pass(
    DustSettings settings, const uint8_t* letters, Range part, Generator* generator, vector[Range]& masks
) except -1 nogil:
    """Mask up to the end of the part, or of a run of one base that fills the window. Return where reading stopped.

    Few positions can end a perfect interval, as that needs all of the following.
    - Its last triplet makes more than level / 10 pairs, or the interval would score no less without it.
    - Some triplet occurs more than level / 5 times, since c of each give only t * (c - 1) / 2 pairs. So it starts at
      least `reach` positions back. (An occurrence that 16 bits misplace only makes that bound weaker.)
    - An interval that long could exceed the level with all the pairs of the window.
    """
    cdef Window window
    cdef Py_ssize_t last, partners, pairs = 0, reach = 0, first = part.start, span = settings.window - 2
    cdef size_t leaving, triplet = 0
    cdef int shift = 16 * (min(max(settings.level // 5, 1), <int> REMEMBERED) - 1)
    cdef Pulse pulse = Pulse(0, 0)
    memset(&window, 0, sizeof(window))
    for last in range(part.start, min(part.start + 2, part.stop)):
        triplet = triplet * BASE_COUNT + read_base(letters[last], generator)
    for last in range(part.start, part.stop - 2):
        # No store's address depends on a later load: on many virtual machines, loads cannot overtake stores.
        leaving = window.triplets[<size_t> first % MAX_WINDOW]
        triplet = (triplet * BASE_COUNT + read_base(letters[last + 2], generator)) % TRIPLET_COUNT
        if last - first == span:
            window.counts[leaving] -= 1
            pairs -= window.counts[leaving]
            first += 1
        partners = window.counts[triplet]
        pairs += partners
        reach = min(reach + 1, <Py_ssize_t> <uint16_t> (last - (window.occurrences[triplet] >> shift)))
        window.counts[triplet] += 1
        window.occurrences[triplet] = window.occurrences[triplet] << 16 | <uint16_t> last
        window.triplets[<size_t> last % MAX_WINDOW] = triplet
        if partners == span - 1:
            return mask_run(letters, Range(first, part.stop), triplet % BASE_COUNT, settings, generator, masks)
        if min(10 * pairs - settings.level * reach, 10 * partners - settings.level) > 0:
            mask_perfect(&window, max(first, last - <int32_t> (10 * pairs) // settings.level), last, settings, masks)
            beat(&pulse)  # any long sequence comes here often enough
    return part.stop


cdef int32_t mask_run(
    const uint8_t* letters, Range part, uint8_t base, DustSettings settings, Generator* generator, vector[Range]& masks
) except -1 nogil:
    """Mask a run that has filled the window, whatever the level. Reading stops after the letter that breaks it."""
    cdef int32_t stop = part.start + settings.window
    while stop < part.stop and read_base(letters[stop], generator) == base:
        stop += 1
    add_mask(masks, Range(part.start, stop), settings.linker)
    return stop + (stop < part.stop)


cdef int mask_perfect(
    Window* window, Py_ssize_t first, Py_ssize_t last, DustSettings settings, vector[Range]& masks
) except -1 nogil:
    """Mask the longest perfect interval that ends with the triplet at `last` and starts at `first` or later.

    An interval that is never looked at is not perfect, so it scores too little or holds a better one that is.
    Quotients of such small integers are equal as doubles exactly when they are equal as fractions.
    """
    cdef int32_t pairs[MAX_WINDOW]
    cdef Py_ssize_t start, back, longest = 0, farthest = count_pairs(window, first, last, settings.level, pairs)
    cdef double score, best_inside = 0
    cdef double* best
    if not farthest:
        return 0
    for start in range(max(window.best_stop, last - MAX_WINDOW), last):
        window.best[<size_t> start % MAX_WINDOW] = 0
    window.best_stop = last
    for back in range(1, farthest + 1):
        score, best = pairs[back] / <double> back, &window.best[<size_t> (last - back) % MAX_WINDOW]
        best[0] = max(best[0], score)
        best_inside = max(best_inside, best[0])
        if score >= best_inside and 10 * pairs[back] > settings.level * back:
            longest = back
    if longest:
        add_mask(masks, Range(last - longest, last + 3), settings.linker)
    return 0


cdef inline Py_ssize_t count_pairs(
    const Window* window, Py_ssize_t first, Py_ssize_t last, int32_t level, int32_t* pairs
) noexcept nogil:
    """Fill in the pairs of the intervals that end at `last`, by how far back they start.

    Return the farthest start that scores above the level, or 0.
    """
    cdef uint8_t counts[TRIPLET_COUNT]
    cdef Py_ssize_t back, total = 0, farthest = 0
    cdef size_t triplet, preceding = window.triplets[<size_t> last % MAX_WINDOW]
    memset(counts, 0, sizeof(counts))
    for back in range(last - first + 1):
        triplet, preceding = preceding, window.triplets[<size_t> (last - back - 1) % MAX_WINDOW]
        total += counts[triplet]
        counts[triplet] += 1
        pairs[back] = total
        farthest = back if 10 * total > level * back else farthest
    return farthest
