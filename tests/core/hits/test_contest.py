import pytest

from cyblast.core.hits.culling import Culling
from cyblast.core.hits.hitlist import HitLists
from support.contests import Entry, protein_query


def test_subjects_come_out_with_their_survivors_in_score_order_and_a_new_best_evalue():
    contest, hits = Culling(protein_query(500), 0, 1), HitLists(1, 10)
    subjects = [
        [Entry(40, 300, 350, evalue=1e-3), Entry(90, 0, 50, evalue=1e-20), Entry(50, 200, 250, evalue=1e-4)],
        [Entry(80, 0, 50, evalue=1e-15)],
        [Entry(95, 0, 50, evalue=1e-10)],
    ]
    for oid, entries in enumerate(subjects):
        hits.offer(0, oid, [entry.as_hsp() for entry in entries])
        contest.take(hits)
        assert hits.counts() == [0]
    contest.deliver(hits)
    hits.finish()
    assert [(oid, [hsp[0] for hsp in hsps]) for oid, hsps in hits[0]] == [(2, [95]), (0, [50, 40])]


def test_a_contest_needs_one_of_the_queries():
    with pytest.raises(IndexError):
        Culling(protein_query(10), 1, 1)
