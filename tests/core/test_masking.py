from cyblast.core.alphabet import decode
from cyblast.core.dust import DustMasker
from cyblast.core.masking import masked_nucleotides, masked_proteins
from cyblast.core.seg import SegMasker
from support import blastn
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
