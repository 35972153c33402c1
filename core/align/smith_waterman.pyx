"""The score and the ends of the best local alignment, in memory linear in the subject's length."""

from libc.stdint cimport INT32_MAX, INT32_MIN, uint8_t
from libc.string cimport memset

from cyblast.core.division.pulse cimport Pulse, beat
from cyblast.core.gapalign cimport rows_of
from cyblast.core.letters.alphabet cimport ALPHABET_SIZE
from cyblast.core.profiles.profile cimport ScoreRows, row_at
from cyblast.core.stats.scoring cimport GapCosts, ScoringSystem

from cyblast.core.letters.alphabet import encode

cdef enum:
    BANNED = ALPHABET_SIZE  # stands in for a subject letter that the row's query letter may not pair with


cdef struct Problem:
    ScoreRows rows
    const GapCosts* gaps
    const uint8_t* subject
    const vector[LocalAlignment]* earlier


cdef struct Column:
    int32_t score  # of the best alignment that ends in the latest row
    int32_t gap_score  # of the best that ends in the next row, with that row's query letter against a gap


cdef struct Peak:
    int32_t score
    int32_t rows  # the letters from where the sweep began, up to and including the peak's
    int32_t columns


def align(ScoringSystem system not None, query, subject, earlier=(), least_score=1):
    """The best alignment of two proteins given as text. Alignments are (score, query range, subject range)."""
    cdef bytes a = encode(query), b = encode(subject)
    cdef Pair pair = Pair(&system.matrix, system.gaps, a, len(a), b, len(b), NULL)
    cdef vector[LocalAlignment] banned
    cdef LocalAlignment best
    for score, in_query, in_subject in earlier:
        banned.push_back(LocalAlignment(score, Range(in_query[0], in_query[1]), Range(in_subject[0], in_subject[1])))
    best_local_alignment(&pair, banned, least_score, &best)
    return best.score, (best.query.start, best.query.stop), (best.subject.start, best.subject.stop)


cdef int best_local_alignment(
    const Pair* pair, const vector[LocalAlignment]& earlier, int32_t least_score, LocalAlignment* best
) except -1 nogil:
    """Find the best alignment that pairs no letters within the box of an earlier one; its gaps may cross them.

    Of equals it ends first and then starts last, in the query before the subject. Below `least_score` the starts
    are not looked for, and equal the stops.
    """
    cdef Problem problem = Problem(rows_of(pair, 0), &pair.gaps, pair.subject, &earlier)
    cdef Peak end, extent = Peak(0, 0, 0)
    sweep(&problem, pair.query_length, pair.subject_length, False, INT32_MAX, &end)
    if end.score >= max(1, least_score):
        sweep(&problem, end.rows, end.columns, True, end.score, &extent)
    best[0] = LocalAlignment(
        end.score, Range(end.rows - extent.rows, end.rows), Range(end.columns - extent.columns, end.columns)
    )
    return 0


cdef int sweep(
    const Problem* problem, int32_t height, int32_t width, bint backwards, int32_t goal, Peak* peak
) except -1 nogil:
    """Find the first best cell for the first `height` and `width` letters, giving up once it reaches the goal."""
    cdef vector[Column] columns
    cdef vector[uint8_t] letters
    cdef int32_t row, position, highest, column
    cdef int step = -1 if backwards else 1
    cdef Pulse pulse = Pulse(0, 0)
    columns.resize(width)
    peak[0] = Peak(0, 0, 0)
    for row in range(height if width else 0):
        beat(&pulse)
        position = height - 1 - row if backwards else row
        letters.assign(problem.subject, problem.subject + width)
        ban_pairs(problem.earlier[0], position, letters)
        highest = fill_row(
            problem, position, &letters[width - 1 if backwards else 0], step, columns.data(), width
        )
        if highest > peak.score:
            column = 0
            while columns[column].score != highest:
                column += 1
            peak[0] = Peak(highest, row + 1, column + 1)
            if highest >= goal:
                break
    return 0


cdef void ban_pairs(const vector[LocalAlignment]& earlier, int32_t position, vector[uint8_t]& letters) noexcept nogil:
    """Blot out what one query position may not pair with. BLAST+ bans one subject letter more than a box holds."""
    cdef size_t index
    cdef int32_t start, stop
    for index in range(earlier.size()):
        start = max(0, earlier[index].subject.start)
        stop = min(earlier[index].subject.stop + 1, <int32_t> letters.size())
        if earlier[index].query.start <= position < earlier[index].query.stop and start < stop:
            memset(&letters[start], BANNED, stop - start)


cdef int32_t fill_row(
    const Problem* problem, int32_t position, const uint8_t* letters, int step, Column* columns, int32_t width
) noexcept nogil:
    """Advance the columns by one query letter, and return the highest score in the row."""
    cdef int32_t scores[BANNED + 1]
    cdef int32_t extend = problem.gaps.extend, first_letter = problem.gaps.open + problem.gaps.extend
    cdef int32_t score, down, opened, diagonal = 0, across = 0, highest = 0
    cdef Py_ssize_t index
    for index in range(ALPHABET_SIZE):
        scores[index] = row_at(problem.rows, position)[index]
    scores[BANNED] = INT32_MIN  # FORBIDDEN would not outweigh a long alignment
    for index in range(width):
        down = columns[index].gap_score
        score = max(diagonal + scores[letters[index * step]], down)
        diagonal = columns[index].score
        highest = max(highest, score)
        # Gaps open from this score, before the gap across the row has a say: one gap after another of the same kind
        # never pays, and two of different kinds score the same in the other order. So only `across` links the cells.
        opened = max(score - first_letter, 0)
        columns[index].score = max(score, across)
        columns[index].gap_score = max(down - extend, opened)
        across = max(across - extend, opened)
    return highest
