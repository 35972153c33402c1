import pytest

from cyblast.api.extraction.lines import wrap


def test_every_line_ends_and_none_is_empty():
    assert [wrap(b"ACGT"[:length], 2) for length in range(5)] == [b"", b"A\n", b"AC\n", b"AC\nG\n", b"AC\nGT\n"]
    with pytest.raises(ValueError, match="room"):
        wrap(b"A", 0)
