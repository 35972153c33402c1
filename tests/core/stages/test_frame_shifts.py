import random

import pytest

from cyblast.core.options import Linking
from support.frame_shifts import gene_for, shifted
from support.nucleotides import random_dna, reverse_complement
from support.proteins import mutant
from support.shifted_search import REGION, RESIDUES, START, UREASE, check_against_sequences, search

pytestmark = pytest.mark.parametrize("program", ["blastx", "tblastn"])


@pytest.mark.parametrize("linking", [None, Linking(40, 0.1)])
def test_a_prohibitive_penalty_gives_the_in_frame_results(program, linking):
    for shifts in ({}, {1500: 1}, {1100: -1, 1900: 2}):
        bases = shifted(REGION, shifts)
        bases += reverse_complement(gene_for(random.Random(1), mutant(random.Random(2), UREASE)))
        in_frame = search(program, bases, UREASE, 0, linking=linking)
        assert len(in_frame) >= len(shifts) + 2
        assert search(program, bases, UREASE, 10**6, linking=linking) == in_frame


def test_pieces_that_are_too_weak_alone_are_found_together(program):
    bases = shifted(REGION[START : START + 360], {90: 1, 180: 1, 270: -1})
    options = {"evalue": 1e-45, "linking": None}
    assert search(program, bases, UREASE, 0, **options) == []
    assert [hsp["residues"] for hsp in search(program, bases, UREASE, **options)] == [(0, 120)]


@pytest.mark.parametrize("minus", [False, True])
def test_a_long_sequence_is_aligned_across_its_pieces(program, minus):
    """The gene lies over the first cut of a blastx query, and a subject this long is searched frame by frame."""
    rng, gene = random.Random(1), shifted(REGION, {1200: 1, 2000: -2})
    bases = random_dna(rng, 8200) + (reverse_complement(gene) if minus else gene) + random_dna(rng, 95_000)
    (hsp,) = search(program, bases, UREASE)
    assert hsp["residues"] == (0, RESIDUES)
    check_against_sequences(hsp, bases, UREASE)
