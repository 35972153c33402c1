"""What makeprofiledb computes: finely scaled scores, and the tables that `volume` reads."""

from libc.math cimport lround
from libc.stdint cimport int32_t
from libcpp.vector cimport vector

from cyblast.core.letters.alphabet cimport ALPHABET_SIZE
from cyblast.core.profiles.pssm cimport FINE, PssmScorer, scale_scores
from cyblast.core.rps.volume cimport CELL_BYTES, CELL_COUNT, CELL_ROOM, FREQUENCY_UNITS, WORD_SIZE, Cell
from cyblast.core.stats.karlin cimport ScoreDistribution, has_statistics, normalise, solve_lambda
from cyblast.core.stats.scoring cimport FORBIDDEN

from cyblast.core.profiles.pssm import NoStatisticsError

cdef double FIRST_STEP = 0.05

cdef enum:
    BISECTIONS = 10
    MOST_DOUBLINGS = 10


def scaled_scores(PssmScorer scorer not None, bytes query not None, frequencies, int32_t scale):
    """Scores with `scale` units to a raw one, and their gapped K. Raises NoStatisticsError."""
    cdef vector[int32_t] fine = scorer.fine_scores(query, frequencies), scores
    cdef double factor = ideal_factor(scorer, fine, scale)
    scale_scores(fine, factor, scores)
    kappa = scorer.statistics(query, scores)[1][1]
    for index in range(fine.size()):
        if fine[index] > FORBIDDEN:
            scores[index] = lround(fine[index] * factor * (<double> scale / <double> FINE))
    return scores, kappa


cdef double ideal_factor(PssmScorer scorer, const vector[int32_t]& fine, int32_t scale) except -1:
    """The last one tried in a bisection for the factor that gives the scores the matrix's lambda."""
    cdef bint grows = is_too_steep(scorer, fine, scale, 1)
    cdef double middle = 1, far = 1 + FIRST_STEP if grows else 1 - FIRST_STEP
    for _ in range(MOST_DOUBLINGS):
        if is_too_steep(scorer, fine, scale, far) != grows:
            break
        far += far - 1
    else:
        raise NoStatisticsError
    cdef double low = min(far, 1.0), high = max(far, 1.0)
    for _ in range(BISECTIONS):
        middle = (low + high) / 2
        low, high = (middle, high) if is_too_steep(scorer, fine, scale, middle) else (low, middle)
    return middle


cdef int is_too_steep(PssmScorer scorer, const vector[int32_t]& fine, int32_t scale, double factor) except -1:
    """Whether lambda is above the matrix's. Unlike in psiblast, scores are truncated and columns of X count."""
    cdef vector[int32_t] scores
    cdef vector[double] weights
    cdef int32_t lowest = 0, highest = 0
    cdef size_t index
    scores.resize(fine.size())
    for index in range(fine.size()):
        if fine[index] > FORBIDDEN:
            scores[index] = <int32_t> (factor * fine[index] / (<double> FINE / scale))
            lowest, highest = min(lowest, scores[index]), max(highest, scores[index])
    weights.resize(highest - lowest + 1)
    for index in range(fine.size()):
        if fine[index] > FORBIDDEN:
            weights[scores[index] - lowest] += scorer.scoring.background[index % ALPHABET_SIZE]
    cdef ScoreDistribution distribution = normalise(weights.data(), lowest, highest)
    if not has_statistics(&distribution):
        raise NoStatisticsError
    return solve_lambda(&distribution, scorer.ideal.lambda_ / scale) > scorer.ideal.lambda_ / scale


def stored_frequencies(vector[double] frequencies):
    cdef vector[int32_t] stored
    for frequency in frequencies:
        stored.push_back(lround(min(max(frequency, 0.0), 2.0) * <double> FREQUENCY_UNITS))
    return as_bytes(stored)


cdef bytes as_bytes(const vector[int32_t]& table):
    return (<const char*> table.const_data())[:table.size() * sizeof(int32_t)]


def word_table(profiles):
    """The cells and the overflow, from the 28 scores a position and the threshold of each profile."""
    cdef vector[vector[int32_t]] lists
    cdef vector[int32_t] scores, table
    cdef int32_t threshold, first_row = 0
    lists.resize(CELL_COUNT)
    for scores, threshold in profiles:
        with nogil:
            list_words(scores, threshold, first_row, lists)
        first_row += scores.size() // ALPHABET_SIZE + 1
    table.resize(CELL_BYTES // sizeof(int32_t))
    for number in range(CELL_COUNT):
        add_cell(lists[number], number, table)
    return as_bytes(table)


cdef int list_words(
    const vector[int32_t]& scores, int32_t threshold, int32_t first_row, vector[vector[int32_t]]& lists
) except -1 nogil:
    cdef Py_ssize_t position, a, b, c, needed, best_last
    cdef const int32_t* word
    for position in range(WORD_SIZE - 1, scores.size() // ALPHABET_SIZE):
        word = &scores[(position - WORD_SIZE + 1) * ALPHABET_SIZE]
        best_last = word[2 * ALPHABET_SIZE]
        for c in range(ALPHABET_SIZE):
            best_last = max(best_last, word[2 * ALPHABET_SIZE + c])
        for a in range(ALPHABET_SIZE):
            for b in range(ALPHABET_SIZE):
                needed = <Py_ssize_t> threshold - word[a] - word[ALPHABET_SIZE + b]
                for c in range(ALPHABET_SIZE if needed <= best_last else 0):
                    if word[2 * ALPHABET_SIZE + c] >= needed:
                        lists[a << 10 | b << 5 | c].push_back(first_row + position)
    return 0


cdef int add_cell(vector[int32_t]& rows, Py_ssize_t number, vector[int32_t]& table) except -1:
    """Frees the rows."""
    cdef Cell* cell = <Cell*> table.data() + number
    cdef vector[int32_t] taken
    taken.swap(rows)
    cell.count = taken.size()
    for index in range(cell.count if cell.count <= CELL_ROOM else 1):
        cell.rows[index] = taken[index]
    if cell.count > CELL_ROOM:
        cell.rows[1] = table.size() * sizeof(int32_t) - CELL_BYTES
        table.insert(table.end(), taken.begin() + 1, taken.end())
    return 0
