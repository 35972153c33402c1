import pytest

from cyblast.api.matrices import scoring_system
from cyblast.core.alphabet import LETTERS, encode
from cyblast.core.backend import Backend, available_backends
from cyblast.core.composition import MatrixAdjuster

RESCALED, ADJUSTED = 1, 2
STANDARD = "ARNDCQEGHILKMFPSTWYV"
QUERY = "MKTAYIAKQRQISFVKSHFSRQLEERLGLIEVQAPILSRVGDGTQDNLSGAEKAVQVKVKALPDAQFEVV"
SUBJECT = "MKTAWIAKQRQISFVKNHFSRELEDRLGLVEVQGPLLSRVGDGCQDNLSGSEKAVQVRVKAIPEHQYEVV"


def adjust(query, subject, mode=2, matrix="BLOSUM62", backend=None):
    """The method, and the scores by pair of letters."""
    adjuster = MatrixAdjuster(scoring_system(matrix), mode, Backend(backend))
    method, scores, _ = adjuster.matrix(encode(query), encode(subject))
    return method, {a + b: scores[i][j] for i, a in enumerate(LETTERS) for j, b in enumerate(LETTERS)}


@pytest.mark.parametrize("backend", available_backends())
@pytest.mark.parametrize(
    ("query", "subject", "mode", "method", "expected", "total"),
    [
        (QUERY, SUBJECT, 2, ADJUSTED, [135, 392, -50, -70, 181, 117, -15, -23, -35, 347], -14311),
        (QUERY, SUBJECT, 1, RESCALED, [120, 321, -43, -43, 137, 95, -16, -9, -26, 262], -13467),
        ("WCHMWCHMYFWPAG", SUBJECT, 2, RESCALED, [137, 367, -49, -49, 157, 109, -18, -35, -53, 300], -15400),
        ("A" * 30 + "K", "A" * 2000, 3, RESCALED, [69, 183, -25, -25, 78, 54, -1, -1, -1, 150], -7703),
    ],
    ids=["adjusted", "rescaled", "rescaled by choice", "rescaled after failure"],
)
def test_scores_are_those_of_blast(backend, query, subject, mode, method, expected, total):
    found_method, scores = adjust(query, subject, mode, backend=backend)
    assert found_method == method
    assert [scores[pair] for pair in ["AA", "WW", "AR", "RA", "BD", "JL", "AX", "XA", "XX", "UC"]] == expected
    assert sum(scores[a + b] for a in STANDARD for b in STANDARD) == total
