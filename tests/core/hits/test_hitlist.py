import pickle
import random

import pytest

from cyblast.core.hits.hitlist import HitLists


def hsp(score, evalue):
    return score, 0, 10, 0, 10, evalue


def ranked(offers, limit, threads=1):
    lists = [HitLists(1, limit) for _ in range(threads)]
    for index, (oid, hsps) in enumerate(offers):
        lists[index % threads].offer(0, oid, hsps)
    for other in lists[1:]:
        lists[0].absorb(other)
    lists[0].finish()
    return lists[0][0]


def test_rank_is_by_evalue_then_score_then_later_ordinal():
    offers = [
        (0, [hsp(900, 1e-200)]),
        (1, [hsp(950, 1e-190)]),
        (2, [hsp(99, 1e-3)]),
        (3, [hsp(50, 1e-5)]),
        (4, [hsp(50, 1e-5)]),
    ]
    assert [oid for oid, _ in ranked(offers, 10)] == [1, 0, 4, 3, 2]


def test_the_best_are_kept_whatever_the_order_of_arrival_and_the_threads():
    rng = random.Random(1)
    offers = [(oid, [hsp(rng.randint(40, 43), rng.choice([0.0, 1e-200, 1e-9, 1e-3, 2.0]))]) for oid in range(500)]
    everything = ranked(offers, 500)
    for limit in (1, 7, 250):
        for threads in (1, 3):
            rng.shuffle(offers)
            assert ranked(offers, limit, threads) == everything[:limit]


def test_an_overflow_puts_hsps_into_evalue_order():
    offers = [(0, [hsp(60, 1e-3), hsp(50, 1e-9)]), (1, [hsp(30, 5.0)])]
    assert [found[0] for found in ranked(offers, 2)[0][1]] == [60, 50]
    assert [found[0] for found in ranked(offers, 1)[0][1]] == [50, 60]


def test_a_pickle_keeps_the_hits_and_the_overflow():
    lists, later = HitLists(2, 1), HitLists(2, 5)
    for oid in (0, 1):
        lists.offer(1, oid, [hsp(30, 5.0)])
    lists.finish()
    copy = pickle.loads(pickle.dumps(lists))
    assert (copy.limit, copy[0], copy[1]) == (1, [], lists[1])
    later.offer(1, 2, [hsp(60, 1e-3), hsp(50, 1e-9)])
    later.absorb(copy)
    assert [found[0] for found in later[1][0][1]] == [50, 60]


def test_a_truncated_pickle_is_refused():
    lists = HitLists(1, 1)
    lists.offer(0, 0, [hsp(30, 5.0)])
    _, arguments, (overflows, packed) = lists.__reduce__()
    with pytest.raises(ValueError, match="truncated"):
        HitLists(*arguments).__setstate__((overflows, packed[:-1]))
