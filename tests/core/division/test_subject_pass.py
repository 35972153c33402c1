import random

import pytest

from cyblast.core.backend import available_backends
from cyblast.core.division.subject_pass import even_parts
from support.blastn import TASKS, diverged, random_bases, reverse_complement, search
from support.proteins import box


def test_parts_have_about_the_same_length():
    assert even_parts([10] * 6, 3) == [range(2), range(2, 4), range(4, 6)]
    assert even_parts([1, 1, 100, 0], 4) == [range(2), range(2, 3), range(3, 4)]
    assert even_parts([], 2) == []


@pytest.mark.parametrize("task", TASKS)
def test_threads_and_backends_do_not_change_the_result_on_one_subject(task):
    rng = random.Random(task)
    subject = random_bases(rng, 20_000)
    queries = [diverged(rng, subject[start : start + 300], 0.05, 0.01) for start in range(0, 19_000, 1000)]
    queries[::2] = map(reverse_complement, queries[::2])

    def whole(threads, backend):
        results = search(queries, [subject], task, threads, backend=backend)
        return [[(hsp, found.rows(index)) for index, hsp in enumerate(found)] for found in results]

    expected = whole(1, "scalar")
    assert all(expected)
    for backend in available_backends():
        assert whole(3, backend) == expected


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
