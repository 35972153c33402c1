from libc.stdint cimport int32_t
from libcpp.vector cimport vector

from cyblast.core.hits.hsp cimport Segment
from cyblast.core.profiles.profile cimport ScoreRows, score_rows
from cyblast.core.query_info cimport Context
from cyblast.core.seeding.words cimport QueryWords
from cyblast.core.sequence cimport Range, Sequence

cdef enum:
    LONG_AGO = -0x20000000


cdef struct Diagonal:
    # One diagonal of one context against one subject. Positions are those of the subject.
    ScoreRows rows
    const Context* context
    const Sequence* subject
    int32_t context_index
    int32_t subject_index
    int32_t shift  # query position - subject position
    Range cells
    int32_t word_size
    int32_t window


cdef struct LastHit:
    int32_t position
    bint blocks  # words before `position` lie in an extension; otherwise the word there waits for a second hit


cdef struct Walk:
    int32_t score  # the best on the way
    int32_t boundary  # where it was first reached
    int32_t stop  # where the walk ended
    bint dropped  # whether that was for a low score, and not at the end of the diagonal


cdef int take_hit(const Diagonal* diagonal, LastHit* last, int32_t position, vector[Segment]& segments) except -1 nogil
cdef Walk walk_left(const Diagonal* diagonal, int32_t boundary, int32_t score) noexcept nogil
cdef Walk walk_right(const Diagonal* diagonal, int32_t boundary, int32_t score) noexcept nogil


cdef inline Diagonal diagonal_of(
    QueryWords words, int32_t context_index, const Sequence* subjects, int32_t subject_index, int32_t shift
) noexcept nogil:
    cdef const Context* context = &words.queries.contexts[context_index]
    cdef const Sequence* subject = &subjects[subject_index]
    cdef Range cells = Range(max(0, -shift), min(subject.length, context.sequence.length - shift))
    cdef ScoreRows rows = score_rows(&words.rule.scoring.matrix, context.sequence.letters, context.profile, shift)
    return Diagonal(
        rows, context, subject, context_index, subject_index, shift, cells, words.rule.size,
        min(words.rule.window, context.sequence.length),
    )
