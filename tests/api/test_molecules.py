import pytest

from cyblast.api.molecules import looks_like_nucleotides
from cyblast.core.alphabet import encode


@pytest.mark.parametrize(
    ("letters", "expected"),
    [("ACGTN" * 4, True), ("ACGU" * 9, True), ("ACGT" * 4, False), ("GA" * 40, False), ("ACGT" * 9 + "L", False)],
)
def test_looks_like_nucleotides(letters, expected):
    assert looks_like_nucleotides(encode(letters)) is expected
