"""From hits in the table to saved segments: how BLAST+ grows a hit into a word, and which words it extends.

A *run* is a maximal stretch of matching, unmasked, unambiguous letters on a diagonal. Every word that BLAST+ accepts
lies in a run, together with the hit that it grew from. So one hit anywhere in a run is enough to replay all that
BLAST+ does there, and the table need not be like BLAST+'s.
"""

cimport cython

from cyblast.core.na_ungapped cimport Extension, extend_exactly, passes_screen, run_start, run_stop
from cyblast.core.seeding.na_bits cimport HIGH_BITS, LOW_BITS, prefetch
from cyblast.core.seeding.na_marks cimport NO_WORD
from cyblast.core.seeding.na_queries cimport MASKED, REGION_BITS

cdef enum:
    SHORTEST_SCREENED_WORD = 11
    NOT_SAVED = -1


@cython.final
cdef class HitFollower:
    """One thread's diagonals. Strands that begin before `first_saved_row` leave marks, but no segments.

    Templates and off-diagonal searches need BLAST+'s own hits, in its order. Others need a hit in each long run.
    """

    def __init__(self, PackedQueries queries not None, rule, NucleotideScoring scoring not None, first_saved_row=0):
        self.queries, self.scoring, self.first_saved_row = queries, scoring, first_saved_row
        self.size, self.width, self.compact, self.discontiguous = rule.size, rule.width, rule.compact, rule.templates
        self.window, self.off_diagonal_range = rule.window, rule.off_diagonal_range
        self.marks = DiagonalMarks(max(rule.window, 2 * rule.size) + 1)
        self.diagonal.matrix = &scoring.matrix
        self.diagonal.reward, self.diagonal.penalty = scoring.reward, scoring.penalty
        self.diagonal.query_letters, self.diagonal.block_length = queries.letters, queries.length
        self.diagonal.query_bases, self.diagonal.query_flaws = queries.bases, queries.flaws

    cdef int begin_subject(
        self, int32_t subject, const uint8_t* bases, int32_t length, vector[Segment]* segments
    ) except -1 nogil:
        self.subject, self.segments = subject, segments
        self.diagonal.subject_bases, self.diagonal.subject_length = bases, length
        return self.marks.begin_subject(length)

    cdef int follow(self, Hits hits) except -1 nogil:
        if self.discontiguous:
            return self.follow_templates(hits)
        return self.follow_singly(hits) if self.off_diagonal_range else self.follow_runs(hits)

    cdef int follow_templates(self, Hits hits) except -1 nogil:
        cdef bint waits = self.window and not self.off_diagonal_range
        cdef int32_t column, size = self.size
        cdef Mark* mark
        cdef Py_ssize_t hit
        for hit in range(hits.count):
            column = hits.columns[hit]
            mark = self.marks.find(column - hits.rows[hit], column)
            if column < mark.end:
                continue
            if waits and not self.is_second(mark, column):  # nearly always
                mark.word_start, mark.end = column, column + size
                self.marks.keep(mark, column + size)
            else:
                self.enter_diagonal(hits.rows[hit], column)
                self.take_word(mark, Word(column, column, 0), column)
        return 0

    cdef int follow_singly(self, Hits hits) except -1 nogil:
        cdef int32_t column
        cdef Range bounds, run
        cdef Mark* mark
        cdef Py_ssize_t hit
        for hit in range(hits.count):
            column = hits.columns[hit]
            mark = self.marks.find(column - hits.rows[hit], column)
            if column >= mark.end:
                bounds = self.enter_diagonal(hits.rows[hit], column)
                bounds = Range(max(bounds.start, column - self.size), min(bounds.stop, column + 2 * self.size))
                run = run_around(&self.diagonal, column, bounds)
                if run.stop >= column + self.width:
                    self.take_hit(mark, column, run, bounds)
        return 0

    cdef int follow_runs(self, Hits hits) except -1 nogil:
        cdef int32_t column, lookup
        cdef Range bounds, run
        cdef Mark* mark
        cdef Py_ssize_t hit
        for hit in range(hits.count):
            prefetch(self.queries.flaws + (hits.rows[hit] >> 2))
            prefetch(&self.queries.first_strands[hits.rows[hit] >> REGION_BITS])
        for hit in range(hits.count):
            column = hits.columns[hit]
            mark = self.marks.find(column - hits.rows[hit], column)
            if self.marks.is_kept_past(mark, column):  # in a run that is done, or in a segment
                continue
            bounds = self.enter_diagonal(hits.rows[hit], column)
            run = run_around(&self.diagonal, column, bounds)
            if run.stop - run.start < self.size:
                continue
            lookup = self.next_lookup(max(run.start, mark.end))
            while lookup + self.width <= run.stop:
                self.take_hit(mark, lookup, run, bounds)
                if mark.end + self.size > run.stop:
                    break
                lookup = self.next_lookup(max(lookup + 1, mark.end))
            self.marks.keep(mark, run.stop)
        return 0

    cdef inline Range enter_diagonal(self, int32_t row, int32_t column) noexcept nogil:
        """Turn to the diagonal of a hit, and return the part of it in which words may lie."""
        cdef Diagonal* diagonal = &self.diagonal
        diagonal.strand, diagonal.shift = &self.queries.strands[self.queries.strand_at(row)], row - column
        diagonal.cells.start = max(diagonal.strand.letters.start - diagonal.shift, 0)
        diagonal.cells.stop = min(diagonal.strand.letters.stop - diagonal.shift, diagonal.subject_length)
        return Range(max(diagonal.cells.start, self.stretch.start), min(diagonal.cells.stop, self.stretch.stop))

    cdef inline int32_t next_lookup(self, int32_t position) noexcept nogil:
        """The first position from this one on that BLAST+ looks up."""
        cdef int32_t stride = self.size - self.width + 1
        return position if stride == 1 else position + stride - 1 - (position + stride - 1 - self.first_lookup) % stride

    cdef inline int take_hit(self, Mark* mark, int32_t hit, Range run, Range bounds) except -1 nogil:
        """Grow one of BLAST+'s hits into a word: as far left as it may go, and then right."""
        cdef int32_t first_start = max(hit - (self.size - self.width), bounds.start)
        cdef int32_t start = max(first_start, run.start)
        if start + self.size > run.stop:
            return 0
        if first_start < run.start:
            # Growing ignores masks. The word then slides right to the first indexed hit, and is lost if flaws remain.
            first_start = run_start(&self.diagonal, run.start, first_start, 0 if self.compact else LOW_BITS)
            if run.start - first_start > self.width and self.has_indexed_hit(Range(first_start, run.start)):
                return 0
        if first_start < mark.end:
            return 0
        return self.take_word(mark, Word(first_start, start, run.stop - start - self.size), hit)

    cdef bint has_indexed_hit(self, Range part) noexcept nogil:
        """Whether BLAST+'s table has any hit that lies in a matching part of the diagonal."""
        cdef int32_t row, start
        for row in range(part.start + self.diagonal.shift, part.stop + self.diagonal.shift - self.width):
            if self.queries.next_flaw(row, LOW_BITS | HIGH_BITS) >= row + self.width:
                start = row
                while row - start < self.size and not self.queries.flaws_at(start - 1) & MASKED:
                    start -= 1
                if self.queries.next_flaw(row, HIGH_BITS) - start >= self.size:
                    return True
        return False

    cdef int take_word(self, Mark* mark, Word word, int32_t hit) except -1 nogil:
        """Extend a word, unless it has to wait for a second one, and move the mark."""
        cdef int32_t segment_stop = NOT_SAVED, stop = word.start + self.size
        cdef bint forced = False
        cdef bint ready = self.window == 0 or self.is_second(mark, word.first_start)
        if not ready and self.width < self.size:  # such a word may bring its second hit along
            stop += min(word.room, self.size)
            ready = word.room >= self.size
        if not ready:
            ready = forced = self.has_neighbour(Range(word.first_start, stop), hit)
        if ready:
            segment_stop = self.extend(word.start, stop, forced)
        if segment_stop == NOT_SAVED:
            mark.word_start, mark.end = word.first_start, stop
        else:
            mark.word_start, mark.end = NO_WORD, segment_stop
        self.marks.keep(mark, mark.end)
        return 0

    cdef inline bint is_second(self, const Mark* mark, int32_t first_start) noexcept nogil:
        """Whether a word, where it lay before sliding, ends within the window of one that waits."""
        return mark.word_start != NO_WORD and first_start + self.size <= mark.end + self.window

    cdef bint has_neighbour(self, Range word, int32_t hit) noexcept nogil:
        """Whether a word on a nearby diagonal can serve as the first hit."""
        cdef int32_t distance, least_end = word.start + self.size - self.window, last_start = word.stop - 2 * self.size
        cdef const Mark* mark
        for distance in range(1, self.off_diagonal_range + 1):
            mark = self.marks.peek(distance - self.diagonal.shift, hit)
            if mark and mark.end - distance >= least_end and NO_WORD != mark.word_start <= last_start:
                return True
            mark = self.marks.peek(-distance - self.diagonal.shift, hit)
            if mark and mark.end >= least_end and NO_WORD != mark.word_start <= last_start - distance:
                return True
        return False

    cdef int32_t extend(self, int32_t seed, int32_t word_stop, bint forced) except -2 nogil:
        """Save the segment of a seed if it is good enough or forced, and return where it ends."""
        cdef const Diagonal* diagonal = &self.diagonal
        cdef Extension extension
        cdef Range extent
        self.extensions += 1
        if self.size < SHORTEST_SCREENED_WORD or passes_screen(diagonal, seed, &extension):
            extension = extend_exactly(diagonal, seed)
        elif forced:
            extension.extent.stop = max(extension.extent.stop, word_stop)
        else:
            return NOT_SAVED
        if extension.score < diagonal.strand.cutoff and not forced:
            return NOT_SAVED
        # Only the screen's extent can reach beyond the strand.
        extent.start = max(extension.extent.start, diagonal.cells.start)
        extent.stop = min(extension.extent.stop, diagonal.cells.stop)
        if diagonal.strand.letters.start >= self.first_saved_row:
            self.segments.push_back(Segment(
                self.subject, diagonal.strand - self.queries.strands.data(), extension.score,
                extent.start + diagonal.shift - diagonal.strand.letters.start, extent.start,
                extent.stop - extent.start, seed - extent.start,
            ))
        return extension.extent.stop


cdef inline Range run_around(const Diagonal* diagonal, int32_t position, Range bounds) noexcept nogil:
    return Range(
        run_start(diagonal, position, bounds.start, LOW_BITS | HIGH_BITS),
        run_stop(diagonal, position, bounds.stop, LOW_BITS | HIGH_BITS),
    )
