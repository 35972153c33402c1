import random
from itertools import accumulate

import pytest

from cyblast.api.scoring.nucleotides import nucleotide_scoring
from cyblast.core.align.paths import cut, rescored
from support.blastn import QUERY, encode

WINNER = (100, 0, 0, [("M", 50)])


def test_a_loser_with_the_same_start_keeps_what_lies_beyond_the_winner():
    loser = (90, 0, 0, [("M", 20), ("D", 5), ("M", 60)])
    assert cut([loser, WINNER]) == [WINNER, (90, 50, 55, [("M", 30)])]


def test_gaps_are_cut_whole():
    loser = (90, 0, 0, [("M", 40), ("D", 20), ("I", 30), ("M", 10)])
    assert cut([loser, WINNER])[1] == (90, 70, 60, [("M", 10)])


def test_a_loser_with_the_same_end_keeps_what_precedes_the_winner():
    winner, loser = (100, 30, 30, [("M", 50)]), (90, 0, 4, [("M", 10), ("I", 4), ("M", 66)])
    assert cut([loser, winner]) == [winner, (90, 0, 4, [("M", 10), ("I", 4), ("M", 16)])]


def test_a_loser_within_the_winner_goes_and_one_that_never_passes_it_stays_whole():
    inside, astray = (90, 0, 0, [("M", 40)]), (80, 0, 0, [("M", 10), ("I", 60), ("M", 10)])
    assert cut([inside, astray, WINNER]) == [WINNER, astray]


def rescore(query, subject, alignment, cutoff=5, scores=(1, -2, (0, 0))):
    return rescored(nucleotide_scoring(*scores), encode(query), encode(subject), alignment, cutoff)


def test_the_best_part_is_kept_and_lengthened():
    subject = QUERY[:10] + "N" * 20 + QUERY[30:]
    assert rescore(QUERY, subject, (0, 0, 0, [("M", 60)])) == (61, 30, 30, [("M", 61)])


@pytest.mark.parametrize("length", [1, 7, 8, 9, 63, 64, 65, 200])
def test_the_best_part_scores_as_letter_by_letter(length):
    for seed in range(50):
        rng = random.Random(seed)
        query = "".join(rng.choices("ACGT", k=length))
        subject = "".join(rng.choice("ACGT") if rng.random() < seed / 70 else base for base in query)
        scores = [2 if pair[0] == pair[1] else -3 for pair in zip(query, subject, strict=True)]
        best = max(accumulate(scores, lambda total, score: max(total + score, 0), initial=0))
        found = rescore(query, subject, (0, 0, 0, [("M", length)]), 0, (2, -3, (5, 2)))
        assert (found[0] if found else 0) == best == (sum(scores[found[1] :][: found[3][0][1]]) if found else 0)


def test_a_best_part_below_the_cutoff_is_forgotten_at_a_restart():
    """An odd reward doubles the sums, but not the cutoff."""
    query, subject = QUERY[:35], QUERY[:10] + "N" * 20 + QUERY[30:35]
    assert rescore(query, subject, (0, 0, 0, [("M", 35)]), cutoff=20) == (10, 0, 0, [("M", 10)])
    assert rescore(query, subject, (0, 0, 0, [("M", 35)]), cutoff=21) == (5, 30, 30, [("M", 5)])


@pytest.mark.parametrize(("scores", "score"), [((1, -2, (0, 0)), 80), ((2, -3, (0, 0)), 164), ((2, -3, (5, 2)), 165)])
def test_gap_costs(scores, score):
    path = [("M", 40), ("I", 3), ("M", 48)]
    assert rescore(QUERY, QUERY[:40] + QUERY[43:], (0, 0, 0, path), scores=scores) == (score, 0, 0, path)


def test_nothing_is_left_of_a_path_through_unknown_letters():
    assert rescore("N" * 20, "N" * 20, (0, 0, 0, [("M", 20)])) is None
