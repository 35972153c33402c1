import random

import pytest

from cyblast.core.letters.translate import FRAMES
from cyblast.core.options import DatabaseSize
from support.linking import GAPPED, by_box, crowd, prepare, random_frames
from support.plain_linking import Hsp, Statistics, link_unevenly


def test_a_known_pair_with_scaled_scores():
    linker, (context,) = prepare("tblastn", random_frames(136, 1), 40, DatabaseSize(269352, 33), searchsp=6763449)
    assert context["length_adjustment"] == 59
    hsps = [Hsp(7930, 0, 58, 1385, 1443, 1.68429e-27, 0, 0, -2), Hsp(11793, 58, 136, 1443, 1521, 9.21407e-44, 0, 0, -3)]
    expected = pytest.approx(1.608669e-61, rel=1e-6, abs=0), 2
    assert [hsp[5:] for hsp in linker.linked(hsps, 9694 // 3, scale=32)] == [expected] * 2


@pytest.mark.parametrize(
    ("program", "query_gap", "subject_gap", "size"),
    [
        ("tblastn", -9, -9, 2),
        ("tblastn", -10, 0, 1),
        ("tblastn", 0, -10, 1),
        ("tblastn", 40, 500, 2),
        ("tblastn", 41, 0, 1),
        ("tblastn", 0, 501, 1),
        ("blastx", 500, 40, 2),
        ("blastx", 0, 41, 1),
    ],
)
def test_the_intron_lies_on_the_translated_side(program, query_gap, subject_gap, size):
    linker, _ = prepare(program, random_frames(900), 500)
    hsps = [Hsp(90, 0, 50, 0, 50, 1e-3), Hsp(99, 50 + query_gap, 700, 50 + subject_gap, 700, 1e-4)]
    assert [hsp[6] for hsp in linker.linked(hsps, 900)] == [size] * 2


def test_an_evalue_of_zero_cannot_be_improved():
    linker, _ = prepare("tblastn", random_frames(900, 1), 40)
    linked = linker.linked([Hsp(4000, 0, 800, 0, 800, 0.0), Hsp(99, 800, 850, 800, 850, 9e-4)], 900)
    assert [hsp[5:] for hsp in linked] == [(0, 1), (pytest.approx(1e-3), 1)]


@pytest.mark.parametrize(("program", "intron"), [("tblastn", 1), ("tblastn", 200), ("blastx", 40), ("blastx", 10**9)])
@pytest.mark.parametrize("scores", [[60], range(20, 90), [50, 1000, 1500]])
@pytest.mark.parametrize(("count", "side"), [(1, 50), (3, 50), (20, 150), (90, 500)])
def test_sets_equal_the_plain_ones(program, intron, scores, count, side):
    frames, gaps = ((FRAMES, [0]), (intron, 40)) if program == "blastx" else (([0], [1, 2, 3, -1]), (40, intron))
    linker, contexts = prepare(program, random_frames(600, len(frames[0])), intron)
    statistics = Statistics([context | GAPPED for context in contexts], 700, 0.1)
    for seed in range(60 // count + 1):
        hsps = crowd(random.Random(seed), count, side, scores, *frames)
        plain = link_unevenly(hsps, statistics, *gaps)
        expected = {hsp[:5]: (pytest.approx(evalue, rel=1e-9, abs=0), size) for hsp, evalue, size in plain}
        assert by_box(linker.linked(hsps, 700)) == expected, seed
