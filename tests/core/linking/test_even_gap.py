import random

import pytest

from cyblast.core.letters.translate import FRAMES
from cyblast.core.options import DatabaseSize
from support.linking import GAPPED, by_box, crowd, prepare, random_frames
from support.plain_linking import Hsp, Statistics, link_evenly


def tblastx(length, **options):
    """Frames that are poor in high scores, so that they get the ideal lambda and K."""
    return prepare("tblastx", [("ACDEFGHIKLMNPQRSTVWY" * length)[:length]] * 6, gapped=False, **options)


def test_the_cutoffs_of_a_known_search():
    linker, _ = tblastx(266)
    assert linker.cutoffs_for(23587 // 3) == (40, 42)


def test_a_small_pair_has_no_bounded_chains():
    linker, _ = tblastx(100)
    assert [linker.cutoffs_for(length)[0] > 0 for length in (200, 400)] == [False, True]


def test_a_known_unbounded_chain():
    linker, contexts = tblastx(801, size=DatabaseSize(269352, 33), searchsp=67775940)
    assert contexts[0]["length_adjustment"] == 36
    linked = linker.linked([Hsp(50, 445, 477, 6403, 6435), Hsp(50, 721, 739, 6594, 6612)], 21557 // 3)
    assert [hsp[5:] for hsp in linked] == [(pytest.approx(1.174858, rel=1e-6), 2)] * 2


@pytest.mark.parametrize(
    ("program", "subject_length", "decay"),
    [
        ("blastx", 60, 0.5),
        ("tblastx", 3000, 0.5),
        ("tblastx", 3000, 1e-100),  # chains of more than four HSPs are too long
    ],
)
@pytest.mark.parametrize("scores", [[45], range(20, 60), [30, 50, 3000]])
@pytest.mark.parametrize(("count", "side"), [(1, 50), (2, 50), (5, 100), (25, 100), (120, 900)])
def test_sets_equal_the_plain_ones(program, subject_length, decay, scores, count, side):
    linker, contexts = prepare(program, random_frames(300), decay=decay)
    share, subject_frames = (3, [1, 2, -1]) if program == "tblastx" else (1, [0])
    statistics = Statistics([context | GAPPED for context in contexts], subject_length, decay, share)
    for seed in range(100 // count + 1):
        hsps = crowd(random.Random(seed), count, side, scores, FRAMES, subject_frames)
        plain = link_evenly(hsps, statistics, *linker.cutoffs_for(subject_length))
        expected = {hsp[:5]: (pytest.approx(evalue, rel=1e-9, abs=0), size) for hsp, evalue, size in plain}
        assert by_box(linker.linked(hsps, subject_length)) == expected, seed


def test_twins_in_different_frames_are_left_in_the_order_of_their_chains():
    linker, _ = tblastx(300)
    twins = [Hsp(60, 50, 70, 50, 70, 0.0, frame - 1, frame, frame) for frame in (1, 2)]
    linked = linker.linked([Hsp(90, 0, 40, 0, 40, 0.0, 0, 1, 1), *twins], 3000)
    assert [hsp[6] for hsp in linked] == [2, 2, 1], "the second twin joins the chain, and then comes first"
