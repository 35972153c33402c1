from cyblast.core.letters.alphabet import decode
from cyblast.core.letters.dust import DustMasker
from cyblast.core.letters.masking import masked_frames, masked_nucleotides, masked_proteins
from cyblast.core.letters.seg import SegMasker
from cyblast.core.letters.translate import GeneticCode
from support import blastn, nucleotides
from support.codons import STANDARD
from support.proteins import block_of

PROTEIN = "MKTAYIAKQRQISFVKSHFSRQQQQQQPQQQQLEERLGLIEVQAPILSRVGDGT"


def masked(soft):
    block = masked_proteins(block_of([PROTEIN], {0: [(0, 2), (25, 35)]}), SegMasker(12, 2.2, 2.5), soft)
    codes, masks = block.scored(0)
    assert decode(block[0]) == PROTEIN
    return decode(codes), masks


def test_seg_sees_the_letters_before_other_masks_and_joins_them():
    assert masked(soft=True) == (PROTEIN, [(0, 2), (21, 35)])


def test_hard_masks_score_as_x():
    assert masked(soft=False)[0] == "XX" + PROTEIN[2:21] + "X" * 14 + PROTEIN[35:]


def test_pyrrolysine_scores_as_x():
    assert decode(masked_proteins(block_of(["MOU"]), None, soft=True).scored(0)[0]) == "MXU"


def test_the_minus_strand_gets_the_mirror_image_of_the_masks():
    queries = blastn.block_of(["GCTAGCTTGACAAAAAAAGTCCGATCGR"], {0: [(0, 2)]})
    strands = masked_nucleotides(queries, DustMasker(20, 64, 1), False, (1, -1))
    assert strands.scored(0) == (blastn.encode("NNTAGCTTGACNNNNNNNGTCCGATCGR"), [(0, 2), (11, 18)])
    assert strands.scored(1) == (blastn.encode("YCGATCGGACNNNNNNNGTCAAGCTANN"), [(10, 17), (26, 28)])
    assert strands[1] == blastn.encode("YCGATCGGACTTTTTTTGTCAAGCTAGC")


def frames(strands):
    queries = nucleotides.block_of(["ACGTT" * 6], {0: [(6, 9)]})
    block = masked_frames(queries, GeneticCode(STANDARD), None, True, strands)
    return [block.scored(index) for index in range(6)]


def test_a_frame_is_masked_in_every_codon_that_a_mask_touches():
    assert [masks for _, masks in frames((1, -1))] == [[(2, 3)], [(1, 3)], [(1, 3)], [(7, 8)], [(6, 8)], [(6, 8)]]


def test_the_frames_of_a_strand_that_is_left_out_are_empty():
    assert [len(codes) for codes, _ in frames((-1,))] == [0, 0, 0, 10, 9, 9]
