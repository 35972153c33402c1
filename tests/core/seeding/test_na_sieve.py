import random

import pytest

from cyblast.core.backend import Backend, available_backends
from cyblast.core.seeding.na_keys import KeyMaker
from cyblast.core.seeding.na_seeding import Layout
from cyblast.core.seeding.na_sieve import Sieve
from support.nucleotide_seeding import Problem
from support.nucleotides import QUERY, encode, mutant, random_dna
from support.proteins import VECTOR_BACKENDS


def sieve_of(problem, span=11, backend=None):
    return Sieve(problem.packed, KeyMaker(span, 22), problem.rule, problem.parameters.scoring, Backend(backend))


def test_which_tests_are_made():
    def checks(span, **settings):
        sieve = sieve_of(Problem([QUERY * 9], [], **settings), span)
        return sieve.checks_length, sieve.checks_score

    assert checks(11) == (False, True)
    assert checks(8) == (True, True)
    assert checks(11, window_size=40) == (False, False)
    assert checks(14, word_size=28) == (True, False)


@pytest.mark.parametrize("backend", available_backends())
@pytest.mark.parametrize(("scores", "drop"), [((2, -3), 20), ((1, -1), 20), ((3, -4), 60), ((1, -4), 8), ((4, -5), 20)])
def test_no_segment_of_a_distant_relative_is_lost(scores, drop, backend):
    rng = random.Random(drop)
    gene = random_dna(rng, 1500)
    query, subjects = mutant(rng, gene, 0, 0, 0.002), [mutant(rng, gene, rate, 0.03) for rate in (0.2, 0.3, 0.4)]
    problem = Problem([query], subjects, word_size=7, scores=scores, gaps=(25, 25), xdrop_ungap=drop, strands=(1,))
    expected = problem.expected()
    assert sieve_of(problem, 7).checks_score
    assert len(expected) > 5
    assert sorted(problem.scanner(Layout(7, 14, 1), backend).segments(problem.source)) == expected


@pytest.mark.parametrize("backend", VECTOR_BACKENDS)
@pytest.mark.parametrize(("scores", "drop"), [((2, -3), 20), ((1, -1), 8), ((3, -4), 40), ((1, -4), 60), ((4, -4), 9)])
@pytest.mark.parametrize("count", [127, 128, 1001])
def test_the_kernel_keeps_the_same_hits_as_its_plain_twin(scores, drop, count, backend):
    rng = random.Random(count)
    gene = random_dna(rng, 1200)
    subject = encode(gene[:100] + mutant(rng, gene[100:], 0.6))
    problem = Problem([gene[:900] + "N" + gene[901:]], [], word_size=7, scores=scores, gaps=(40, 40), xdrop_ungap=drop)
    hits = [(column + rng.choice([1, 1, 5]), column) for column in sorted(rng.choices(range(1200), k=count))]
    expected = sieve_of(problem, 7, "scalar").passing(subject, hits)
    assert 0 < len(expected) < count
    assert sieve_of(problem, 7, backend).passing(subject, hits) == expected
