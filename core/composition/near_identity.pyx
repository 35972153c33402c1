"""Whether two stretches are nearly identical, by the greedy estimate of BLAST+ and not by aligning them.

Composition adjustment spares such subjects SEG, so the estimate is kept exactly, with its oddities at the ends.
"""

from libc.stdint cimport uint64_t
from libc.string cimport memcpy
from libcpp.algorithm cimport lower_bound, sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from cyblast.core.sequence cimport Range

from cyblast.core.letters.alphabet import encode

cdef enum:
    MAX_JUMP = 7
    WORD_SIZE = 8

ctypedef pair[uint64_t, int32_t] Occurrence  # a word and where it starts


cdef struct Unused:
    # The parts of the two sequences that nothing has passed yet.
    const uint8_t* query
    const uint8_t* subject
    Range in_query
    Range in_subject


cdef struct Walk:
    int32_t identities
    int32_t query_passed
    int32_t subject_passed


def estimate_identities(query, subject, query_words=None):
    """The estimate for two proteins given as text."""
    cdef bytes a = encode(query), b = encode(subject), words = encode(query_words or query)
    if len(words) != len(a):
        raise ValueError("the query and its words must be equally long")
    return count_identities(Unused(a, b, Range(0, len(a)), Range(0, len(b))), words)


def is_nearly_identical(query, subject, threshold):
    """The verdict on two proteins given as text."""
    cdef bytes a = encode(query), b = encode(subject)
    return bool(nearly_identical(a, len(a), b, len(b), threshold, a))


cdef int nearly_identical(
    const uint8_t* query,
    int32_t query_length,
    const uint8_t* subject,
    int32_t subject_length,
    double threshold,
    const uint8_t* query_words,
) except -1 nogil:
    """Whether the identities exceed that share of the shorter length. Query words are read from `query_words`."""
    cdef Unused unused = Unused(query, subject, Range(0, query_length), Range(0, subject_length))
    cdef double shorter = min(query_length, subject_length)
    return shorter > 0 and count_identities(unused, query_words) / shorter > threshold


cdef int32_t count_identities(Unused unused, const uint8_t* query_words) except -1 nogil:
    cdef int32_t identities = walk_forward(&unused)
    identities += walk_backward(&unused)
    return identities + walk_from_words(unused, query_words)


cdef int32_t walk_from_words(Unused unused, const uint8_t* query_words) except -1 nogil:
    """The identities in and around shared words, left to right. BLAST+ overlooks the last word of each side."""
    cdef vector[Occurrence] occurrences
    cdef Unused before
    cdef int32_t i, j = unused.in_subject.start, identities = 0
    for i in range(unused.in_query.start, unused.in_query.stop - WORD_SIZE):
        occurrences.push_back(Occurrence(word_at(query_words + i), i))
    sort(occurrences.begin(), occurrences.end())
    while j < unused.in_subject.stop - WORD_SIZE:
        i = first_occurrence(occurrences, word_at(unused.subject + j), unused.in_query.start)
        if i < 0:
            j += 1
            continue
        before = unused
        before.in_query.stop, before.in_subject.stop = i, j
        unused.in_query.start, unused.in_subject.start = i + WORD_SIZE, j + WORD_SIZE
        identities += walk_backward(&before) + WORD_SIZE + walk_forward(&unused)
        j = unused.in_subject.start
    return identities


cdef inline uint64_t word_at(const uint8_t* letters) noexcept nogil:
    cdef uint64_t word
    memcpy(&word, letters, WORD_SIZE)
    return word


cdef int32_t first_occurrence(vector[Occurrence]& occurrences, uint64_t word, int32_t start) noexcept nogil:
    """Where the word first occurs from `start` on, or -1."""
    cdef Occurrence wanted = Occurrence(word, start)
    cdef size_t index = lower_bound(occurrences.begin(), occurrences.end(), wanted) - occurrences.begin()
    return occurrences[index].second if index < occurrences.size() and occurrences[index].first == word else -1


cdef int32_t walk_forward(Unused* unused) noexcept nogil:
    """Use up letters from the starts, and return the identities among them."""
    cdef Range a = unused.in_query, b = unused.in_subject
    cdef Walk done = walk(unused.query + a.start, a.stop - a.start, unused.subject + b.start, b.stop - b.start, 1)
    unused.in_query.start += done.query_passed
    unused.in_subject.start += done.subject_passed
    return done.identities


cdef int32_t walk_backward(Unused* unused) noexcept nogil:
    """Likewise from the ends. BLAST+ never looks at the first letter of either side."""
    cdef Range a = unused.in_query, b = unused.in_subject
    cdef Walk done = walk(
        unused.query + a.stop - 1, a.stop - a.start - 1, unused.subject + b.stop - 1, b.stop - b.start - 1, -1
    )
    unused.in_query.stop -= done.query_passed
    unused.in_subject.stop -= done.subject_passed
    return done.identities


cdef Walk walk(const uint8_t* a, int32_t a_length, const uint8_t* b, int32_t b_length, int step) noexcept nogil:
    """Pass identical pairs, and jump over short mismatches and gaps."""
    cdef int32_t a_jump, b_jump, i = 0, j = 0, identities = 0
    while i < a_length and j < b_length:
        if a[i * step] == b[j * step]:
            identities += 1
            a_jump = b_jump = 1
        else:
            a_jump, b_jump = find_jump(a + i * step, b + j * step, min(a_length - i, b_length - j), step)
            if a_jump == b_jump == 0:
                break
        i += a_jump
        j += b_jump
    return Walk(identities, i, j)


cdef (int32_t, int32_t) find_jump(const uint8_t* a, const uint8_t* b, int32_t letters_left, int step) noexcept nogil:
    """The shortest jump that lands on two identical pairs, or (0, 0)."""
    cdef int32_t jump
    for jump in range(1, min(<int32_t> MAX_JUMP, letters_left - 2) + 1):
        if two_identical(a + jump * step, b + jump * step, step):
            return jump, jump
        if two_identical(a + jump * step, b, step):
            return jump, 0
        if two_identical(a, b + jump * step, step):
            return 0, jump
    return 0, 0


cdef inline bint two_identical(const uint8_t* a, const uint8_t* b, int step) noexcept nogil:
    return a[0] == b[0] and a[step] == b[step]
