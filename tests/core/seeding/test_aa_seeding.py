import random

import pytest

from cyblast.api.scoring.matrices import scoring_system
from cyblast.core.backend import Backend
from cyblast.core.options import DatabaseSize
from cyblast.core.seeding.aa_scan import WordScanner
from cyblast.core.seeding.aa_seeding import ProteinSeeding, score_clip
from cyblast.core.seeding.aa_sweep import Sweeper
from support.proteins import VECTOR_BACKENDS, random_protein
from support.seeding import words_of

LARGE = DatabaseSize(10**9, 10**6)
QUERY = random_protein(random.Random(0), 150)


def chosen(backend, query=QUERY, size=LARGE, **options):
    words = words_of([query], size, **options)
    return type(ProteinSeeding(words.rule, Backend(backend), size.letters).prepare(words.queries)())


def test_without_vectors_words_are_scanned():
    assert chosen("scalar") is WordScanner


@pytest.mark.parametrize("backend", VECTOR_BACKENDS)
def test_short_queries_are_swept_and_long_or_repetitive_ones_scanned(backend):
    assert chosen(backend) is Sweeper
    assert chosen(backend, random_protein(random.Random(1), 3000)) is WordScanner
    assert chosen(backend, "MKQ" * 50) is WordScanner


@pytest.mark.parametrize("backend", VECTOR_BACKENDS)
def test_the_sweep_is_not_used_where_it_could_lose_a_segment(backend):
    assert chosen(backend, window_size=0) is Sweeper
    assert chosen(backend, QUERY + "XXX", window_size=0) is WordScanner
    assert chosen(backend, evalue=1e30) is WordScanner


def test_only_rare_losses_are_clipped():
    assert [score_clip(scoring_system(name)) for name in ("BLOSUM62", "IDENTITY")] == [3, 5]
