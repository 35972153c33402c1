from collections import Counter

import pytest

from cyblast.core.backend import Backend, available_backends
from cyblast.core.stats.island import PAIRS_IN_BATCH, IslandFinder, random_sequences
from support.plain_local import cells

SCORES = [[3, -2, -1], [-3, 2, -2], [-1, -2, 4]]  # not symmetric, so that rows and columns cannot be confused


def plain_islands(rows, columns, gaps, least_score, border):
    for pair, row_letters in enumerate(rows):
        summits = {}
        for (i, j), cell in cells(row_letters, columns, SCORES, *gaps).items():
            anchor = i + 1 - cell[1], j + 1 - cell[2]
            if cell[0] >= least_score and all(border <= place < len(columns) - border for place in anchor):
                summits[anchor] = max(summits.get(anchor, ()), (cell[0], -cell[1], -cell[2]))
        yield from ((pair, score, -height, -width) for score, height, width in summits.values())


@pytest.mark.parametrize("backend", available_backends())
@pytest.mark.parametrize(("gaps", "least_score", "border"), [((3, 1), 1, 0), ((0, 3), 5, 2), ((5, 2), 8, 3)])
def test_islands_are_those_of_the_definition(backend, gaps, least_score, border):
    columns, *rows = random_sequences([0.5, 0.3, 0.2], 1 + PAIRS_IN_BATCH, 30, seed=border, stream=0)
    found = IslandFinder(SCORES, *gaps, Backend(backend)).islands(rows, columns, least_score, border)
    assert sorted(found) == sorted(plain_islands(rows, columns, gaps, least_score, border))
    assert any(height != width for _, _, height, width in found)


def test_letters_follow_their_frequencies():
    (letters,) = random_sequences([1, 0, 3, 0], 1, 40_000, seed=1, stream=2)
    assert Counter(letters) == {0: pytest.approx(10_000, abs=400), 2: pytest.approx(30_000, abs=400)}


def test_the_seed_and_the_stream_each_choose_the_sequences():
    draws = [tuple(random_sequences([1, 1], 2, 50, *key)) for key in ((0, 0), (0, 0), (0, 1), (1, 0))]
    assert draws[0] == draws[1] and len(set(draws)) == 3


@pytest.mark.parametrize(("rows", "columns"), [([b"\0"] * 7, b"\0"), ([b"\0\0"] * 8, b"\0"), ([b"\3"] * 8, b"\0")])
def test_sequences_that_do_not_fit_are_refused(rows, columns):
    with pytest.raises(ValueError):
        IslandFinder(SCORES, 3, 1, Backend()).islands(rows, columns, 1)
