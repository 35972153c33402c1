import random

import pytest

from cyblast.api.scoring.matrices import scoring_system
from support.proteins import QUERY, SUBJECT, box, mutant, random_protein, score_of_rows, search


def test_a_known_pair():
    ((hsp,),) = search([QUERY], [SUBJECT], composition_mode=0, evalue=1e-3)
    assert (hsp["score"], box(hsp), hsp["columns"], hsp["identities"]) == (274, (0, 106, 0, 105), 109, 60)
    assert (hsp["evalue"], hsp["bit_score"]) == pytest.approx((7.16709e-38, 110.153), rel=1e-5, abs=0)


def test_the_ungapped_statistics_of_that_pair():
    best = search([QUERY], [SUBJECT], composition_mode=0, gapped=False)[0][0]
    assert (best["score"], f"{best['evalue']:.2e}", round(best["bit_score"], 1)) == (128, "2.74e-15", 61.4)


def test_the_final_drop_joins_what_the_preliminary_one_left_apart():
    query, subject = QUERY, QUERY[:55] + "P" * 40 + QUERY[55:]
    assert len(search([query], [subject], composition_mode=0, evalue=1e-9)[0]) == 1
    assert len(search([query], [subject], composition_mode=0, evalue=1e-9, xdrop_gap_final=15)[0]) == 2


def test_every_alignment_has_the_score_of_its_rows():
    rng = random.Random(3)
    query = random_protein(rng, 300)
    (alignments,) = search([query], [mutant(rng, query * 2, 0.55) for _ in range(30)], composition_mode=0)
    assert len(alignments) >= 60
    for index, hsp in enumerate(alignments):
        assert score_of_rows(*alignments.rows(index), scoring_system()) == hsp["score"]
