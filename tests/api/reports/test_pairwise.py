import pytest

from cyblast.api.phi.search import PatternMatches
from support.reports import hsp, lines_from, report_of


@pytest.mark.parametrize(
    ("frame", "first", "second"),
    [(1, "Query  1   MK\\V  10", "Query  11  //LA  14"), (-1, "Query  14  MK\\V  5", "Query  4   //LA  1")],
)
def test_frame_shifts_move_the_coordinates_by_single_bases(frame, first, second):
    shifted = hsp(0, 0, 0, "MK\\V//LA", "MK-V--LA", query_frame=frame)
    text = report_of([shifted], query="A" * 14, program="blastx", line_length=4)
    assert lines_from(text, " Identities", 10) == [
        " Identities = 5/5 (100%), Positives = 5/5 (100%), Gaps = 0/5 (0%)",
        f" Frame = {frame:+}",
        *("", first, "           MK V", "Sbjct  1   MK-V  3"),
        *("", second, "             LA", "Sbjct  4   --LA  5"),
    ]


def test_the_margin_is_that_of_positions_that_count_from_0():
    assert "\nQuery  99  AA  100\n" in report_of([hsp(0, 98, 0, "AA", "AA")])


def test_stars_mark_a_pattern_in_the_blocks_that_have_it():
    matches = PatternMatches("k-v", 0.25, [(1, 3)])
    text = report_of([hsp(0, 0, 0, "MK-VLAAA", "MKGVLAAA")], batch={"patterns": matches}, line_length=5)
    assert lines_from(text, "1 occurrence", 3)[1:] == [
        "K-V at position(s) 2 of query sequence",
        "pattern probability=0.25",
    ]
    assert lines_from(text, "pattern  ", 6)[::5] == ["pattern      *** ", "Query    5  AAA  7"]


def test_estimated_statistics_are_declared_at_the_end():
    assert report_of([], search={"estimated": "These are estimates."}).endswith("hits: 40\nThese are estimates.\n")
