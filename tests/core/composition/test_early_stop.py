from cyblast.core.composition.early_stop import pass_over_late_subjects
from cyblast.core.hits.hitlist import HitLists
from cyblast.core.options import SearchOptions

GOOD, WEAK = 1e-9, 0.5


def survivors(evalues_by_query, limit):
    """Realignment leaves each E-value as it was."""
    hits = HitLists(len(evalues_by_query), 100)
    for query, evalues in enumerate(evalues_by_query):
        for oid, evalue in enumerate(evalues):
            hits.offer(query, oid, [(50, 0, 10, 0, 10, evalue)])
    hits.finish()
    overflowed = pass_over_late_subjects(hits, SearchOptions(hitlist_size=limit))
    return [sum(bool(hsps) for _, hsps in hits[query]) for query in range(len(hits))], overflowed


def test_a_full_query_passes_over_subjects_that_looked_weak():
    assert survivors([[GOOD, GOOD, GOOD, 0.009, WEAK]], limit=2) == ([4], [True])


def test_nothing_is_passed_over_until_the_list_is_full_of_good_subjects():
    assert survivors([[GOOD, 0.003, WEAK]], limit=2) == ([3], [False])


def test_only_the_last_query_is_affected_and_only_if_all_others_are_full():
    assert survivors([[GOOD, WEAK], [GOOD, WEAK]], limit=1)[0] == [2, 1]
    assert survivors([[WEAK], [GOOD, WEAK]], limit=1)[0] == [1, 2]
