"""DUST, the finder of low-complexity regions in DNA: Morgulis et al., J. Comput. Biol. 13:1028 (2006).

An interval of t overlapping triplets scores its pairs of equal triplets over t - 1. It is perfect, and is masked, if it
fits the window, scores above a tenth of the level, and holds no interval that scores more.
"""

cimport cython
from libc.stdint cimport uint32_t
from libc.string cimport memset

from cyblast.core.alphabet cimport BASE_COUNT, CODE_N
from cyblast.core.random_bases cimport Generator, draw, unseeded_generator

from cyblast.core.alphabet import NUCLEOTIDE_ALPHABET

cdef enum:
    TRIPLET_COUNT = 64
    MAX_WINDOW = 64
    MAX_LEVEL = 64
    MAX_LINKER = 32
    REMEMBERED = 16  # occurrences of each triplet; more than MAX_LEVEL // 5


cdef struct Window:
    # A triplet's position is that of its first letter. All rings are indexed modulo their size.
    uint8_t triplets[MAX_WINDOW]  # by position
    uint32_t entered[TRIPLET_COUNT]  # how often each triplet has come into the window
    uint32_t departed[TRIPLET_COUNT]
    int32_t occurrences[TRIPLET_COUNT][REMEMBERED]  # positions, by the value of `entered`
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
      `crowded` or before.
    - An interval that long could reach the level with all the pairs of the window.
    """
    cdef Window window
    cdef Py_ssize_t last, crowded = -1, first = part.start, span = settings.window - 2
    cdef size_t entered, leaving, triplet = 0, repeats = settings.level // 5
    cdef Py_ssize_t partners, pairs = 0
    memset(&window, 0, sizeof(window))
    for last in range(part.start, min(part.start + 2, part.stop)):
        triplet = triplet * BASE_COUNT + read_base(letters[last], generator)
    for last in range(part.start, part.stop - 2):
        triplet = (triplet * BASE_COUNT + read_base(letters[last + 2], generator)) % TRIPLET_COUNT
        if last - first == span:
            leaving = window.triplets[<size_t> first % MAX_WINDOW]
            window.departed[leaving] += 1
            pairs -= window.entered[leaving] - window.departed[leaving]
            first += 1
        entered = window.entered[triplet]
        partners = entered - window.departed[triplet]
        pairs += partners
        window.entered[triplet] = entered + 1
        window.triplets[<size_t> last % MAX_WINDOW] = triplet
        window.occurrences[triplet][entered % REMEMBERED] = last + 1
        crowded = max(crowded, window.occurrences[triplet][(entered - repeats) % REMEMBERED] - 1)
        if partners == span - 1:
            return mask_run(letters, Range(first, part.stop), triplet % BASE_COUNT, settings, generator, masks)
        if (10 * pairs > settings.level * (last - crowded)) & (10 * partners > settings.level):
            mask_perfect(&window, max(first, last - 10 * pairs // settings.level), last, settings, masks)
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
    cdef uint8_t counts[TRIPLET_COUNT]
    cdef Py_ssize_t start, pairs = 0, longest = last
    cdef size_t slot, triplet
    cdef double score, best_inside = 0, threshold = settings.level / 10.0
    for start in range(max(window.best_stop, last - MAX_WINDOW), last):
        window.best[<size_t> start % MAX_WINDOW] = 0
    window.best_stop = last
    memset(counts, 0, sizeof(counts))
    counts[window.triplets[<size_t> last % MAX_WINDOW]] = 1
    for start in range(last - 1, first - 1, -1):
        slot = <size_t> start % MAX_WINDOW
        triplet = window.triplets[slot]
        pairs += counts[triplet]
        counts[triplet] += 1
        score = pairs / <double> (last - start)
        window.best[slot] = max(window.best[slot], score)
        best_inside = max(best_inside, window.best[slot])
        longest = start if (score >= best_inside) & (score > threshold) else longest
    if longest < last:
        add_mask(masks, Range(longest, last + 3), settings.linker)
    return 0
