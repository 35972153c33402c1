import random

from cyblast.core.options import Translation
from support import nucleotides
from support.frame_shifts import STANDARD_CODE, gene_for
from support.profile_search import profile_search
from support.proteins import QUERY


def test_all_frames_of_a_query_make_one_hit():
    gene = gene_for(random.Random(1), QUERY)
    block = nucleotides.block_of(["A" + gene + nucleotides.reverse_complement(gene) + "A" * 30])
    (alignments,) = profile_search([QUERY], block, translation=Translation(STANDARD_CODE, None))
    assert alignments.by_subject() == [(0, range(2))]
    assert {(hsp["query_frame"], hsp["query_start"]) for hsp in alignments} == {(2, 1), (-1, 1 + len(gene))}


def test_a_query_without_statistics_is_passed_over():
    assert [len(alignments) for alignments in profile_search([QUERY], ["XXXXXX", "", QUERY])] == [0, 0, 1]
