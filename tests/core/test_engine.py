import random

import pytest

from cyblast.core.options import DatabaseSize, SegOptions
from support.proteins import QUERY, SUBJECT, VECTOR_BACKENDS, awkward_protein, box, mutant, random_protein, search


def whole(results):
    return [[(hsp, alignments.rows(index)) for index, hsp in enumerate(alignments)] for alignments in results]


@pytest.mark.parametrize("backend", VECTOR_BACKENDS)
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"composition_mode": 0, "size": DatabaseSize(10**11, 10**8)},
        {"composition_mode": 1, "seg": SegOptions()},
        {"composition_mode": 3, "window_size": 0, "threshold": 13, "seg": SegOptions(), "soft_masking": True},
        {"use_sw_tback": True},
        {"composition_mode": 0, "gapped": False},
    ],
    ids=str,
)
def test_backends_agree_on_whole_results(backend, options):
    rng = random.Random(str(options))
    queries = [awkward_protein(rng, length) for length in (30, 150, 450)]
    subjects = [mutant(rng, rng.choice(queries), rng.random() * 0.8) for _ in range(60)]
    expected = whole(search(queries, subjects, "scalar", **options))
    assert sum(map(len, expected)) > 30
    assert whole(search(queries, subjects, backend, **options)) == expected


def test_unusable_queries_do_not_stop_the_others():
    results = search(["", "XXXXXXXX", QUERY], [SUBJECT], evalue=1e-3)
    assert [(alignments.searched, len(alignments)) for alignments in results] == [(False, 0), (False, 0), (True, 1)]


def test_an_alignment_across_the_cut_of_a_long_batch_comes_out_whole():
    rng = random.Random(4)
    query = random_protein(rng, 20_000)
    short, long = search([QUERY, query], [query[9000:11_000], SUBJECT], evalue=1e-10)
    assert [box(hsp) for hsp in long] == [(9000, 11_000, 0, 2000)]
    assert [hsp["oid"] for hsp in short] == [1]


def test_no_subjects_give_no_hits():
    assert [len(alignments) for alignments in search([QUERY], [], size=DatabaseSize(0, 0))] == [0]
