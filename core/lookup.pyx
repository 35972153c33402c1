"""The protein lookup table: for each possible subject word, the rows of the block of queries that it hits."""

cimport cython
from libc.stdint cimport UINT32_MAX, uint8_t
from libcpp.algorithm cimport sort, unique

from cyblast.core.division.pulse cimport Pulse, beat
from cyblast.core.letters.alphabet cimport ALPHABET_SIZE, ROW_WIDTH
from cyblast.core.query_info cimport Context
from cyblast.core.seeding.words cimport NO_WORD
from cyblast.core.simd.word_tasks cimport HIT_EXCESS


@cython.final
cdef class LookupTable:
    """Neighbourhoods are listed twice, to count and then to fill, so that no list of all entries need be sorted."""

    def __init__(self, QueryWords words not None, int32_t band_count=1):
        self.words = words
        self.lead_in = words.rule.window + words.rule.size if words.rule.window <= WIDEST_WINDOW else 0
        self.divide_rows(band_count)
        self.rank_choices()
        word_count = int(words.rule.class_count) ** int(words.rule.size)
        if word_count >= UINT32_MAX:
            raise ValueError(f"words of {words.rule.size} letters need a compressed alphabet")
        self.word_count = word_count
        self.list_starts.resize(self.bands.size() * self.word_count + 1)
        self.presence.resize(word_count // 64 + 1)
        with nogil:
            self.count_words()
            self.fill_lists()

    def __getitem__(self, bytes codes):
        """The rows that a subject word hits."""
        cdef uint32_t word = 0
        if len(codes) != self.words.rule.size or max(codes) >= ALPHABET_SIZE:
            raise KeyError(codes)
        for code in codes:
            word = word * self.words.rule.class_count + self.words.rule.classes[code]
        found = set()
        for band in range(self.bands.size()):
            for entry in range(self.starts_of_band(band)[word], self.starts_of_band(band)[word + 1]):
                found.add(self.bands[band].stop - 1 - self.heights[entry])
        return sorted(found)

    cdef uint32_t* starts_of_band(self, size_t band) noexcept nogil:
        return self.list_starts.data() + band * self.word_count

    cdef int divide_rows(self, int32_t band_count) except -1:
        cdef int32_t rows = self.words.least_scores.size()
        width = rows // max(band_count, rows // WIDEST_BAND + 1) + 1
        for start in range(0, rows, width):
            self.bands.push_back(Range(max(start - self.lead_in, 0), min(start + width, rows)))
        return 0

    cdef int rank_choices(self) except -1:
        cdef vector[uint8_t]* letters = &self.words.queries.block.letters
        cdef Context context
        cdef Py_ssize_t row
        for row in range(ALPHABET_SIZE):
            self.add_ranking(self.words.rule.scores[row])
        self.ranking_at.assign(letters.begin(), letters.end())
        for context in self.words.queries.contexts:
            for row in range(context.sequence.length if context.profile else 0):
                self.ranking_at[context.offset + row] = self.rankings.size()
                self.add_ranking(context.profile.scores + row * ROW_WIDTH)
        return 0

    cdef int add_ranking(self, const int16_t* scores) except -1:
        cdef vector[Choice] choices
        cdef int subject
        for subject in range(ALPHABET_SIZE):
            if self.words.rule.classes[subject]:
                choices.push_back(Choice(scores[subject], self.words.rule.classes[subject]))
        sort(choices.begin(), choices.end(), &is_better)
        choices.erase(unique(choices.begin(), choices.end(), &is_same_class), choices.end())
        self.rankings.push_back(choices)
        return 0

    cdef int count_words(self) except -1 nogil:
        """Leave in `list_starts` where each list ends; filling the lists backwards then moves that to their starts."""
        cdef vector[uint32_t] neighbours
        cdef size_t band, word, total = 0
        cdef int32_t row
        cdef uint32_t* counts
        cdef Pulse pulse = Pulse(0, 0)
        for band in range(self.bands.size()):
            counts = self.starts_of_band(band)
            for row in range(self.bands[band].start, self.bands[band].stop):
                beat(&pulse)
                self.list_neighbours(row, neighbours)
                for word in neighbours:
                    counts[word] += 1
                    self.presence[word // 64] |= <uint64_t> 1 << word % 64
        for word in range(self.list_starts.size()):
            self.longest_list = max(self.longest_list, self.list_starts[word])
            total += self.list_starts[word]
            self.list_starts[word] = total
        if total >= UINT32_MAX:
            raise MemoryError("the word threshold is too low for a lookup table of these queries")
        self.heights.resize(total + HIT_EXCESS)
        return 0

    cdef int fill_lists(self) except -1 nogil:
        cdef vector[uint32_t] neighbours
        cdef size_t band, word
        cdef int32_t row
        cdef uint32_t* starts
        cdef Pulse pulse = Pulse(0, 0)
        for band in range(self.bands.size()):
            starts = self.starts_of_band(band)
            for row in range(self.bands[band].start, self.bands[band].stop):
                beat(&pulse)
                self.list_neighbours(row, neighbours)
                for word in neighbours:
                    starts[word] -= 1
                    self.heights[starts[word]] = self.bands[band].stop - 1 - row
        return 0

    cdef int list_neighbours(self, int32_t row, vector[uint32_t]& neighbours) except -1 nogil:
        cdef const uint8_t* letters = self.words.queries.block.letters.data() + row
        cdef const int32_t* rankings = self.ranking_at.data() + row
        cdef int32_t k, best_score = 0
        cdef uint32_t own_word = 0
        neighbours.clear()
        if self.words.least_scores[row] == NO_WORD:
            return 0
        for k in range(self.words.rule.size):
            best_score += self.rankings[rankings[k]][0].score
            own_word = own_word * self.words.rule.class_count + self.words.rule.classes[letters[k]]
        if self.words.least_scores[row] < self.words.rule.threshold:
            neighbours.push_back(own_word)
        return self.add_endings(rankings, self.words.rule.size, 0, best_score - self.words.rule.threshold, neighbours)

    cdef int add_endings(
        self, const int32_t* rankings, int32_t count, uint32_t word, int32_t slack, vector[uint32_t]& neighbours
    ) except -1 nogil:
        """Complete a word by `count` classes that together score at most `slack` less than the best ones."""
        cdef vector[Choice]* choices = &self.rankings[rankings[0]]
        cdef int32_t least = choices.front().score - slack
        cdef Choice choice
        word *= self.words.rule.class_count
        for choice in choices[0]:
            if choice.score < least:
                break
            if count == 1:
                neighbours.push_back(word + choice.class_)
            else:
                self.add_endings(rankings + 1, count - 1, word + choice.class_, choice.score - least, neighbours)
        return 0


cdef bint is_better(const Choice& a, const Choice& b) noexcept nogil:
    return a.score > b.score if a.score != b.score else a.class_ < b.class_


cdef bint is_same_class(const Choice& a, const Choice& b) noexcept nogil:
    return a.class_ == b.class_
