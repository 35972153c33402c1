import pytest

from cyblast.core.hits.hit_filters import filtered
from cyblast.core.query_info import QueryInfo
from support.proteins import block_of

QUERIES = QueryInfo(block_of(["A" * 200]))


@pytest.mark.parametrize(
    ("letters", "percentage", "passes"), [(99, 50, True), (98, 50, False), (199, 100, False), (200, 100, True)]
)
def test_coverage_is_rounded_except_near_100(letters, percentage, passes):
    assert bool(filtered([(50, 0, letters, 0, letters)], QUERIES, percentage)) == passes


def test_subject_besthit_allows_three_letters_and_ignores_the_subject():
    best, inside, beyond = (90, 10, 50, 0, 40), (80, 7, 53, 100, 146), (70, 6, 50, 200, 244)
    assert filtered([best, inside, beyond], QUERIES, subject_besthit=True) == [best, beyond]
