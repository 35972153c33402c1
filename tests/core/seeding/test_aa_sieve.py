import random

import pytest

from cyblast.core.backend import available_backends
from cyblast.core.options import DatabaseSize
from cyblast.core.seeding.aa_replay import PlainSeeder
from support.proteins import random_protein, source_of
from support.seeding import scanner_of, words_of


@pytest.mark.parametrize("options", [{}, {"window_size": 0}, {"xdrop_ungap": 3}, {"xdrop_ungap": 25}], ids=str)
def test_full_buckets_of_chance_hits_lose_no_segment_and_few_are_replayed(options):
    rng = random.Random(3)
    words = words_of([random_protein(rng, 70), random_protein(rng, 50)], DatabaseSize(30_000, 100), **options)
    subjects = source_of([random_protein(rng, rng.randint(20, 900)) for _ in range(300)])
    plain = PlainSeeder(words)
    expected = plain.segments(subjects)
    assert len(expected) > 10
    for backend in available_backends():
        for hit_probability in (0.002, 0.0001):
            scanner = scanner_of(words, backend, 1, hit_probability)
            assert scanner.segments(subjects) == expected
            assert scanner.ungapped_tried < plain.ungapped_tried / 2
