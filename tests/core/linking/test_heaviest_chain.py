import random

import pytest

from cyblast.core.linking.heaviest_chain import best_chains
from support.plain_linking import best_chain


def random_boxes(rng, count, side, scores):
    places = [(rng.randrange(side), rng.randrange(side), rng.randint(0, 8)) for _ in range(count)]
    return [(rng.choice(scores), query, query + length, subject, subject + length) for query, subject, length in places]


@pytest.mark.parametrize("reach", [0, 12])
@pytest.mark.parametrize("scores", [[11], [9, 10, 11, 12], range(5, 60)])
@pytest.mark.parametrize(("count", "side"), [(1, 5), (7, 20), (60, 15), (110, 80)])
def test_each_best_chain_equals_the_plain_one(reach, scores, count, side):
    def choose(chain):
        assert chain == best_chain(boxes, left, 10, reach)
        gone = rng.choice([chain, [rng.choice(chain)], rng.sample(sorted(left), min(len(left), 3))])
        left.difference_update(gone)
        return gone

    for seed in range(3):
        rng = random.Random(seed)
        boxes, left = random_boxes(rng, count, side, scores), set(range(count))
        best_chains(boxes, 10, reach, choose)
        assert not left


def test_a_follower_starts_after_the_end_and_within_the_reach():
    def is_chained(query_gap, subject_gap):
        boxes = [(20, 0, 10, 0, 10), (20, 10 + query_gap, 90, 10 + subject_gap, 90)]
        return best_chains(boxes, 10, 50, list) == [[0, 1]]

    assert [is_chained(gap, 5) for gap in (0, 1, 50, 51)] == [False, True, True, False]
    assert [is_chained(5, gap) for gap in (0, 1, 50, 51)] == [False, True, True, False]


@pytest.mark.parametrize("reach", [0, 50])
def test_tens_of_thousands_of_boxes_are_taken_heaviest_first(reach):
    boxes = random_boxes(random.Random(1), 30_000, 20_000, range(11, 20))
    chains = best_chains(boxes, 10, reach, list)
    weights = [sum(boxes[index][0] - 10 for index in chain) for chain in chains]
    assert weights == sorted(weights, reverse=True)
    assert sum(map(len, chains)) == len(boxes)
