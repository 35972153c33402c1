from cyblast.core.alphabet import decode
from cyblast.core.masking import masked_proteins
from cyblast.core.seg import SegMasker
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
