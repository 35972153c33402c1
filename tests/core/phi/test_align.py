import random

import pytest

from cyblast.api.scoring.matrices import scoring_system
from cyblast.core.backend import available_backends
from support.patterns import pattern_search
from support.proteins import mutant, random_protein, score_of_rows


def only_rows(stretches, query, subject):
    (alignments,) = pattern_search(stretches, query, [subject]).run()
    assert len(alignments) == 1
    return alignments.rows(0)


def test_wildcards_of_equal_length_pair_up_whatever_they_score():
    assert only_rows([("CxxxxC", 0)], "HHCWWWACHH", "HHCAWWWCHH") == ("HHCWWWACHH", "HHCAWWWCHH")


@pytest.mark.parametrize(("letters", "row"), [("WFY", "WF--Y"), ("WY", "W---Y"), ("Y", "----Y")])
def test_wildcards_of_different_lengths_get_their_best_gap(letters, row):
    stretches, query, subject = [("Cx", 4), ("C", 0)], "HHCWFGGYCHH", f"HHC{letters}CHH"
    assert only_rows(stretches, query, subject) == (query, f"HHC{row}CHH")
    assert only_rows(stretches, subject, query) == (f"HHC{row}CHH", query)


@pytest.mark.parametrize("backend", available_backends())
def test_the_score_is_that_of_the_two_flanks(backend):
    rng = random.Random(1)
    flanks = random_protein(rng, 60), random_protein(rng, 60)
    subjects = ["WCWCW".join(mutant(rng, flank, 0.2, 0.05) for flank in flanks) for _ in range(30)]
    (alignments,) = pattern_search([("WCWCW", 0)], "WCWCW".join(flanks), subjects, backend).run()
    pattern_score = score_of_rows("WCWCW", "WCWCW", scoring_system())
    assert len(alignments) == len(subjects)
    for index, hsp in enumerate(alignments):
        assert hsp["score"] == score_of_rows(*alignments.rows(index), scoring_system()) - pattern_score
