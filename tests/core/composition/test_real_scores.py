import pytest

from cyblast.core.composition.real_scores import RANKED_LETTERS, finished_scores
from cyblast.core.letters.alphabet import LETTERS

QUERY_WEIGHTS = [0.75, 0.25] + [0] * 18  # A and R
SUBJECT_WEIGHTS = [0.25, 0.75] + [0] * 18


def finish(margin=0, **real):
    """Finish a table that is -20 but for the given pairs of letters."""
    values = [[real.get(a + b, -20) for b in RANKED_LETTERS] for a in RANKED_LETTERS]
    scores, highest, is_close = finished_scores(values, QUERY_WEIGHTS, SUBJECT_WEIGHTS, margin)
    return {a + b: scores[i][j] for i, a in enumerate(LETTERS) for j, b in enumerate(LETTERS)}, highest, is_close


@pytest.mark.parametrize(("real", "rounded"), [(2.5, 3), (-2.5, -3), (2.499, 2), (-2.499, -2), (-50_000, -32768)])
def test_rounds_halves_away_from_zero(real, rounded):
    scores, highest, _ = finish(WY=real)
    assert (scores["WY"], scores["YW"]) == (rounded, -20)
    assert highest == max(scores.values())


def test_x_scores_the_mean_of_its_side():
    scores, _, _ = finish(BA=-100, AB=-100)
    assert (scores["BX"], scores["XB"]) == (-40, -80)


def test_x_is_capped_after_averaging():
    scores, _, _ = finish(AA=140, RR=-180)
    assert (scores["AX"], scores["RX"], scores["XA"], scores["XR"]) == (-1, -140, -1, -60)
    assert scores["XX"] == -20


def test_u_scores_as_c_and_o_as_x():
    scores, _, _ = finish(CC=300, CA=-60, AC=-100)
    assert [scores[pair] for pair in ["UU", "UC", "CU", "UA", "AU"]] == [300, 300, 300, -60, -100]
    assert [scores[pair] for pair in ["UO", "OU", "OO"]] == [-30, -80, -20]


@pytest.mark.parametrize(("real", "close"), [(7.5009, True), (-7.4991, True), (7.5011, False), (7.0001, False)])
def test_notices_a_close_rounding(real, close):
    assert finish(margin=0.001, JB=real)[2] is close


def test_notices_a_close_rounding_of_x():
    assert finish(margin=0.001, WA=-22)[2]
