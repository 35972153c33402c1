"""BLAST+'s nucleotide seeding, letter by letter and with its own table: the plain twin of the scanner."""

from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

SENTINEL = 15


class Mark(NamedTuple):
    end: int = 0
    word_start: int | None = None  # of the last word, unless that led to a saved segment


def unmasked(length, masks, overlap=0):
    bounds = [0, *(bound for start, stop in masks for bound in (start, stop - overlap)), length]
    return [range(start, stop) for start, stop in zip(bounds[::2], bounds[1::2], strict=True)]


def xdrop(steps, origin, drop, score=0, capped=False):
    """The score and end of one direction. Each step is a gain and the position that it leads to."""
    total, end, limit = 0, origin, drop
    for gain, position in steps:
        total += gain
        if total > 0:
            score, end, total = score + total, position, 0
            limit = min(drop, score) if capped else drop
        elif total < -limit:
            break
    return score, end


class PlainSeeder:
    """Query positions (q) count through the whole batch, with a sentinel between strands; s is a subject position."""

    def __init__(self, queries, rule, scoring):
        self.rule, self.scoring, self.matrix = rule, scoring, scoring.scores
        self.contexts = [queries[index] for index in range(len(queries))]
        self.query, self.context_at, self.stretches = [], [], []
        for index, context in enumerate(self.contexts):
            (codes, masks), start = queries.block.scored(index), len(self.query)
            context["letters"] = range(start, start + len(codes))
            self.query += [*codes, SENTINEL]
            self.context_at += [index] * (len(codes) + 1)
            if context["valid"]:
                self.stretches += [range(start + u.start, start + u.stop) for u in unmasked(len(codes), masks)]
        del self.query[-1:]
        self.indexed = [
            q
            for stretch in self.stretches
            if len(stretch) >= rule.size
            for q in range(stretch.start, stretch.stop - rule.width + 1)
            if max(self.query[q : q + rule.width]) < 4
        ]
        self.table = defaultdict(list)
        for q in reversed(self.indexed) if rule.width > 8 else self.indexed:
            for key in self.keys(self.query, q):
                self.table[key].append(q)

    def keys(self, codes, position):
        word = codes[position : position + self.rule.width]
        return [
            (template, *(code for code, sign in zip(word, template, strict=True) if sign == "1"))
            for template in self.rule.templates
        ] or [tuple(word)]

    def segments(self, subjects):
        """Of subjects given as (bases, masks): the tuples of `Seeder.segments`, sorted plainly."""
        rule, self.saved = self.rule, []
        for self.number, (self.subject, masks) in enumerate(subjects):
            self.marks = defaultdict(Mark)
            lower_case = rule.subject_masks == "lower_case"
            delay = 0 if lower_case and not masks else rule.size - rule.width
            for stretch in unmasked(len(self.subject), masks, overlap=lower_case):
                for s in range(stretch.start + delay, stretch.stop - rule.width + 1, rule.size - rule.width + 1):
                    for key in self.keys(self.subject, s):
                        for q in self.table.get(key, ()):
                            self.enter_diagonal(q, s, stretch)
                            self.take_hit(s)
        return sorted(self.saved)

    def enter_diagonal(self, q, s, stretch):
        self.shift, self.context = q - s, self.context_at[q]
        strand = self.contexts[self.context]["letters"]
        self.cells = range(max(strand.start - self.shift, 0), min(strand.stop - self.shift, len(self.subject)))
        self.bounds = range(max(self.cells.start, stretch.start), min(self.cells.stop, stretch.stop))

    def matches(self, s):
        return s in self.bounds and self.query[s + self.shift] & (3 if self.rule.compact else 15) == self.subject[s]

    def is_good(self, s):
        fits = s + self.rule.width <= self.bounds.stop
        return fits and s + self.shift in self.table.get(self.keys(self.subject, s)[0], ())

    def take_hit(self, hit):
        size, width, first_start = self.rule.size, self.rule.width, hit
        while hit - first_start < size - width and self.matches(first_start - 1):
            first_start -= 1
        if not all(self.matches(s) for s in range(hit + width, first_start + size)):
            return
        if first_start < self.marks[self.shift].end:
            return
        start = first_start
        if width < size:
            if not self.is_good(start + size - width):
                return
            while not self.is_good(start):
                start += 1
            if not all(self.is_good(start + offset) for offset in range(size - width, 0, -width)):
                return
        self.take_word(first_start, start)

    def take_word(self, first_start, start):
        size, width, window, mark = self.rule.size, self.rule.width, self.rule.window, self.marks[self.shift]
        stop, forced = start + size, False
        ready = not window or (mark.word_start is not None and first_start + size <= mark.end + window)
        if not ready:
            while width < size and stop < start + 2 * size and self.is_good(stop + 1 - width):
                stop += 1
            ready = stop == start + 2 * size or (forced := self.has_neighbour(first_start, stop))
        end = self.extend(start, stop, forced) if ready else None
        self.marks[self.shift] = Mark(stop, first_start) if end is None else Mark(end)

    def has_neighbour(self, start, stop):
        least_end, last_start = start + self.rule.size - self.rule.window, stop - 2 * self.rule.size
        for distance in range(1, self.rule.off_diagonal_range + 1):
            above, below = self.marks[self.shift - distance], self.marks[self.shift + distance]
            if above.word_start is not None and above.end - distance >= least_end and above.word_start <= last_start:
                return True
            if below.word_start is not None and below.end >= least_end and below.word_start + distance <= last_start:
                return True
        return False

    def extend(self, seed, word_stop, forced):
        """Where the segment ends, if it is saved."""
        context = self.contexts[self.context]
        drop, cutoff = context["ungapped_drop"], context["ungapped_cutoff"]
        score, start, stop = self.screen(seed, drop)
        if self.rule.size < 11 or score >= int(0.8 * cutoff):
            score, start, stop = self.extend_exactly(seed, drop)
        else:
            stop = max(stop, word_stop)
        if score < cutoff and not forced:
            return None
        start, length = max(start, self.cells.start), min(stop, self.cells.stop) - max(start, self.cells.start)
        query_start = start + self.shift - context["letters"].start
        self.saved.append((self.number, self.context, score, query_start, start, length, seed - start))
        return stop

    def screen(self, seed, drop):
        origin = (seed + 3) // 4 * 4
        left = range(origin, max(0, -self.shift) - 1, -4)
        right = range(origin, min(len(self.subject), len(self.query) - self.shift) + 1, 4)
        score, start = xdrop(((self.group_score(s), s) for s in left[1:]), origin, drop)
        score, stop = xdrop(((self.group_score(s), end) for s, end in pairwise(right)), origin, drop, score)
        return score, start, stop

    def group_score(self, s):
        a, b, c, d = self.query[s + self.shift : s + self.shift + 4]
        byte = (64 * a | 16 * b | 4 * c | d) & 255
        same = sum(byte >> 6 - 2 * index & 3 == self.subject[s + index] for index in range(4))
        return same * self.scoring.reward + (4 - same) * self.scoring.penalty

    def extend_exactly(self, seed, drop):
        left, right = range(seed - 1, self.cells.start - 1, -1), range(seed, self.cells.stop)
        score, start = xdrop(((self.pair_score(s), s) for s in left), seed, drop)
        score, stop = xdrop(((self.pair_score(s), s + 1) for s in right), seed, drop, score, capped=True)
        return score, start, stop

    def pair_score(self, s):
        return self.matrix[self.query[s + self.shift]][self.subject[s]]
