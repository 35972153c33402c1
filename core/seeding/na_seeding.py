"""The choice of a table for seeding nucleotides. Every choice is exact, so it affects nothing but speed."""

from collections.abc import Callable, Iterator
from functools import partial
from math import gcd

from cyblast.core.backend import Backend
from cyblast.core.nascan import NucleotideScanner
from cyblast.core.options import SearchOptions
from cyblast.core.query_info import QueryInfo
from cyblast.core.seeding.na_hits import HitFollower
from cyblast.core.seeding.na_keys import KeyMaker
from cyblast.core.seeding.na_lookup import NucleotideTable
from cyblast.core.seeding.na_queries import PackedQueries
from cyblast.core.seeding.na_sieve import Sieve
from cyblast.core.seeding.na_word_rule import NucleotideWordRule, word_rule
from cyblast.core.stages.base import Seeder
from cyblast.core.stats.scoring import NucleotideScoring
from cyblast.core.tuples import NamedTuple

LONGEST_SPAN = 16
LONGEST_QUERY_STRIDE = 16
MOST_KEY_BITS = 28
SPARE_BITS = (2, 3, 4, 6, 8)
USUAL_SPARE_BITS = 4
FINALISTS = 6
MATCH_CHANCE = 0.27  # for each letter of a word in real genomes, which are biased

# Rough processor cycles. Only their proportions matter.
PROBE = 6.0
HIT = 70.0
ENTRY = 35.0
PRESENCE_WORD = 20.0
CACHE_MISS = 25.0  # when many are under way at once
CACHE_BYTES = 1 << 19

# Diagonals run on from one query into the next, so under the two-hit method a part also needs the letters before it.
LEAD_IN_WINDOWS = 256


class Layout(NamedTuple):
    """Keys of `span` letters, in at most `bits`, taken at these strides.

    The strides are coprime, so on each diagonal they meet once in every `stride * query_stride` letters.
    """

    span: int
    bits: int
    stride: int
    query_stride: int = 1


class NucleotideSeeding:
    """Picks, for each batch of queries, the table with the lowest estimated cost."""

    def __init__(
        self, options: SearchOptions, scoring: NucleotideScoring, backend: Backend, subject_letters: int
    ) -> None:
        self._options = options
        self._scoring = scoring
        self._backend = backend
        self._subject_letters = subject_letters

    def prepare(self, queries: QueryInfo, part: range) -> Callable[[], Seeder]:
        """Build what the threads share, and return the maker of seeders that find the segments of these contexts."""
        packed = PackedQueries(queries)
        rule = word_rule(self._options, *packed.extent())
        letters = packed.start_of(part.stop) - packed.start_of(part.start)
        return self.seeders(packed, part, rule, cheapest_layout(rule, letters, self._subject_letters))

    def seeders(
        self, queries: PackedQueries, part: range, rule: NucleotideWordRule, layout: Layout
    ) -> Callable[[], Seeder]:
        """Like `prepare`, with the rule and the layout given."""
        start, stop = queries.start_of(part.start), queries.start_of(part.stop)
        lead_in = min(LEAD_IN_WINDOWS * rule.window, start)
        keys = KeyMaker(layout.span, layout.bits, rule.templates)
        falling = rule.lists_fall and rule.off_diagonal_range > 0  # only then does the order matter
        table = NucleotideTable(queries, keys, start - lead_in, stop, rule.size, layout.query_stride, falling)
        sieve = Sieve(queries, keys, rule, self._scoring, self._backend)
        return lambda: NucleotideScanner(
            table, sieve, HitFollower(queries, rule, self._scoring, start), rule, layout.stride, self._backend
        )


def cheapest_layout(rule: NucleotideWordRule, query_letters: int, subject_letters: int) -> Layout:
    """To try every size of key with every layout would take longer than a small search does."""
    cost_of = partial(cost, query_letters=query_letters, subject_letters=subject_letters)
    finalists = sorted(layouts(rule, query_letters), key=cost_of)[:FINALISTS]
    if rule.templates or rule.off_diagonal_range:
        return finalists[0]
    return min((sized(layout, query_letters, spare) for layout in finalists for spare in SPARE_BITS), key=cost_of)


def sized(layout: Layout, query_letters: int, spare_bits: int) -> Layout:
    """With keys of so many bits more than it takes to number the entries."""
    least_bits = max((query_letters // layout.query_stride).bit_length(), 6)
    bits = min(least_bits + spare_bits, 2 * layout.span, MOST_KEY_BITS)
    return Layout(layout.span, bits, layout.stride, layout.query_stride)


def layouts(rule: NucleotideWordRule, query_letters: int) -> Iterator[Layout]:
    """The layouts that find all that the rule needs, and are not plainly wasteful."""
    if rule.templates or rule.off_diagonal_range:
        yield Layout(rule.width, 2 * rule.width, rule.size - rule.width + 1)
        return
    for span in range(min(rule.size, 6), min(rule.size, LONGEST_SPAN) + 1):
        period = rule.size - span + 1
        for query_stride in range(1, min(period, LONGEST_QUERY_STRIDE) + 1):
            stride = period // query_stride
            while gcd(stride, query_stride) > 1:
                stride -= 1
            yield sized(Layout(span, 2 * span, stride, query_stride), query_letters, USUAL_SPARE_BITS)


def cost(layout: Layout, query_letters: int, subject_letters: int) -> float:
    entries, keys = query_letters / layout.query_stride, 2.0**layout.bits
    presence_miss, cell_miss = _miss(keys / 8), _miss(4 * entries)
    hit = HIT + presence_miss + cell_miss + _miss(query_letters / 4)
    table = keys / 64 * PRESENCE_WORD + entries * (ENTRY + 5 * presence_miss + 2 * cell_miss)
    hit_chance = entries * (MATCH_CHANCE**layout.span + (layout.bits < 2 * layout.span) / keys)
    return table + subject_letters / layout.stride * (PROBE + presence_miss + hit_chance * hit)


def _miss(size: float) -> float:
    """The cost of a random access to this many bytes."""
    return CACHE_MISS * size / (size + 4 * CACHE_BYTES)
