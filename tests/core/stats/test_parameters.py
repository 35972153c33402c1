import random

import pytest

from cyblast.core.options import DatabaseSize, SearchOptions
from cyblast.core.stats.parameters import preliminary_hitlist_size
from support.proteins import QUERY, SUBJECT, prepare, random_protein, size_of


def test_drops_and_cutoffs_of_a_known_pair():
    parameters, (context,) = prepare([QUERY], size_of([SUBJECT]), composition_mode=0)
    assert (context["ungapped_drop"], parameters.gapped_drop, parameters.final_drop) == (16, 38, 64)
    assert (context["ungapped_cutoff"], context["gapped_cutoff"]) == (14, 14)
    assert (context["length_adjustment"], context["search_space"]) == (12, 8930)


def test_an_ungapped_search_uses_the_querys_own_statistics():
    _, (context,) = prepare([QUERY], size_of([SUBJECT]), composition_mode=0, gapped=False)
    assert (context["length_adjustment"], context["search_space"]) == (14, 8556)


@pytest.mark.parametrize(("mode", "shortest", "cutoff"), [(0, 10, 51), (1, 10, 51), (2, 10, 45), (0, 400, 59)])
def test_the_gapped_cutoff_follows_the_mode_and_the_shortest_subject(mode, shortest, cutoff):
    query = random_protein(random.Random(1), 300)
    _, (context,) = prepare([query], DatabaseSize(10**7, 25000, shortest), composition_mode=mode)
    assert context["gapped_cutoff"] == cutoff
    assert 39 <= context["ungapped_cutoff"] <= 43


def test_a_given_search_space_replaces_the_computed_one():
    parameters, (context,) = prepare([QUERY], size_of([SUBJECT]), searchsp=12345)
    assert (context["search_space"], parameters.preliminary_evalue) == (12345, 10)


def test_queries_without_statistics_are_invalid():
    _, contexts = prepare(["XXXXXX", "", QUERY], size_of([SUBJECT]))
    assert [context["valid"] for context in contexts] == [False, False, True]


@pytest.mark.parametrize(
    ("options", "sizes"),
    [
        ({}, [1050, 1050, 1050, 1052]),
        ({"composition_mode": 0}, [10, 14, 550, 551]),
        ({"composition_mode": 0, "gapped": False}, [1, 7, 500, 501]),
    ],
)
def test_preliminary_hitlist_size(options, sizes):
    assert [preliminary_hitlist_size(SearchOptions(hitlist_size=n, **options)) for n in (1, 7, 500, 501)] == sizes
