"""Seeding on a single diagonal without a lookup table, by testing its words directly.

No walk crosses a stretch that scores an X-drop or more below zero: call that a wall. Only the hits between two walls
can give a segment there, and a wall amid a window's length without hits also erases what the diagonal remembers. So a
long diagonal need be taken only near the cell in question.
"""

cimport cython
from libc.stdint cimport int64_t, uint8_t

from cyblast.core.aa_ungapped cimport Walk, diagonal_of, take_hit, walk_left, walk_right
from cyblast.core.profiles.profile cimport ScoreRows, row_at
from cyblast.core.sequence cimport Sequence
from cyblast.core.stages.base cimport Seeder


cdef int replay_through(
    QueryWords words, const Diagonal* diagonal, Replay* replay, int32_t cell, vector[Segment]& segments
) except -1 nogil:
    """Find at least the segments that hold the cell. The cells of one diagonal must come in order.

    Returns the number of extensions.
    """
    if cell < replay.settled:
        return 0
    skip_to_fresh_start(words, diagonal, replay, cell)
    cdef int32_t extensions = take_words(words, diagonal, replay, cell + 1, segments)
    # Any later wall will do, so what an extension has just crossed is not walked again.
    cdef Walk walk = walk_right(diagonal, max(cell + 1, replay.next_word), AMPLE_SCORE)
    replay.settled = walk.boundary if walk.dropped else diagonal.cells.stop
    return extensions + take_words(words, diagonal, replay, walk.stop + 1, segments)


cdef void skip_to_fresh_start(QueryWords words, const Diagonal* diagonal, Replay* replay, int32_t cell) noexcept nogil:
    cdef Walk walk
    cdef int32_t quiet_from
    while cell > replay.next_word:
        walk = walk_left(diagonal, cell, 0)
        # The walks of a word begin as far on as its end, so the words just before the wall count too.
        quiet_from = min(walk.stop - diagonal.word_size, walk.boundary - diagonal.window)
        if not walk.dropped or quiet_from <= replay.next_word:
            return
        cell = next_hit(words, diagonal, quiet_from, walk.boundary)
        if cell == walk.boundary:
            replay.last, replay.next_word = LastHit(LONG_AGO, True), cell
            return


cdef int take_words(
    QueryWords words, const Diagonal* diagonal, Replay* replay, int32_t stop, vector[Segment]& segments
) except -1 nogil:
    cdef int32_t position, extensions = 0
    while replay.next_word < stop:
        position = next_hit(words, diagonal, replay.next_word, stop)
        if position < stop:
            extensions += take_hit(diagonal, &replay.last, position, segments)
        replay.next_word = max(min(position + 1, stop), replay.last.position)
    return extensions


cdef int32_t next_hit(QueryWords words, const Diagonal* diagonal, int32_t start, int32_t stop) noexcept nogil:
    """The first word hit in start .. stop - 1, or else `stop`."""
    cdef const uint8_t* query = diagonal.context.sequence.letters + diagonal.shift
    cdef const uint8_t* subject = diagonal.subject.letters
    cdef const int32_t* least_scores = words.least_scores.data() + diagonal.context.offset + diagonal.shift
    cdef ScoreRows rows = diagonal.rows
    if rows.letters:
        rows.table = &words.rule.scores[0][0]  # which differ from the matrix's in a compressed alphabet
    cdef Py_ssize_t position, last = diagonal.word_size - 1, end = min(stop, diagonal.cells.stop - last)
    cdef int32_t score = 0
    if start >= end:
        return stop
    for position in range(start, start + last):
        score += row_at(rows, position)[subject[position]]
    for position in range(start, end):
        score += row_at(rows, position + last)[subject[position + last]]
        if score >= least_scores[position]:
            if words.is_hit(query + position, subject + position, score) and words.allows(diagonal.subject, position):
                return position
        score -= row_at(rows, position)[subject[position]]
    return stop


@cython.final
cdef class PlainSeeder(Seeder):
    """Takes every word of every diagonal: the twin that the sweep and the word scan must agree with.

    It needs no preparation, which makes it the quickest for a pair of short proteins.
    """

    cdef QueryWords words
    cdef readonly int64_t ungapped_tried

    def __init__(self, QueryWords words not None):
        self.words = words

    cdef int find(self, const vector[Sequence]& subjects, vector[Segment]& segments) except -1 nogil:
        cdef size_t subject, context
        cdef int32_t shift
        cdef Diagonal diagonal
        cdef Replay replay
        for subject in range(subjects.size()):
            for context in range(self.words.queries.contexts.size()):
                for shift in range(1 - subjects[subject].length, self.words.queries.contexts[context].sequence.length):
                    diagonal = diagonal_of(self.words, context, subjects.const_data(), subject, shift)
                    replay = new_replay(&diagonal)
                    self.ungapped_tried += take_words(self.words, &diagonal, &replay, diagonal.cells.stop, segments)
        return 0
