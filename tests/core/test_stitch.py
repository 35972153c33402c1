import pytest

from cyblast.core.stitch import stitched

OLD = (400, 900, 1100, 0, 200)


def test_a_continuation_is_absorbed_at_the_common_density():
    assert stitched([OLD], [(300, 0, 300, 100, 400)], "query", 1000) == [(560, 900, 1300, 0, 400)]


@pytest.mark.parametrize(("offset", "gapped", "count"), [(9, True, 1), (10, True, 2), (0, False, 1), (1, False, 2)])
def test_the_diagonals_must_be_close(offset, gapped, count):
    assert len(stitched([OLD], [(300, 0, 300, 100 + offset, 400)], "query", 1000, gapped)) == count


def test_on_the_subject_axis():
    assert stitched([(400, 0, 200, 900, 1100)], [(300, 100, 400, 0, 300)], "subject", 1000) == [
        (560, 0, 400, 900, 1300)
    ]


def test_hsps_outside_the_overlap_are_only_shifted():
    assert stitched([OLD], [(500, 100, 300, 200, 400)], "query", 1000) == [(500, 1100, 1300, 200, 400), OLD]
