import random

import pytest

from cyblast.api.scoring.matrices import scoring_system
from cyblast.core.align.local_scores import LocalScorer
from cyblast.core.backend import Backend, available_backends
from cyblast.core.letters.alphabet import encode
from support.plain_local import cells
from support.proteins import mutant, random_protein


def test_the_plain_twin_follows_the_definition():
    rng, scoring = random.Random(0), scoring_system("BLOSUM62", (6, 2))
    for _ in range(20):
        query = random_protein(rng, 30)
        a, b = encode(query), encode(mutant(rng, query, indels=0.1))
        best, column = max((cell[0], -j) for (_, j), cell in cells(a, b, scoring.scores, 6, 2).items())
        assert LocalScorer(scoring, Backend("scalar")).scan(a, b, best) == (1 - column, best)


@pytest.mark.parametrize("backend", available_backends())
@pytest.mark.parametrize("length", [1, 7, 31, 32, 33, 65, 300])
def test_every_width_of_lane_equals_the_plain_twin(backend, length):
    rng, scoring = random.Random(length), scoring_system("BLOSUM62", (9, 1))
    fast, plain = LocalScorer(scoring, Backend(backend)), LocalScorer(scoring, Backend("scalar"))
    for _ in range(30):
        query = random_protein(rng, length)
        start, stop = sorted(rng.sample(range(length + 1), 2))
        subject = random_protein(rng, 20) + mutant(rng, query[:start] + query[stop:], 0.2)  # a gap across many lanes
        for goal in (1, 40, 127, 128, 32767, 32768):
            assert fast.scan(encode(query), encode(subject), goal) == plain.scan(encode(query), encode(subject), goal)
