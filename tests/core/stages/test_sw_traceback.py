import random

from Bio.Align import PairwiseAligner, substitution_matrices

from support.proteins import QUERY, box, mutant, random_protein, search


def test_the_best_alignment_is_optimal():
    blosum62 = substitution_matrices.load("BLOSUM62")
    optimal = PairwiseAligner(mode="local", substitution_matrix=blosum62, open_gap_score=-12, extend_gap_score=-1)
    for seed in range(20):
        rng = random.Random(seed)
        query = random_protein(rng, 200)
        subject = mutant(rng, query, 0.5, 0.06)
        best = search([query], [subject], composition_mode=0, use_sw_tback=True)[0][0]
        assert best["score"] == optimal.score(query, subject), seed


def test_further_alignments_avoid_the_earlier_ones():
    (alignments,) = search([QUERY], [QUERY + "PPPPP" + QUERY[20:80]], use_sw_tback=True, evalue=1e-10)
    assert [box(hsp) for hsp in alignments] == [(0, 107, 0, 107), (20, 80, 112, 172)]


def test_a_gap_beyond_the_final_drop_is_crossed_with_a_wider_one():
    subject = QUERY[:55] + "P" * 90 + QUERY[55:]
    assert search([QUERY], [subject], composition_mode=0, use_sw_tback=True)[0][0]["gaps"] == 90
    assert search([QUERY], [subject], composition_mode=0)[0][0]["gaps"] < 90
