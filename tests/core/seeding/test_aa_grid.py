import pytest

from cyblast.core.seeding.aa_grid import QueryRows
from support.proteins import QUERY
from support.seeding import words_of


@pytest.mark.parametrize(
    ("query", "options", "bounded"),
    [
        (QUERY + "XXX", {}, True),
        (QUERY, {"window_size": 0}, True),
        (QUERY + "XXX", {"window_size": 0}, False),
        (QUERY, {"xdrop_ungap": 20000}, False),
    ],
)
def test_where_gapless_scores_bound_segments(query, options, bounded):
    assert QueryRows(words_of([query], **options)).are_bounded is bounded


def test_repetitiveness_counts_pairs_of_equal_words_but_not_of_x():
    assert QueryRows(words_of(["K" * 12])).repetitiveness() == pytest.approx(45 / 14)
    assert QueryRows(words_of([QUERY[:20] + "X" * 50])).repetitiveness() == 0
