import random

import pytest

from cyblast.core.hits.best_hit import BestHits
from support.contests import Entry, nucleotide_query, protein_query, random_subjects, surviving_oids, survivors


def plain_survivors(subjects, overhang, edge, list_size):
    def covers(a, pad, b):
        return a.start - pad <= b.start and a.stop + pad >= b.stop and a.evalue <= b.evalue

    pool, crowd = [], 2 * list_size
    for oid, new in ((oid, entry) for oid, entries in enumerate(subjects) for entry in entries):
        density, new_pad = new.score / new.length, int(new.length * overhang)
        reach = int(2 * new.length * overhang / (1 - 2 * overhang))
        if any(covers(old, pad, new) and old.score / old.length > density / (1 - edge) for _, old, pad in pool):
            continue
        pool = [
            (other, old, pad)
            for other, old, pad in pool
            if not covers(new, new_pad, old)
            or old.score / old.length >= density * (1 - edge)
            or not new.start - reach <= old.start - pad < new.stop + reach
        ]
        pool.append((oid, new, new_pad))
        if len(pool) > crowd:
            pool, crowd = [(other, old, 0) for other, old, _ in pool], 2 * len(pool)
    return sorted((oid, *entry[:3]) for oid, entry, _ in pool)


BEST = Entry(380, 100, 300, evalue=1e-200)


@pytest.mark.parametrize(
    ("other", "overhang", "stays"),
    [
        (Entry(190, 85, 200, evalue=1e-9), 0.1, False),
        (Entry(190, 85, 200, evalue=1e-9), 0.0, True),
        (Entry(190, 79, 200, evalue=1e-9), 0.1, True),
        (Entry(200, 85, 200, evalue=1e-9), 0.1, True),
        (Entry(190, 85, 200, evalue=1e-201), 0.1, True),
    ],
)
def test_what_a_better_hsp_removes_in_either_order(other, overhang, stays):
    for entries in ([BEST, other], [other, BEST]):
        left = surviving_oids(BestHits(protein_query(400), 0, overhang, 0.1, 10), entries)
        assert {entries[oid] for oid in left} == ({BEST, other} if stays else {BEST})


def test_the_strands_of_a_nucleotide_query_compete():
    same_letters, same_offsets = Entry(100, 700, 900, evalue=1, context=1), Entry(100, 100, 300, evalue=1, context=1)
    contest = BestHits(nucleotide_query(1000), 0, 0.1, 0.1, 10)
    assert surviving_oids(contest, [BEST, same_letters, same_offsets]) == [0, 2]


def test_a_crowded_pool_loses_its_pads():
    entries = [BEST, BEST, BEST, Entry(190, 85, 200, evalue=1e-9)]
    assert surviving_oids(BestHits(protein_query(400), 0, 0.1, 0.1, 2), entries) == [0, 1, 2]
    assert surviving_oids(BestHits(protein_query(400), 0, 0.1, 0.1, 1), entries) == [0, 1, 2, 3]


@pytest.mark.parametrize("overhang", [0.0, 0.1, 0.3, 0.49])
def test_random_contests_end_as_in_a_plain_list(overhang):
    for seed in range(40):
        rng = random.Random(seed)
        length, settings = rng.choice([50, 1000]), (overhang, rng.choice([0.01, 0.1, 0.4]), rng.choice([5, 500]))
        subjects = random_subjects(rng, length, 60)
        found = survivors(BestHits(protein_query(length), 0, *settings), subjects)
        assert found == plain_survivors(subjects, *settings), seed
