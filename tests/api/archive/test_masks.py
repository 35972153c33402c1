import pytest

from cyblast.api.archive.masks import checked_runs, mask_values, read_mask
from cyblast.api.asn1.text import Asn1Error, Choice, dumps, parse


def test_the_masks_of_both_strands_are_read_back_in_order():
    masks = {2: [(1, 7), (10, 19)], -1: [(0, 6), (9, 18)]}
    text = "".join(dumps("Mask", value) for value in mask_values(masks, Choice("gi", 5), True))
    found = list(map(read_mask, parse(text)))
    assert {mask.frame: checked_runs(mask, 19) for mask in found} == masks
    with pytest.raises(Asn1Error, match="within its query of 18 letters"):
        checked_runs(found[0], 18)
