import random

import pytest

from cyblast.core.options import BestHit
from support.blastn import diverged, random_bases, search


def found(queries, subjects, threads=1, **options):
    return [list(alignments) for alignments in search(queries, subjects, "megablast", threads, **options)]


@pytest.mark.parametrize("options", [{"culling_limit": 3}, {"best_hit": BestHit()}], ids=str)
@pytest.mark.parametrize("search_kind", [{}, {"gapped": False}, {"chunk_size": 1000}], ids=str)
def test_threads_do_not_change_the_result(options, search_kind):
    rng = random.Random(1)
    queries = [random_bases(rng, 2500), random_bases(rng, 400)]
    starts = [(query, rng.randrange(len(query) - 100)) for query in rng.choices(queries, k=300)]
    subjects = [
        diverged(rng, query[start : start + rng.randint(60, 400)], rng.random() / 10) for query, start in starts
    ]
    expected = found(queries, subjects, **options, **search_kind)
    assert 0 < len(expected[0]) < len(found(queries, subjects, **search_kind)[0])
    assert found(queries, subjects, 3, **options, **search_kind) == expected


@pytest.mark.parametrize("threads", [1, 2])
def test_a_long_subject_keeps_its_turn(threads):
    gene = random_bases(random.Random(2), 300)
    (hsps,) = found([gene], ["A" * 5_000_000 + gene, gene], threads, culling_limit=1)
    assert [hsp["oid"] for hsp in hsps] == [0]
