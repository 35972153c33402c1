import random

import pytest

from cyblast.core.seeding.na_marks import DiagonalMarks


@pytest.mark.parametrize(("reach", "diagonals"), [(5, 40), (40, 10**6), (3000, 5000)])
def test_marks_last_as_long_as_they_are_in_reach(reach, diagonals):
    rng, marks = random.Random(reach), DiagonalMarks(reach)
    for _ in range(3):
        marks.next_subject(8000)
        ends = {}
        for position in sorted(rng.choices(range(5000), k=10_000)):
            diagonal = rng.randrange(-diagonals, diagonals)
            previous = ends.get(diagonal, 0)
            ends[diagonal] = max(previous, position + rng.choice([1, 11, 11, 2000]))
            assert marks.exchange(diagonal, position, ends[diagonal]) == (
                previous if previous > position - reach else 0
            )


def test_the_table_stays_small_while_few_marks_are_in_reach():
    marks = DiagonalMarks(40)
    marks.next_subject(10**6)
    for position in range(100_000):
        marks.exchange(position * 7919 % 10**7, position, position + 18)
    assert len(marks) <= 4096


def test_nothing_is_left_when_the_clock_starts_again():
    marks = DiagonalMarks(40)
    for _ in range(500):
        marks.next_subject(5_000_000)
        assert marks.exchange(7, 0, 5_000_000) == 0
