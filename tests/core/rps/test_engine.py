import random

from cyblast.api.threads import thread_team
from cyblast.core.division.work import Watcher
from cyblast.core.rps.engine import PROFILES_IN_PIECE
from support.profile_search import profile_search
from support.proteins import mutant, random_protein


def test_neither_threads_nor_the_other_queries_of_a_batch_change_a_result():
    rng = random.Random(1)
    proteins = [random_protein(rng, 40) for _ in range(2 * PROFILES_IN_PIECE + 1)]
    queries = [mutant(rng, proteins[oid] + proteins[-oid - 1], 0.1) for oid in range(2)]
    together = profile_search(proteins, queries, threads=thread_team(3, Watcher()))
    assert [{hsp["oid"] for hsp in alignments} for alignments in together] == [{0, 32}, {1, 31}]
    assert [list(profile_search(proteins, [query])[0]) for query in queries] == list(map(list, together))
