import random

from cyblast.core.options import Template
from support.nucleotide_seeding import Problem
from support.nucleotides import random_dna

GENE = random_dna(random.Random(3), 200)
LONG_WORDS = {"word_size": 28, "scores": (1, -2), "gaps": (0, 0), "strands": (1,)}
TWO_HITS = {"template": Template("coding", 18), "window_size": 40, "strands": (1,)}


def spoiled(dna):
    return dna.translate(str.maketrans("ACGT", "CGTA"))


def test_a_short_mask_can_lose_the_word_beside_it():
    # The only lookup in the run of 28 is at 42. Its word starts at 22, where eight indexed letters match.
    subject = spoiled(GENE[:20]) + GENE[20:60] + spoiled(GENE[60:])
    assert Problem([GENE], [subject], masks={0: [(31, 32)]}, **LONG_WORDS).segments() == []
    assert len(Problem([GENE], [subject], masks={0: [(25, 32)]}, **LONG_WORDS).segments()) == 1


def test_the_last_letter_of_a_lower_case_run_counts_as_unmasked():
    def count(kind):
        return len(Problem([GENE], [GENE], {0: [(0, 50), (77, 200)]}, subject_masks=kind, **LONG_WORDS).segments())

    assert (count("lower_case"), count("soft"), count("hard")) == (1, 0, 0)


def test_a_second_word_must_end_within_the_window():
    def count(distance):
        subject = GENE[:18] + spoiled(GENE[18:distance]) + GENE[distance : distance + 18]
        return len(Problem([GENE], [subject], **TWO_HITS).segments())

    assert (count(40), count(41)) == (1, 0)


def test_the_window_is_measured_before_a_word_slides_out_of_a_mask():
    # The lookup at 63 grows into the word from 43 to 71, which slides to 50. The word before it ends at 33.
    subject = GENE[:33] + spoiled(GENE[33:40]) + GENE[40:80]
    assert len(Problem([GENE], [subject], masks={0: [(40, 50)]}, window_size=40, **LONG_WORDS).segments()) == 1


def test_the_first_word_may_lie_on_a_nearby_diagonal():
    def count(off_diagonal_range):
        subject = GENE[:18] + spoiled(GENE[18:25]) + GENE[22:40]
        return len(Problem([GENE], [subject], off_diagonal_range=off_diagonal_range, **TWO_HITS).segments())

    assert (count(2), count(3)) == (0, 1)


def test_the_first_word_may_lie_in_the_query_before():
    problem = Problem([GENE[:18], GENE[19:37]], [GENE], **TWO_HITS)
    assert problem.segments() == problem.segments(range(1, 2)) == [(0, 1, 36, 0, 19, 18, 0)]
    assert problem.segments(range(1)) == []
