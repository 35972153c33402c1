import random

import pytest

from cyblast.core.division.query_parts import divide_queries, even_parts
from support.blastn import prepare, random_bases


def test_parts_have_about_the_same_length():
    assert even_parts([10] * 6, 3) == [range(2), range(2, 4), range(4, 6)]
    assert even_parts([1, 1, 100, 0], 4) == [range(2), range(2, 3), range(3, 4)]
    assert even_parts([], 2) == []


@pytest.mark.parametrize(
    ("queries", "subjects", "threads", "expected"),
    [
        (4, [500], 1, [[range(8)]]),
        (4, [500], 2, [[range(4)], [range(4, 8)]]),
        (4, [500] * 4, 2, [[range(8)]]),
        (1, [500, 101], 64, [[range(1), range(1, 2)]]),
        (1, [500, 100], 2, [[range(2)]]),
    ],
)
def test_contexts_are_divided_only_if_subjects_are_few(queries, subjects, threads, expected):
    rng = random.Random(1)
    program, contexts = prepare(
        [random_bases(rng, 50)] * queries, [random_bases(rng, size) for size in subjects], "blastn"
    )
    assert divide_queries(program, contexts, range(queries), range(len(subjects)), threads) == expected
