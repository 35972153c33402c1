import random
from math import gcd

import pytest

from cyblast.core.options import Template
from cyblast.core.seeding.na_seeding import SPARE_BITS, cheapest_layout, cost, layouts, sized
from cyblast.core.seeding.na_word_rule import word_rule
from support.nucleotide_seeding import Problem, random_problem
from support.nucleotides import QUERY, options_of


@pytest.mark.parametrize("word_size", [4, 7, 11, 28, 500])
def test_every_layout_has_a_hit_in_every_word(word_size):
    choices = list(layouts(word_rule(options_of(word_size=word_size), 10**4, 10**4), 10**4))
    assert choices
    for layout in choices:
        assert gcd(layout.stride, layout.query_stride) == 1
        assert layout.span + layout.stride * layout.query_stride - 1 <= word_size


def test_the_larger_side_is_the_one_to_skip_through():
    def best(query_letters, subject_letters):
        rule = word_rule(options_of(word_size=28), query_letters, query_letters)
        return cheapest_layout(rule, query_letters, subject_letters)

    assert best(10**4, 10**9).query_stride == 1
    assert best(10**7, 10**4).query_stride > 8


@pytest.mark.parametrize("word_size", [7, 11, 16, 28])
@pytest.mark.parametrize("query_letters", [10**3, 10**5, 10**6, 10**7])
def test_the_short_cut_finds_nearly_the_cheapest_of_all_layouts(word_size, query_letters):
    rule = word_rule(options_of(word_size=word_size), query_letters, query_letters)
    choices = [sized(layout, query_letters, spare) for layout in layouts(rule, query_letters) for spare in SPARE_BITS]
    for subject_letters in (10**6, 5 * 10**7, 10**10):
        least = min(cost(layout, query_letters, subject_letters) for layout in choices)
        chosen = cheapest_layout(rule, query_letters, subject_letters)
        assert cost(chosen, query_letters, subject_letters) < 1.03 * least


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"word_size": 20},
        {"word_size": 7, "window_size": 40},
        {"template": Template("optimal", 16), "window_size": 40},
    ],
)
def test_the_parts_of_a_batch_add_up_to_the_whole(settings):
    for seed in range(5):
        problem = random_problem(random.Random(seed), **settings)
        parts = [segment for strand in problem.whole for segment in problem.segments(range(strand, strand + 1))]
        assert sorted(parts) == problem.segments() == problem.expected(), seed


@pytest.mark.parametrize("queries", [[], [""], ["ACG"], ["N" * 50]])
def test_a_batch_without_words(queries):
    assert Problem(queries, [QUERY, ""]).segments() == []


def test_a_word_longer_than_any_sequence():
    assert Problem([QUERY], [QUERY], word_size=2**31 - 1).segments() == []
