from cyblast.core.composition.windows import counted_stretch, windows_of
from cyblast.core.letters.alphabet import encode
from cyblast.core.query_info import QueryInfo
from support.proteins import block_of

QUERIES = QueryInfo(block_of(["A" * 100]))


def hsp(score, subject_start, subject_frame):
    return score, 0, 50, subject_start, subject_start + 50, 0.0, 0, 0, subject_frame


def windows(*hsps):
    """The subject range and the scores of each."""
    return [(subject, [score for score, *_ in members]) for _, subject, members in windows_of(hsps, QUERIES, 9000)]


def test_a_protein_is_one_window():
    assert windows(hsp(30, 0, 0), hsp(40, 8000, 0)) == [((0, 9000), [40, 30])]


def test_a_frame_has_a_window_around_each_hsp():
    assert windows(hsp(40, 2900, 1), hsp(30, 100, 1)) == [((0, 350), [30]), ((2700, 3000), [40])]


def test_windows_that_touch_are_united_within_a_frame():
    assert windows(hsp(30, 500, 1), hsp(40, 950, 1)) == [((300, 1200), [40, 30])]
    assert len(windows(hsp(30, 500, 1), hsp(40, 951, 1))) == 2
    assert len(windows(hsp(30, 500, 1), hsp(40, 500, 2))) == 2


def test_the_counted_stretch_keeps_20_residues_from_stops_but_holds_the_hsp():
    residues = encode("A" * 9 + "*" + "A" * 100 + "*" + "A" * 9)
    assert counted_stretch(residues, 50, 60) == (30, 90)
    assert counted_stretch(residues, 15, 100) == (15, 100)
    assert counted_stretch(encode("A" * 100), 50, 60) == (0, 100)
