"""What counts as a word hit between proteins: a score that reaches the threshold, or equal words.

Long words are compared in a compressed alphabet (Shiryev, Papadopoulos, Schaffer and Agarwala, Bioinformatics
23:2949, 2007), in which subject letters stand for their classes.
"""

cimport cython
from libc.math cimport log, lround

from cyblast.core.containers cimport refill
from cyblast.core.letters.alphabet cimport ALPHABET_SIZE
from cyblast.core.sequence cimport Range, first_mask_past
from cyblast.core.stats.parameters cimport raw_score
from cyblast.core.stats.scoring cimport FORBIDDEN

from cyblast.core.letters.alphabet import LETTERS, encode

FIFTEEN_CLASSES = "ST IJV LM KR EQZ A G BD P N F Y H C W"
TEN_CLASSES = "IJLMV AST BDENZ KQR G FY P H C W"

cdef enum:
    COMPRESSED_SCALE = 100


@cython.final
cdef class WordRule:
    def __init__(self, options, ScoringSystem scoring not None):
        if not 1 <= options.word_size <= MAX_WORD_SIZE:
            raise ValueError(f"a protein word cannot have {options.word_size} letters")
        self.scoring, self.size, self.window = scoring, options.word_size, options.window_size
        if self.size < options.release.first_compressed_word_size:
            classes, scale = LETTERS[1:], 1
            self.scores = scoring.matrix.scores
        else:
            classes, scale = (TEN_CLASSES if self.size == 7 else FIFTEEN_CLASSES).split(), COMPRESSED_SCALE
            self.scores = compressed_scores(scoring, classes)
        self.threshold = raw_score(options.threshold * scale)
        translated = options.translation and options.translation.subject_code  # their oddity is applied to the bases
        self.masks_are_lower_case = options.subject_masks == "lower_case" and not translated
        self.class_count = len(classes) + 1
        for number, members in enumerate(classes, 1):
            for code in encode(members):
                self.classes[code] = number

    def score(self, int query_code, int subject_code):
        return self.scores[query_code % ROW_WIDTH][subject_code % ROW_WIDTH]

    def hit_probability(self):
        """The chance that two random words reach the threshold, with scores rounded to about whole raw units."""
        cdef int unit = 1 if self.class_count == ALPHABET_SIZE else COMPRESSED_SCALE
        cdef int a, b
        letter_pair, words = {}, {0: 1.0}
        for a in range(ALPHABET_SIZE):
            for b in range(ALPHABET_SIZE):
                if self.scoring.background[a] * self.scoring.background[b]:
                    score = lround(<double> self.scores[a][b] / unit)
                    letter_pair[score] = letter_pair.get(score, 0.0) + (
                        self.scoring.background[a] * self.scoring.background[b]
                    )
        for _ in range(self.size):
            words = convolve(words, letter_pair)
        return sum([chance for score, chance in words.items() if score * unit >= self.threshold])


cdef dict convolve(dict first, dict second):
    sums = {}
    for a, chance_of_a in first.items():
        for b, chance_of_b in second.items():
            sums[a + b] = sums.get(a + b, 0.0) + chance_of_a * chance_of_b
    return sums


cdef list compressed_scores(ScoringSystem scoring, classes):
    """A letter scores against a class by its frequency ratios with the members, weighted by their background."""
    if not scoring.has_frequencies:
        raise ValueError(f"{scoring.name} has no compressed alphabet")
    cdef double total, ratio, scale = COMPRESSED_SCALE / scoring.ungapped.lambda_
    cdef int letter
    scores = [[FORBIDDEN] * ROW_WIDTH for _ in range(ROW_WIDTH)]
    for members in map(encode, classes):
        total = sum([scoring.background[member] for member in members])
        for letter in range(1, ALPHABET_SIZE):
            ratio = 0.0
            for member in members:
                ratio += scoring.ratios[letter][member] * (scoring.background[member] / total)
            for member in members:
                scores[letter][member] = lround(log(ratio) * scale) if ratio > 0 else FORBIDDEN
    return scores


@cython.final
cdef class QueryWords:
    """The unmasked words of a batch of queries."""

    def __init__(self, WordRule rule not None, QueryInfo queries not None):
        cdef Context context
        cdef Range mask
        cdef int32_t start
        self.rule, self.queries, self.all_score_positive = rule, queries, True
        refill(self.least_scores, queries.block.letters.size(), NO_WORD)
        for context in queries.contexts:
            if context.profile and rule.class_count != ALPHABET_SIZE:
                raise ValueError("a PSSM has no scores in a compressed alphabet")
            if context.valid:
                start = context.offset
                for mask in context.sequence.masks[:context.sequence.mask_count]:
                    self.add_words(&context, start, context.offset + mask.start)
                    start = context.offset + mask.stop
                self.add_words(&context, start, context.offset + context.sequence.length)

    cdef void add_words(self, const Context* context, int32_t start, int32_t stop) noexcept nogil:
        cdef const uint8_t* letters = self.queries.block.letters.data()
        cdef int32_t position, k, own_score, best_letter
        cdef uint8_t letter
        cdef bint has_classes
        for position in range(start, stop - self.rule.size + 1):
            if context.profile:  # the query's own word must then reach the threshold like any other
                self.least_scores[position] = self.rule.threshold
                continue
            own_score, best_letter, has_classes = 0, 0, True
            for k in range(position, position + self.rule.size):
                letter = letters[k]
                own_score += self.rule.scores[letter][letter]
                best_letter = max(best_letter, self.rule.scoring.matrix.scores[letter][letter])
                has_classes &= self.rule.classes[letter] != 0
            if has_classes:
                self.least_scores[position] = min(own_score, self.rule.threshold)
                self.all_score_positive &= best_letter > 0

    cdef bint is_hit(self, const uint8_t* query_word, const uint8_t* subject_word, int32_t score) noexcept nogil:
        """The rule in full, for two words whose score has reached the least one."""
        cdef int32_t k
        if score < self.rule.threshold:
            for k in range(self.rule.size):
                if self.rule.classes[query_word[k]] != self.rule.classes[subject_word[k]]:
                    return False
        return True

    cdef bint allows(self, const Sequence* subject, int32_t position) noexcept nogil:
        """Whether the subject's masks allow a word here.

        As in BLAST+, it may begin on the last letter of lower case, and the two-hit method always tries the first word.
        The one-hit method gives up on a subject whose first word is masked.
        """
        if position == 0 and self.rule.window:
            return True
        if not self.rule.window and subject.mask_count and subject.masks[0].start < self.rule.size:
            return False
        cdef const Range* mask = first_mask_past(subject, position + self.rule.masks_are_lower_case)
        return mask == subject.masks + subject.mask_count or mask.start >= position + self.rule.size
