import math

import pytest

from cyblast.api.scoring.matrices import scoring_system
from cyblast.core.blast_stat import Statistics
from support.profile_search import profile_search
from support.proteins import QUERY, box


def test_the_query_and_the_profile_get_their_own_roles_back():
    query = QUERY[10:50] + "GGG" + QUERY[50:]
    (alignments,) = profile_search([QUERY], [query])
    assert [box(hsp) for hsp in alignments] == [(0, len(query), 10, len(QUERY))]
    query_row, profile_row = alignments.rows(0)
    assert (query_row, profile_row.replace("-", ""), profile_row.count("-")) == (query, QUERY[10:], 3)


def test_bit_scores_come_from_the_stored_k():
    ((hsp,),) = profile_search([QUERY], [QUERY])
    nats = Statistics(scoring_system()).block["lambda_"] * hsp["score"] - math.log(1.2 * 0.04)
    assert hsp["bit_score"] == pytest.approx(nats / math.log(2))
