import random

import pytest

from support.linking import crowd, prepare, random_frames
from support.plain_linking import Hsp

pytestmark = pytest.mark.parametrize("longest_intron", [0, 40])


def pair(context, query_frame, subject_frame):
    return [Hsp(80, 0, 30, 0, 30, 0.1, 0, 1, 1), Hsp(90, 40, 70, 40, 70, 0.01, context, query_frame, subject_frame)]


def test_frames_mix_but_strands_do_not(longest_intron):
    linker, _ = prepare("tblastx", random_frames(300), longest_intron)
    seconds = [(0, 1, 1), (2, 3, 2), (3, -1, 1), (0, 1, -1)]
    assert [linker.linked(pair(*second), 1000)[0][6] for second in seconds] == [2, 2, 1, 1]


def test_hsps_are_left_in_score_order(longest_intron):
    linker, _ = prepare("tblastx", random_frames(300), longest_intron)
    assert [hsp[0] for hsp in linker.linked(pair(0, 1, 1), 1000)] == [90, 80]


def test_a_hit_may_be_empty(longest_intron):
    linker, _ = prepare("tblastx", random_frames(300), longest_intron)
    assert linker.linked([], 1000) == []


def test_threads_link_the_strands_of_a_large_hit_as_one_does(longest_intron):
    hsps = crowd(random.Random(1), 6000, 90_000, range(30, 90), (1, 2, 3, -1, -2, -3), (1, -1))
    one, three = (prepare("tblastx", random_frames(300), longest_intron, threads=number)[0] for number in (1, 3))
    linked = one.linked(hsps, 10**5)
    assert len(linked) > 5000
    assert max(hsp[6] for hsp in linked) > 1
    assert three.linked(hsps, 10**5) == linked
