import random
from collections import defaultdict

import pytest

from cyblast.core.seeding.na_keys import KeyMaker
from cyblast.core.seeding.na_lookup import NucleotideTable
from cyblast.core.seeding.na_queries import PackedQueries
from support.nucleotides import encode, prepare, repetitive_dna


@pytest.mark.parametrize(("span", "bits", "stride"), [(4, 8, 1), (6, 12, 1), (6, 12, 3), (14, 11, 2)])
@pytest.mark.parametrize("falling", [False, True])
def test_each_key_lists_its_positions(span, bits, stride, falling):
    query, keys = repetitive_dna(random.Random(1), 1500), KeyMaker(span, bits)
    expected = defaultdict(list)
    for position, key in enumerate(keys.keys(encode(query), 0, 1), start=1):
        if position % stride == 0:
            expected[key].append(position)
    queries = PackedQueries(prepare([query], strands=(1,))[1])
    table = NucleotideTable(queries, keys, 0, queries.start_of(1), span, stride, falling)
    for key in range(2**bits):
        assert table[key] == sorted(expected[key], reverse=falling)


def test_only_clean_stretches_of_word_size_in_the_part_are_filed():
    queries = PackedQueries(prepare(["AAAAAA", "AAAAANAAAAAAAAAAAAAA"], masks={1: [(12, 16)]}, strands=(1,))[1])
    table = NucleotideTable(queries, KeyMaker(4, 8), queries.start_of(1), queries.start_of(2), word_size=5)
    assert [position - queries.start_of(1) for position in table[0]] == [0, 1, 6, 7, 8]
