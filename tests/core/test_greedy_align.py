import random

import pytest

from cyblast.core.backend import available_backends
from support.greedy import aligner, encode, random_codes, related_case, steps_of

QUERY = encode("GCCCTAGTATTCTTAAGGTTTCCGTAGAAAATGATAAGAGCTTATTGCAGTTGAAAGGGTTGCGAAAATCAAGGGGCGTTTTCTTATTTTT")
SUBJECT = encode("GCCCTAGTATTCTTAAGGTTTCCGTAGAAAATGATAAAGAGCTTATTGAAGTTGAAAGGGGCGAAAATCAAGGGGCGTTTTCTTATTTTT")

pytestmark = pytest.mark.parametrize("backend", available_backends())


def rescored(query, subject, hsp, path, reward, penalty, gap_open, gap_extend):
    _, i, query_stop, j, subject_stop = hsp
    score = 0
    for count, kind in steps_of(path):
        if kind == "M":
            score += sum(reward if query[i + k] == subject[j + k] < 4 else penalty for k in range(count))
        else:
            score -= gap_open + count * (gap_extend or reward / 2 - penalty)
        i, j = i + count * (kind != "D"), j + count * (kind != "I")
    assert (i, j) == (query_stop, subject_stop)
    return int(score)


def test_the_alignment_of_blast_plus(backend):
    """Its BTOP is 35-A12CA11T-T-30."""
    greedy = aligner(backend=backend)
    assert greedy.score_seed(QUERY, SUBJECT, (18, 18), 13) == ((78, 0, 91, 0, 90), (76, 75))
    assert greedy.align_seed(QUERY, SUBJECT, (76, 75), 54) == ((78, 0, 91, 0, 90), "35M1D24M2I30M")


@pytest.mark.parametrize("system", [(1, -2, 0, 0), (2, -3, 0, 0), (3, -4, 0, 0), (2, -3, 5, 2), (1, -3, 2, 2)])
def test_paths_span_their_boxes_and_rescore(backend, system):
    """Gap reduction may change the score of a path, but it does so seldom."""
    greedy, same = aligner(*system, backend=backend), 0
    for seed in range(200):
        query, subject, start = related_case(random.Random(seed), 150)
        hsp, path = greedy.align_seed(query, subject, start, 54)
        assert hsp == greedy.score_seed(query, subject, start, 54)[0], seed
        score = rescored(query, subject, hsp, path, *system)
        assert score == hsp[0] or len(steps_of(path)) > 1, seed
        same += score == hsp[0]
    assert same >= 180


@pytest.mark.parametrize(("left", "right", "start"), [(20, 21, 10), (20, 22, 31), (1, 1, 1)])
def test_the_traceback_starts_amid_the_longer_side(backend, left, right, start):
    letters = random_codes(random.Random(1), left + right)
    assert aligner(backend=backend).score_seed(letters, letters, (left, left), 13)[1] == (start, start)


def test_an_ambiguous_letter_does_not_match_itself(backend):
    letters = QUERY[:40] + encode("N") + QUERY[40:]
    assert aligner(backend=backend).align_seed(letters, letters, (5, 5), 13) == ((89, 0, 92, 0, 92), "92M")


def test_a_seed_among_mismatches_gives_an_empty_path(backend):
    assert aligner(backend=backend).align_seed(encode("AAAA"), encode("CCCC"), (2, 2), 13) == ((0, 2, 2, 2, 2), "")


def test_a_seed_must_lie_within_the_sequences(backend):
    with pytest.raises(IndexError):
        aligner(backend=backend).align_seed(QUERY, SUBJECT, (0, 91), 13)
