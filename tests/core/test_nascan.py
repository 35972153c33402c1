import random

import pytest

from cyblast.core.backend import available_backends
from cyblast.core.options import Template
from cyblast.core.seeding.na_seeding import SPARE_BITS, Layout, layouts, sized
from cyblast.core.seeding.na_word_rule import TEMPLATES
from support.nucleotide_seeding import Problem, random_problem
from support.nucleotides import mutant, random_dna

MEGABLAST = {"word_size": 28, "scores": (1, -2), "gaps": (0, 0), "xdrop_ungap": 0}
SHORT = {"word_size": 7, "scores": (1, -3)}
SETTINGS = {
    "megablast": MEGABLAST,
    "megablast, wide table": {**MEGABLAST, "width": 12},
    "megablast, small table that is not compact": {**MEGABLAST, "width": 8},
    "megablast, two hits": {**MEGABLAST, "word_size": 16, "window_size": 50, "width": 11},
    "long words": {**MEGABLAST, "word_size": 64},
    "very long words": {**MEGABLAST, "word_size": 130, "width": 12, "lengths": (130, 200, 900)},
    "blastn": {},
    "blastn, stride 2": {"width": 10},
    "blastn, stride 1": {"width": 11},
    "short drop": {"xdrop_ungap": 3},
    "long drop": {"xdrop_ungap": 90},
    "ambiguity that gains": {"scores": (5, -4), "gaps": (10, 6), "word_size": 9},
    "large scores": {"scores": (100, -150), "gapped": False},
    "short": SHORT,
    "shortest": {"word_size": 4, "lengths": (3, 4, 60)},
    "two hits": {"window_size": 40},
    "two hits, stride 1": {"window_size": 40, "width": 11},
    "two short hits": {**SHORT, "window_size": 25},
    "endless window": {**SHORT, "window_size": 2**31 - 1},
    "off diagonal": {"window_size": 40, "off_diagonal_range": 5},
    "off diagonal, wide table": {"word_size": 12, "width": 9, "window_size": 60, "off_diagonal_range": 100},
    "off diagonal, short": {**SHORT, "window_size": 30, "off_diagonal_range": 3},
}


def check(seeds, **settings):
    found = 0
    for seed in seeds:
        rng = random.Random(seed)
        problem = random_problem(rng, **settings)
        expected, choices = problem.expected(), sorted(layouts(problem.rule, 200))
        if len(choices) > 1:
            choices = [sized(layout, 200, rng.choice(SPARE_BITS)) for layout in choices]
        for layout in rng.sample(choices, min(len(choices), 4)):
            for backend in available_backends():
                scanner = problem.scanner(layout, backend)
                assert sorted(scanner.segments(problem.source)) == expected, (seed, layout, backend)
        assert sorted(scanner.segments(problem.source)) == expected, "the earlier subjects left a trace"
        found += len(expected)
    assert found > 0


@pytest.mark.parametrize("setting", SETTINGS)
def test_contiguous_words_equal_the_plain_seeder(setting):
    check(range(6), **SETTINGS[setting])


@pytest.mark.parametrize("kind", ["coding", "optimal", "coding_and_optimal"])
@pytest.mark.parametrize(("weight", "length"), TEMPLATES)
def test_templates_equal_the_plain_seeder(weight, length, kind):
    template = Template(kind, length)
    for seed, (window, off_diagonal) in enumerate([(40, 0), (0, 0), (60, 6)], start=weight * length):
        check([seed], word_size=weight, template=template, window_size=window, off_diagonal_range=off_diagonal)


@pytest.mark.parametrize("layout", [Layout(11, 22, 1), Layout(8, 12, 4), Layout(6, 12, 2, 3)])
def test_subjects_longer_than_a_batch(layout):
    rng = random.Random(1)
    subject = random_dna(rng, 9000)
    problem = Problem([mutant(rng, subject, 0.1, 0.02)], [subject])
    expected = problem.expected()
    assert len(expected) > 50
    assert sorted(problem.scanner(layout).segments(problem.source)) == expected


def test_words_with_more_hits_than_a_batch_holds():
    problem = Problem(["A" * 2500], ["A" * 30], strands=(1,))
    expected = problem.expected()
    assert len(expected) > 2048
    assert problem.segments() == expected
