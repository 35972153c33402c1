import pytest

from cyblast.api.inputs.molecules import looks_like_nucleotides, looks_like_protein
from cyblast.core.letters.alphabet import encode


@pytest.mark.parametrize(
    ("letters", "expected"),
    [("ACGTN" * 4, True), ("ACGU" * 9, True), ("ACGT" * 4, False), ("GA" * 40, False), ("ACGT" * 9 + "L", False)],
)
def test_looks_like_nucleotides(letters, expected):
    assert looks_like_nucleotides(encode(letters)) is expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (b"MKTAYIAKQRQISFVKSHFSRQ", True),
        (b"mefl", True),
        (b"GGITAYGGITTIGA", False),
        (b"ACGTXXXXXXXX", False),
        (b"ACGT" * 9 + b"EF", False),
    ],
)
def test_looks_like_protein(text, expected):
    assert looks_like_protein(text) is expected
