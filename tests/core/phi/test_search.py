import random

from cyblast.api.threads import thread_team
from cyblast.core.division.work import Watcher
from cyblast.core.options import SegOptions
from cyblast.core.phi.search import SUBJECTS_IN_PIECE
from support.patterns import pattern_search
from support.proteins import QUERY, mutant


def test_a_masked_occurrence_in_the_query_does_not_count():
    query = QUERY[:40] + "Q" * 12 + "K" + "Q" * 12 + QUERY[40:]
    assert pattern_search([("QKQ", 0)], query, [query]).occurrences == [(51, 54)]
    assert pattern_search([("QKQ", 0)], query, [query], seg=SegOptions()).occurrences == []


def test_threads_find_the_same_best_subjects():
    rng = random.Random(1)
    subjects = [mutant(rng, QUERY, 0.2) for _ in range(3 * SUBJECTS_IN_PIECE)]
    (one,), (three,) = (
        pattern_search([("GxG", 0), ("T", 0)], QUERY, subjects, hitlist_size=20).run(thread_team(count, Watcher()))
        for count in (1, 3)
    )
    assert len(one.by_subject()) == 20
    assert list(three) == list(one)
