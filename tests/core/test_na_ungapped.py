import random

import pytest

from cyblast.core.options import DatabaseSize, Template
from support.nucleotide_seeding import Problem
from support.nucleotides import QUERY, SUBJECT, random_dna

WORD = "GCTAGCTTGAC"


@pytest.mark.parametrize(
    ("settings", "score", "seed"),
    [
        ({"word_size": 28, "scores": (1, -2), "gaps": (0, 0), "xdrop_ungap": 0}, 37, 0),
        ({}, 74, 0),
        ({"word_size": 7, "scores": (1, -3)}, 37, 0),
        ({"template": Template("coding", 18), "window_size": 40}, 74, 18),
    ],
)
def test_the_first_segment_of_a_known_pair(settings, score, seed):
    segments = Problem([QUERY], [SUBJECT], size=DatabaseSize(90, 1), **settings).segments()
    assert (0, 0, score, 0, 0, 37, seed) in segments


def scores_of(query, subject, **settings):
    return [segment[2] for segment in Problem([query], [subject], strands=(1,), **settings).segments()]


def test_the_screen_loses_matches_that_do_not_fill_bytes_of_the_subject():
    query, core = "A" * 20 + WORD + "TGATG" + "A" * 20, WORD + "TGCTG"
    assert [scores_of(query, "C" * (20 + shift) + core + "C" * 20) for shift in range(4)] == [[27], [27], [], [27]]


def test_an_extension_to_the_right_stops_when_its_score_is_used_up():
    tail = random_dna(random.Random(1), 60)
    spoiled = "".join("CA"[letter == "C"] if index % 6 == 5 else letter for index, letter in enumerate(tail))
    settings = {"word_size": 7, "scores": (1, -3), "xdrop_ungap": 40}
    assert scores_of(WORD[:9] + "AAA" + tail, WORD[:9] + "CCC" + spoiled, **settings) == [23]
    assert scores_of(WORD[:8] + "AAA" + tail, WORD[:8] + "CCC" + spoiled, **settings) == []


def test_ambiguous_letters_score_by_the_matrix():
    assert scores_of(QUERY[:40] + "YN" + QUERY[42:], QUERY) == [2 * 89 - 1 - 2]
