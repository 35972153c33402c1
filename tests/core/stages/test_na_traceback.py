import random

import pytest

from support.blastn import QUERY, SUBJECT, diverged, random_bases, reverse_complement, search
from support.proteins import box


@pytest.mark.parametrize(
    ("task", "score", "bits", "evalue"),
    [
        ("megablast", 78, 145, "1.40e-40"),
        ("blastn", 157, 142, "1.26e-39"),
        ("blastn-short", 69, 137, "3.39e-38"),
        ("dc-megablast", 157, 142, "1.26e-39"),
    ],
)
def test_a_known_pair(task, score, bits, evalue):
    hsp = search([QUERY], [SUBJECT], task)[0][0]
    assert (hsp["score"], int(hsp["bit_score"]), f"{hsp['evalue']:.2e}") == (score, bits, evalue)
    assert (box(hsp), hsp["identities"], hsp["gaps"]) == ((0, 91, 0, 90), 88, 3)


@pytest.mark.parametrize("task", ["megablast", "blastn"])
def test_a_minus_strand_hit_shows_the_query_forward(task):
    query = QUERY[:80] + "R" + QUERY[81:]
    (alignments,) = search(["CCCCC" + query], [reverse_complement(query) + "TT"], task, evalue=1e-9)
    assert (box(alignments[0]), alignments[0]["subject_strand"]) == ((5, 96, 0, 91), -1)
    assert alignments.rows(0) == (query, query)


@pytest.mark.parametrize("gapped", [True, False])
def test_the_true_letters_of_the_subject_are_scored(gapped):
    subject = QUERY[:45] + "N" + QUERY[46:]
    (alignments,) = search([QUERY], [subject], "megablast", gapped=gapped, evalue=1e-9)
    assert (alignments[0]["score"], alignments.rows(0)[1]) == (89, subject)


@pytest.mark.parametrize("task", ["megablast", "blastn"])
@pytest.mark.parametrize(("percentage", "count"), [(95.6, 1), (95.7, 0)])
def test_the_identity_filter_counts_gap_columns(task, percentage, count):
    assert len(search([QUERY], [SUBJECT], task, perc_identity=percentage, evalue=1e-30)[0]) == count


def test_greedy_scores_are_those_of_their_rows():
    rng = random.Random(2)
    query = random_bases(rng, 600)
    (alignments,) = search([query], [diverged(rng, query, 0.08, 0.02) for _ in range(40)], "megablast", word_size=16)
    assert len(alignments) >= 40
    for hsp in alignments:
        mismatches = hsp["columns"] - hsp["identities"] - hsp["gaps"]
        assert hsp["score"] == int(hsp["identities"] - 2 * mismatches - 2.5 * hsp["gaps"])
