import random

import pytest

from cyblast.core.backend import available_backends
from support.blastn import TASKS, diverged, random_bases, reverse_complement, search
from support.proteins import box


def whole(results):
    return [[(hsp, found.rows(index)) for index, hsp in enumerate(found)] for found in results]


@pytest.mark.parametrize("task", TASKS)
@pytest.mark.parametrize("options", [{}, {"gapped": False}, {"subject_besthit": True}, {"culling_limit": 2}], ids=str)
def test_the_strands_of_a_lone_query_may_be_searched_apart(task, options):
    rng = random.Random(task)
    gene, half = random_bases(rng, 900), random_bases(rng, 150)
    query = half + gene + reverse_complement(half)
    palindrome = half + reverse_complement(half)  # whose HSPs tie between the strands
    subjects = [diverged(rng, gene, 0.05, 0.01) + palindrome + reverse_complement(gene[:500]), palindrome]
    expected = whole(search([query], subjects, task, 1, **options))
    assert {hsp["subject_strand"] for hsp, _ in expected[0]} == {1, -1}
    assert whole(search([query], subjects, task, 3, **options)) == expected


@pytest.mark.parametrize("task", TASKS)
def test_threads_and_backends_do_not_change_the_result_on_one_subject(task):
    rng = random.Random(task)
    subject = random_bases(rng, 20_000)
    queries = [diverged(rng, subject[start : start + 300], 0.05, 0.01) for start in range(0, 19_000, 1000)]
    queries[::2] = map(reverse_complement, queries[::2])

    expected = whole(search(queries, [subject], task, 1, backend="scalar"))
    assert all(expected)
    for backend in available_backends():
        assert whole(search(queries, [subject], task, 3, backend=backend)) == expected


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("gapped", [True, False])
def test_the_chunks_of_a_long_subject_are_joined(threads, gapped):
    rng = random.Random(3)
    gene = random_bases(rng, 2000)
    subject = "A" * 4_999_000 + gene + "A" * 1000 + reverse_complement(gene)
    (alignments,) = search([gene], [subject], "megablast", threads, gapped=gapped)
    assert [box(hsp) for hsp in alignments] == [(0, 2000, 4_999_000, 5_001_000), (0, 2000, 5_002_000, 5_004_000)]


@pytest.mark.parametrize("strands", [(1, -1), (-1,)])
def test_the_pieces_of_a_long_query_are_joined_on_both_strands(strands):
    query = random_bases(random.Random(4), 6000)
    subjects = [query[500:5000], reverse_complement(query[1000:5900])]
    (alignments,) = search([query], subjects, "megablast", chunk_size=1000, strands=strands)
    assert [box(hsp) for hsp in alignments] == [(1000, 5900, 0, 4900), (500, 5000, 0, 4500)][: len(strands)]
