import pytest

from cyblast.core.alphabet import encode
from cyblast.core.seqsrc import MemorySeqSrc
from support.proteins import block_of


def test_a_block_serves_as_subjects():
    source = MemorySeqSrc(block_of(["MKV", "ACDE"]))
    assert (source.oid_count, source[1]) == (2, encode("ACDE"))
    assert [oid in source for oid in (-1, 0, 1, 2)] == [False, True, True, False]


@pytest.mark.parametrize("oid", [-1, 1])
def test_other_ordinals_are_refused(oid):
    with pytest.raises(IndexError):
        MemorySeqSrc(block_of(["MKV"]))[oid]
