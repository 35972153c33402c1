import random

import pytest

from cyblast.api import OptionError, blastn, blastp, blastx, tblastn
from support import nucleotides
from support.examples import GENE_QUERIES, GENES, NUCLEOTIDE_QUERIES, NUCLEOTIDES, PROTEINS, QUERIES
from support.proteins import mutant, random_protein


def hsps(program, *sources, **options):
    return [
        (result.id, hit.id, hsp.score, hsp.evalue, hsp.query_start, hsp.subject_start, hsp.aligned_subject)
        for result in program(*sources, **options)
        for hit in result.hits
        for hsp in hit.hsps
    ]


def best_scores(rows):
    return {row[:2]: row[2] for row in sorted(rows, key=lambda row: row[2])}


@pytest.mark.parametrize(
    ("program", "sources", "options"),
    [
        (blastp, (QUERIES, PROTEINS), {"comp_based_stats": 0}),
        (blastx, (GENE_QUERIES, QUERIES), {"comp_based_stats": 0, "sum_stats": False}),
        (tblastn, (QUERIES, GENES), {"comp_based_stats": 0, "sum_stats": False}),
        (blastn, (NUCLEOTIDE_QUERIES, NUCLEOTIDES), {"task": "blastn", "query_loc": (1, 300)}),
    ],
)
def test_nothing_that_the_heuristics_find_is_missed(program, sources, options, monkeypatch):
    exact = hsps(program, *sources, smith_waterman=True, evalue=0.1, **options)
    heuristic, best = best_scores(hsps(program, *sources, evalue=0.1, **options)), best_scores(exact)
    assert heuristic and all(best[pair] >= score for pair, score in heuristic.items())
    assert all(row[3] <= 0.1 for row in exact)
    monkeypatch.setenv("CYBLAST_SIMD", "scalar")
    assert hsps(program, *sources, smith_waterman=True, evalue=0.1, num_threads=3, **options) == exact


def test_an_alignment_without_any_word_is_found():
    query = nucleotides.random_dna(random.Random(0), 210)
    subject = "".join("AC"[base == "A"] if place % 7 == 6 else base for place, base in enumerate(query))
    assert hsps(blastn, [query], subjects=[subject], task="blastn", evalue=1e-9) == []
    (found,) = hsps(blastn, [query], subjects=[subject], smith_waterman=True, evalue=1e-9)
    assert found[2] == 180 * 2 - 29 * 3


def test_every_copy_of_a_repeat_is_reported():
    rng = random.Random(0)
    unit = random_protein(rng, 60)
    subject = "".join(random_protein(rng, 700) + mutant(rng, unit, indels=0) for _ in range(4))
    found = hsps(blastp, [unit], subjects=[subject], smith_waterman=True, evalue=1e-6)
    assert sorted(row[5] - row[4] for row in found) == [700, 1460, 2220, 2980]


def test_composition_adjustment_gives_the_usual_scores():
    exact, usual = (
        hsps(blastp, QUERIES, PROTEINS, evalue=1e-50, comp_based_stats=2, smith_waterman=on) for on in (True, False)
    )
    assert (
        best_scores(exact)
        == best_scores(usual)
        != best_scores(hsps(blastp, QUERIES, PROTEINS, smith_waterman=True, evalue=1e-50))
    )


@pytest.mark.parametrize(
    ("program", "options"),
    [(blastp, {"ungapped": True}), (blastx, {"sum_stats": True}), (blastn, {"task": "megablast"})],
)
def test_what_it_cannot_do_is_refused(program, options):
    with pytest.raises(OptionError, match="smith_waterman"):
        program(["ACGT"], subjects=["ACGT"], smith_waterman=True, **options)
