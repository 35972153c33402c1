import itertools
import random

import pytest

from cyblast.core.letters.alphabet import LETTERS, encode
from cyblast.core.lookup import LookupTable
from support.proteins import QUERY, mutant
from support.seeding import words_of


def neighbours(rule, query, word, threshold):
    """The block positions whose words reach the threshold."""
    size = len(word)
    scores = (sum(map(rule.score, encode(query[i : i + size]), encode(word))) for i in range(len(query) - size + 1))
    return {i + 1 for i, score in enumerate(scores) if score >= threshold}


def test_every_word_lists_its_neighbours_and_itself():
    query = "MKWAAXBZ*UC" + QUERY[:30]
    words = words_of([query], word_size=2, threshold=9)
    table = LookupTable(words)
    for word in map("".join, itertools.product(LETTERS[1:], repeat=2)):
        identical = {i + 1 for i in range(len(query)) if query.startswith(word, i)}
        assert table[encode(word)] == sorted(neighbours(words.rule, query, word, 9) | identical), word


def test_masked_words_and_words_across_queries_are_left_out():
    table = LookupTable(words_of([QUERY[:20], QUERY[20:60]], masks={0: [(4, 5)]}, threshold=100))
    assert [table[encode(QUERY[i : i + 3])] for i in (1, 2, 4, 5, 18, 20)] == [[2], [], [], [6], [], [22]]


@pytest.mark.parametrize(("size", "threshold"), [(5, 19.3), (6, 21)])
def test_compressed_words(size, threshold):
    rng, words = random.Random(size), words_of([QUERY], word_size=size, threshold=threshold)
    table, hits = LookupTable(words), 0
    for _ in range(300):
        start = rng.randrange(len(QUERY) - size)
        word = mutant(rng, QUERY[start : start + size], 0.2, 0)
        expected = neighbours(words.rule, QUERY, word, int(100 * threshold))
        assert expected <= set(table[encode(word)]) <= expected | {start + 1}
        hits += len(expected)
    assert hits > 50


def test_compressed_words_are_equal_class_by_class():
    table = LookupTable(words_of([QUERY + "XAAAAA"], word_size=6, threshold=1000))
    assert table[encode("LRSAYV")] == table[encode("MKTAYI")] == [1]
    assert table[encode("XAAAAA")] == []
