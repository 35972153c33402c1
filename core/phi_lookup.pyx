"""Finding the occurrences of a pattern in a protein.

The pattern is cut into pieces of fixed length. The one least likely to match by chance is looked for with the
shift-and automaton (Baeza-Yates and Gonnet, Commun ACM 35:74, 1992), and the others are then placed around it.
"""

cimport cython
from cython.operator cimport dereference
from libc.math cimport INFINITY
from libcpp.algorithm cimport lower_bound, sort, unique

from cyblast.core.hits.hsp cimport span
from cyblast.core.sequence cimport SequenceBlk

from math import prod

MOST_VARIANTS = 1_000_000
MOST_OCCURRENCES = OCCURRENCE_ROOM

cdef enum:
    OCCURRENCE_ROOM = 100_000  # in one sequence
    PIECE_LENGTH = 30  # BLAST+ cuts here too, and its pieces decide the order of occurrences
    COMPACT_LETTERS = 330


class TooManyOccurrences(OverflowError):
    """A sequence has more than MOST_OCCURRENCES."""


@cython.final
cdef class PatternLookup:
    """Shared by all threads.

    Each stretch is a pair: the codes allowed at each of its positions, and how many more letters may follow it.
    If the lengths of all variants add up to less than COMPACT_LETTERS, BLAST+ finds at most one occurrence for each
    end. Otherwise every placement of every variant counts.
    """

    def __init__(self, stretches, bint at_start=False, bint at_end=False):
        self.at_start, self.at_end = at_start, at_end
        variants, slacks = prod([slack + 1 for _, slack in stretches]), sum([slack for _, slack in stretches])
        if not any([positions for positions, _ in stretches]) or min([slack for _, slack in stretches]) < 0:
            raise ValueError("a pattern needs a position, and no range may be negative")
        if variants > MOST_VARIANTS:
            raise ValueError(f"a pattern may have at most {MOST_VARIANTS} variants")
        self.shortest = sum([len(positions) for positions, _ in stretches])
        self.is_compact = variants * (self.shortest + slacks / 2) < COMPACT_LETTERS
        for positions, slack in stretches:
            self.add_pieces(positions, slack)
        chances = []
        for index in range(self.pieces.size()):
            variants //= self.pieces[index].slack + 1
            self.pieces[index].weight = variants
            chances.append(chance_of(self.allowed, self.pieces[index].positions))
        self.head = chances.index(min(chances))
        cdef Range head = self.pieces[self.head].positions
        for position in range(span(head)):
            for code in range(ALPHABET_SIZE):
                self.head_positions[code] |= (self.allowed[head.start + position] >> code & 1) << position

    def occurrences(self, SequenceBlk block not None, int32_t index=0):
        """The (start, stop) of each occurrence outside the masks of one sequence, in BLAST+'s order."""
        cdef vector[Occurrence] found
        if not 0 <= index < block.count():
            raise IndexError(index)
        cdef Sequence sequence = block.get(index)
        self.find(&sequence, found)
        return [(occurrence.start, occurrence.stop) for occurrence in found]

    cdef int add_pieces(self, letters, slack) except -1:
        cdef int32_t start = self.allowed.size(), stop = start + len(letters)
        for codes in letters:
            self.allowed.push_back(sum([1 << code for code in set(codes)]) & ANY_LETTER)
        while stop - start > PIECE_LENGTH:
            self.pieces.push_back(Piece(Range(start, start + PIECE_LENGTH), 0, 1))
            start += PIECE_LENGTH
        self.pieces.push_back(Piece(Range(start, stop), slack, 1))
        return 0

    cdef int find(self, const Sequence* sequence, vector[Occurrence]& found) except -1 nogil:
        """Replace `found` by the occurrences outside the masks."""
        cdef int32_t start = 0
        cdef Range mask
        found.clear()
        for mask in sequence.masks[:sequence.mask_count]:
            self.scan(sequence, Range(start, mask.start), found)
            start = mask.stop
        self.scan(sequence, Range(start, sequence.length), found)
        if self.is_compact:
            self.keep_one_for_each_end(found)
        elif found.size() > 1:
            share_first_variants(found)
        return 0

    cdef int scan(self, const Sequence* sequence, Range part, vector[Occurrence]& found) except -1 nogil:
        cdef const uint8_t* letters = sequence.letters
        cdef int32_t length = span(self.pieces[self.head].positions)
        cdef uint32_t state = 0, complete = <uint32_t> 1 << (length - 1)
        cdef Range head = Range(self.head, self.head + 1)
        cdef Py_ssize_t position
        for position in range(part.start, part.stop):
            state = (2 * state + 1) & self.head_positions[letters[position]]
            if state & complete:
                self.grow(sequence, part, head, Occurrence(position + 1 - length, position + 1, 0), found)
        return 0

    cdef int grow(
        self, const Sequence* sequence, Range part, Range placed, Occurrence so_far, vector[Occurrence]& found
    ) except -1 nogil:
        """Add the pieces to the right of those placed and then those to the left, each at all places, left to right."""
        cdef const Piece* piece
        cdef const Piece* before
        cdef int32_t extra, start
        cdef Occurrence grown
        if placed.stop < <int32_t> self.pieces.size():
            piece = &self.pieces[placed.stop]
            before = piece - 1
            for extra in range(min(before.slack, part.stop - so_far.stop - span(piece.positions)) + 1):
                start = so_far.stop + extra
                if self.matches(piece, sequence.letters + start):
                    grown = Occurrence(so_far.start, start + span(piece.positions), so_far.variant)
                    grown.variant += extra * before.weight
                    self.grow(sequence, part, Range(placed.start, placed.stop + 1), grown, found)
        elif placed.start > 0:
            piece = &self.pieces[placed.start - 1]
            for extra in range(min(piece.slack, so_far.start - part.start - span(piece.positions)), -1, -1):
                start = so_far.start - extra - span(piece.positions)
                if self.matches(piece, sequence.letters + start):
                    grown = Occurrence(start, so_far.stop, so_far.variant + extra * piece.weight)
                    self.grow(sequence, part, Range(placed.start - 1, placed.stop), grown, found)
        elif not (self.at_start and so_far.start > 0 or self.at_end and so_far.stop < sequence.length):
            if found.size() == OCCURRENCE_ROOM:
                raise TooManyOccurrences
            found.push_back(so_far)
        return 0

    cdef bint matches(self, const Piece* piece, const uint8_t* letters) noexcept nogil:
        cdef int32_t offset
        for offset in range(span(piece.positions)):
            if not self.allowed[piece.positions.start + offset] >> letters[offset] & 1:
                return False
        return True

    cdef int32_t swap_preference(self, int32_t variant) noexcept nogil:
        """Between the number of a variant and its place in BLAST+'s list, where each range runs 1, 0, 2, 3..."""
        cdef Piece piece
        for piece in self.pieces:
            if piece.slack and extra_letters(&piece, variant) < 2:
                variant += -piece.weight if extra_letters(&piece, variant) else piece.weight
        return variant

    cdef void keep_one_for_each_end(self, vector[Occurrence]& found) noexcept nogil:
        cdef size_t index
        for index in range(found.size()):
            found[index].variant = self.swap_preference(found[index].variant)
        sort(found.begin(), found.end(), &ends_before)
        found.erase(unique(found.begin(), found.end(), &end_together), found.end())
        for index in range(found.size()):
            found[index].variant = self.swap_preference(found[index].variant)


cdef double chance_of(const vector[uint32_t]& allowed, Range positions):
    """Of a match, if all letters were equally frequent. An empty piece cannot be looked for."""
    cdef double chance = 1.0 if span(positions) else INFINITY
    for position in range(positions.start, positions.stop):
        chance *= <double> int(allowed[position]).bit_count() / ALPHABET_SIZE
    return chance


cdef int share_first_variants(vector[Occurrence]& found) except -1 nogil:
    """BLAST+ remembers only the ends of an occurrence, and aligns the first variant that fits between them."""
    cdef vector[Occurrence] ordered
    cdef size_t index
    ordered.assign(found.begin(), found.end())
    sort(ordered.begin(), ordered.end(), &spans_before)
    for index in range(found.size()):
        found[index].variant = 0
        found[index] = dereference(lower_bound(ordered.begin(), ordered.end(), found[index], &spans_before))
    return 0


cdef bint spans_before(const Occurrence& a, const Occurrence& b) noexcept nogil:
    return a.start < b.start if a.start != b.start else ends_before(a, b)


cdef bint ends_before(const Occurrence& a, const Occurrence& b) noexcept nogil:
    return a.stop < b.stop if a.stop != b.stop else a.variant < b.variant


cdef bint end_together(const Occurrence& a, const Occurrence& b) noexcept nogil:
    return a.stop == b.stop
