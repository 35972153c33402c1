"""A replay skips most of a long diagonal. The sweep drives it; the plain seeder takes every word."""

import random

import pytest

from cyblast.core.backend import Backend
from cyblast.core.seeding.aa_grid import QueryRows
from cyblast.core.seeding.aa_replay import PlainSeeder
from cyblast.core.seeding.aa_sweep import Sweeper, SweepProfile
from support.proteins import VECTOR_BACKENDS, mutant, random_protein, source_of
from support.seeding import SETTINGS, words_of


def patchy_copy(rng, protein):
    """On one diagonal, stretches of every degree of similarity follow one another."""
    copy = ""
    while len(copy) < len(protein):
        stretch = protein[len(copy) : len(copy) + rng.choice([4, 8, 15, 30, 60])]
        copy += mutant(rng, stretch, rng.choice([0, 0.4, 0.7, 1, 1, 1]), indels=0)
    return copy


@pytest.mark.parametrize("backend", VECTOR_BACKENDS)
@pytest.mark.parametrize("setting", SETTINGS)
def test_skipping_loses_nothing_on_a_patchy_diagonal(backend, setting):
    rng = random.Random(setting)
    query = random_protein(rng, 1500)
    words, subjects = words_of([query], **SETTINGS[setting]), source_of([patchy_copy(rng, query) for _ in range(12)])
    expected = PlainSeeder(words).segments(subjects)
    assert len(expected) > 20
    assert Sweeper(SweepProfile(QueryRows(words), Backend(backend), 4, 3)).segments(subjects) == expected
