import pytest

from cyblast.api import BlastWarning, psiblast, pssms
from support.examples import PROTEINS, QUERIES
from support.pssms import PIECE


@pytest.mark.parametrize("iterations", [0, 2, 3, 9])
def test_the_pssm_is_the_one_that_the_last_round_searches_with_or_makes(iterations):
    *_, last = psiblast(PIECE, PROTEINS, num_iterations=iterations)
    assert list(pssms(PIECE, PROTEINS, num_iterations=iterations)) == [last.searched_with]
    assert list(pssms(PIECE, PROTEINS, num_iterations=iterations, save_pssm_after_last_round=True)) == [last.pssm]


def test_threads_change_neither_order_nor_scores():
    one, three = (list(pssms(QUERIES, PROTEINS, num_iterations=2, num_threads=count)) for count in (1, 3))
    assert len(one) == 6
    assert one == three


def test_every_query_gets_a_pssm():
    with pytest.warns(BlastWarning) as caught:
        lonely, unknown, empty = pssms(["WCHMW", "XXXX", ""], PROTEINS, evalue=1e-9)
    assert lonely.scores.argmax(axis=1).tolist() == [lonely.amino_acids.index(letter) for letter in "WCHMW"]
    assert (unknown.scores == -1).all()
    assert empty.scores.shape == (0, 20)
    assert sum("No PSSM can be made" in str(each.message) for each in caught) == 2
