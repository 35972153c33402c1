"""Scoring systems of the user's own: matrices, frequencies and calibrations."""

import io
import json
import math
import warnings
from collections.abc import Iterator
from zlib import crc32

from cyblast import api
from cyblast.api.inputs.molecules import AMINO_ACIDS
from cyblast.api.scoring.calibration import Calibration
from cyblast.api.scoring.substitutions import (
    LARGEST_SCORE,
    base_matrix,
    find_frequencies,
    find_matrix,
    read_frequencies,
    read_matrix,
)
from fuzz_targets import EXAMPLES, PROTEIN, TEXT_MODULES, Target
from fuzz_targets.asn1 import GENE

MATRICES = (b"\0A C\nA 1 -2\nC -2 1\n", b'\0# a\n;"a";b\n2;-3.0\n-3;2\n', b"\1A 1\nc,.5 # b\nG 1")
MATRIX_WORDS = ("\N{MINUS SIGN}".encode(), "ß".encode(), b"inf", b"\xef\xbb\xbf")
JSON_WORDS = (b"null", b"true", b"[]", b"{}", b'""', b"\\ud800", b"\\u0000", b"Infinity")
BASES = base_matrix(1, -1)


def read_scores(data: bytes) -> None:
    """The first byte chooses between a matrix and frequencies."""
    stream = io.BytesIO(data[1:])
    if data and data[0] & 1:
        assert math.isclose(sum(find_frequencies(read_frequencies(stream), BASES).values()), 1)
    else:
        _, letters, scores = read_matrix(stream)
        assert [len(row) for row in scores] == [len(set(letters))] * len(letters)
        assert all(abs(score) <= LARGEST_SCORE for row in scores for score in row)


def search_with_matrix(data: bytes) -> None:
    """Without gaps, since those need a calibration."""
    matrix = read_matrix(io.BytesIO(data))
    scores = {(a, b): matrix.score(a, b) for a in matrix.letters for b in matrix.letters}
    word_size = (2, 3, 6)[crc32(data) % 3]
    list(
        api.blastp([PROTEIN + "X*B"], [PROTEIN], matrix=scores, ungapped=True, comp_based_stats=0, word_size=word_size)
    )


def protein_matrices() -> Iterator[bytes]:
    for name, letters in (("BLOSUM62", AMINO_ACIDS), ("PAM30", AMINO_ACIDS + "X*")):
        rows = find_matrix(name).among(letters)
        yield "\n".join(" ".join(map(str, row)) for row in (letters, *rows)).encode()


def search_with_calibration(data: bytes) -> None:
    calibration = Calibration.read(io.BytesIO(data))
    assert Calibration.read(io.StringIO(calibration.to_json())).lambda_ == calibration.lambda_
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if b'"ACGT"' in data:
            list(api.blastn([GENE], [GENE[:30] + GENE[31:]], task="blastn", calibration=calibration))
        else:
            list(api.blastp([PROTEIN], [PROTEIN[:12] + PROTEIN[13:]], calibration=calibration))


def calibration_seeds() -> Iterator[bytes]:
    proteins = json.loads((EXAMPLES / "blosum62-7-3.json").read_text()) | {"by_cutoff": []}
    bases = base_matrix(2, -3)
    changes = {"matrix": bases.name, "letters": bases.letters, "scores": bases.scores, "frequencies": {"A": 1}}
    for entries in (proteins, proteins | changes):
        yield json.dumps(entries, separators=(",", ":")).replace(',"', ',\n"').encode()


_MATRICES = Target(read_scores, lambda: MATRICES, TEXT_MODULES, 32, MATRIX_WORDS, is_text=True, uses_pointers=False)
TARGETS = {
    "matrices": _MATRICES,
    "matrix-searches": _MATRICES._replace(run=search_with_matrix, seeds=protein_matrices, longest=1700, runs=5000),
    "calibrations": _MATRICES._replace(
        run=search_with_calibration, seeds=calibration_seeds, longest=3500, words=JSON_WORDS, runs=20_000
    ),
}
