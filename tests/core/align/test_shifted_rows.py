import random

import pytest

from support.frame_shifts import gene_for, shifted
from support.nucleotides import random_dna, reverse_complement
from support.proteins import mutant, random_protein
from support.shifted_search import REGION, RESIDUES, START, UREASE, check_against_sequences, search

pytestmark = pytest.mark.parametrize("program", ["blastx", "tblastn"])


def test_reports_agree_with_the_sequences(program):
    rng, seen = random.Random(1), ""
    for _ in range(60):
        protein, penalty = random_protein(rng, 150), rng.choice([3, 15])
        gene = gene_for(rng, mutant(rng, protein, 0.2, 0.05))
        gene = shifted(gene, {rng.randrange(len(gene)): rng.choice([-4, -2, -1, 1, 2, 7]) for _ in range(4)})
        bases = random_dna(rng, rng.randrange(3)) + rng.choice([gene, reverse_complement(gene)])
        for hsp in search(program, bases, protein, penalty, evalue=10):
            check_against_sequences(hsp, bases, protein, penalty)
            seen += hsp["rows"][0]
    assert set(seen) >= set("\\/-")


@pytest.mark.parametrize(("count", "marks"), [(1, "\\"), (2, "\\\\"), (-1, "/"), (-2, "//")])
def test_a_shift_has_a_mark_for_each_base_and_gaps_opposite(program, count, marks):
    (hsp,) = search(program, shifted(REGION, {START + 300: count}), UREASE)
    translated, protein = hsp["rows"]
    column = translated.index(marks)
    assert (len(translated), protein[column : column + len(marks)]) == (RESIDUES + len(marks), "-" * len(marks))
