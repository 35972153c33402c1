import pytest

from cyblast.core.letters.alphabet import encode
from cyblast.core.sequence import SequenceBlk


def test_sequences_come_back_as_given():
    sequences = [encode("MKV"), b"", encode("A-C")]
    assert list(SequenceBlk(sequences)) == sequences


def test_masks_are_sorted_and_united():
    block = SequenceBlk()
    block.append(encode("A" * 20), [(10, 12), (0, 3), (2, 5), (5, 6)])
    assert block.scored(0)[1] == [(0, 6), (10, 12)]


def test_masking_changes_only_the_scored_letters():
    block = SequenceBlk([encode("MOK")])
    block.replace_pyrrolysine()
    block.append(encode("ACDEF"), [(1, 3)])
    block.harden_masks()
    assert [block.scored(index)[0] for index in (0, 1)] == [encode("MXK"), encode("AXXEF")]
    assert list(block) == [encode("MOK"), encode("ACDEF")]


@pytest.mark.parametrize(("codes", "masks"), [(b"MKV", []), (b"\1\1", [(1, 3)]), (b"\1\1", [(-1, 1)])])
def test_bad_codes_and_masks_are_refused(codes, masks):
    with pytest.raises(ValueError, match=r"codes|mask"):
        SequenceBlk().append(codes, masks)
