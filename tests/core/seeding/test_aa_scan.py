import random

import pytest

from cyblast.core.lookup import LookupTable
from cyblast.core.seeding.aa_replay import PlainSeeder
from cyblast.core.seeding.aa_scan import WordScanner
from support.proteins import QUERY, mutant, random_protein, source_of
from support.seeding import SETTINGS, problem, words_of


@pytest.mark.parametrize("bands", [1, 5])
@pytest.mark.parametrize("setting", SETTINGS)
def test_scan_equals_the_plain_seeder(setting, bands):
    found = 0
    for seed in range(12):
        words, subjects = problem(seed, **SETTINGS[setting])
        expected, scanner = PlainSeeder(words).segments(subjects), WordScanner(LookupTable(words, bands))
        assert scanner.segments(subjects) == expected, seed
        assert scanner.segments(subjects) == expected, "the earlier subjects left a trace"
        found += len(expected)
    assert found > 20


def test_words_with_more_hits_than_a_batch_holds():
    words, subjects = words_of([QUERY * 30 + "A" * 2500]), source_of(["A" * 40])
    expected = PlainSeeder(words).segments(subjects)
    assert len(expected) > 2048
    assert WordScanner(LookupTable(words)).segments(subjects) == expected


def test_bands_change_nothing_over_several_long_stretches():
    rng = random.Random(1)
    query = random_protein(rng, 900)
    words, subjects = words_of([query]), source_of(["".join(mutant(rng, query) for _ in range(250))])
    expected = WordScanner(LookupTable(words)).segments(subjects)
    assert len(expected) > 250
    assert WordScanner(LookupTable(words, 7)).segments(subjects) == expected
