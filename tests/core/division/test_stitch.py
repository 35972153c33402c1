import pytest

from cyblast.core.division.stitch import stitched

OLD = (400, 900, 1100, 0, 200)


def test_a_continuation_is_absorbed_at_the_common_density():
    assert stitched([OLD], [(300, 1000, 1300, 100, 400)], "query", 1000) == [(560, 900, 1300, 0, 400)]


@pytest.mark.parametrize(("offset", "gapped", "count"), [(9, True, 1), (10, True, 2), (0, False, 1), (1, False, 2)])
def test_the_diagonals_must_be_close(offset, gapped, count):
    assert len(stitched([OLD], [(300, 1000, 1300, 100 + offset, 400)], "query", 1000, gapped)) == count


def test_on_the_subject_axis():
    assert stitched([(400, 0, 200, 900, 1100)], [(300, 100, 400, 1000, 1300)], "subject", 1000) == [
        (560, 0, 400, 900, 1300)
    ]


def test_hsps_outside_the_overlap_stay_apart():
    assert stitched([OLD], [(500, 1100, 1300, 200, 400)], "query", 1000) == [(500, 1100, 1300, 200, 400), OLD]


@pytest.mark.parametrize(("frame", "count"), [(2, 1), (3, 2)])
def test_hsps_of_different_subject_frames_stay_apart(frame, count):
    old, later = (*OLD, 0.0, 0, 0, 2), (300, 1000, 1300, 100, 400, 0.0, 0, 0, frame)
    assert len(stitched([old], [later], "query", 1000)) == count


def test_on_a_minus_strand_the_next_part_lies_before_the_seam():
    old, later = (300, 1000, 1300, 100, 400), (400, 900, 1100, 0, 200)
    assert stitched([old], [later], "query", 1100, backwards=True) == [(560, 900, 1300, 0, 400)]
    assert len(stitched([old], [later], "query", 1000, backwards=True)) == 2
