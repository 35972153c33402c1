import random

import pytest

from cyblast.core.backend import available_backends
from cyblast.core.seeding.aa_replay import PlainSeeder
from support.proteins import QUERY, mutant, random_protein, source_of
from support.seeding import SETTINGS, problem, scanner_of, words_of

BACKENDS = [name for name in available_backends() if name != "avx512"]  # which has the scan of avx2


def assert_scans_are_exact(words, subjects, tunings=((1, 0.002), (5, 0.0001), (2, 0.03), (1, 0.5))):
    expected = PlainSeeder(words).segments(subjects)
    for backend in BACKENDS:
        for bands, hit_probability in tunings:
            scanner = scanner_of(words, backend, bands, hit_probability)
            assert scanner.segments(subjects) == expected, (backend, bands)
    assert scanner.segments(subjects) == expected, "the earlier subjects left a trace"
    return len(expected)


@pytest.mark.parametrize("setting", SETTINGS)
def test_scan_equals_the_plain_seeder(setting):
    assert sum(assert_scans_are_exact(*problem(seed, **SETTINGS[setting])) for seed in range(8)) > 15


def test_a_drop_that_not_even_a_sentinel_reaches():
    assert assert_scans_are_exact(*problem(0, xdrop_ungap=20000)) > 0


def test_words_with_more_hits_than_a_batch_holds():
    assert assert_scans_are_exact(words_of([QUERY * 30 + "A" * 2500]), source_of(["A" * 40])) > 2048


def test_segments_that_cross_the_seams_of_bands_and_stretches():
    rng = random.Random(1)
    query = random_protein(rng, 300)
    subject = "".join(mutant(rng, query, 0.6) for _ in range(170))
    assert assert_scans_are_exact(words_of([query]), source_of([subject]), [(9, 0.002)]) > 170


@pytest.mark.parametrize("period", [1, 2, 7, 50])
def test_broken_repeats_in_which_hits_are_marked_ahead(period):
    rng = random.Random(period)
    unit = ("CKWHD" + random_protein(rng, period))[:period]

    def broken_repeat(parts):
        return "".join(unit * (rng.randint(20, 300) // period) + random_protein(rng, 25) for _ in range(parts))

    assert assert_scans_are_exact(words_of([broken_repeat(4)]), source_of([broken_repeat(12)]), [(2, 0.002)]) > 20


def test_more_rows_than_one_band_can_have():
    query = random_protein(random.Random(2), 70_000)
    assert assert_scans_are_exact(words_of([query]), source_of([query[47_990:48_030], query[-30:]]), [(1, 0.002)]) >= 2
