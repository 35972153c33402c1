import pytest

from cyblast.core.options import DatabaseSize
from cyblast.core.rps.roles import ReversedParameters
from support.profile_search import profile_search
from support.proteins import QUERY, SUBJECT, prepare


def test_gap_costs_and_drops_have_their_own_scales():
    usual, _ = prepare([QUERY], DatabaseSize(10**6, 1000))
    scaled, unscaled = ReversedParameters(usual, 100, 100), ReversedParameters(usual, 1, 100)
    assert [(each.scoring.gap_open, each.scoring.gap_extend) for each in (scaled, unscaled)] == [(1100, 100), (11, 1)]
    assert scaled.final_drop == unscaled.final_drop == 100 * usual.final_drop


def test_scores_are_reported_in_raw_units_whatever_the_scale():
    coarse, fine = (profile_search([SUBJECT], [QUERY], scale)[0][0]["score"] for scale in (10, 100))
    assert coarse == pytest.approx(fine, rel=0.1)
