import pytest

from cyblast.core.letters.alphabet import encode
from cyblast.core.seqsrc import MemorySeqSrc, SelectedSeqSrc
from support.proteins import block_of


def test_a_block_serves_as_subjects():
    source = MemorySeqSrc(block_of(["MKV", "ACDE"]))
    assert (source.oid_count, source[1]) == (2, encode("ACDE"))
    assert [oid in source for oid in (-1, 0, 1, 2)] == [False, True, True, False]


@pytest.mark.parametrize("oid", [-1, 1])
def test_other_ordinals_are_refused(oid):
    with pytest.raises(IndexError):
        MemorySeqSrc(block_of(["MKV"]))[oid]


def test_a_selection_keeps_the_ordinals_and_tallies_what_takes_part():
    source = SelectedSeqSrc(MemorySeqSrc(block_of(["MKV", "ACDE", "W"])), bytes([0b110]))
    assert ([oid in source for oid in range(4)], source.tally()) == ([False, True, True, False], (5, 2, 1, 4))
    assert source.selection() == bytes([0b110])
    assert source.part(1, 1, 3) == encode("CD")
    with pytest.raises(IndexError):
        source.part(1, 2, 5)
    with pytest.raises(ValueError, match="too short"):
        SelectedSeqSrc(source, b"")
