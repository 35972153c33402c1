import random

import pytest

from cyblast.api.scoring.matrices import scoring_system
from cyblast.core.backend import Backend, available_backends
from cyblast.core.composition.matrices import MatrixAdjuster
from cyblast.core.letters.alphabet import LETTERS, encode
from support.compositions import ADJUSTABLE_MATRICES, QUERY, STANDARD, SUBJECT, random_letters

RESCALED, ADJUSTED = 1, 2
FORBIDDEN = -32768
UNUSUAL = "WCHMWCHMYFWPAG"


def adjuster(mode=2, matrix="BLOSUM62", backend=None, **options):
    return MatrixAdjuster(scoring_system(matrix), mode, Backend(backend), **options)


def adjust(query, subject, *settings, **options):
    """The method, and the scores by pair of letters."""
    method, scores, _ = adjuster(*settings, **options).matrix(encode(query), encode(subject))
    return method, {a + b: scores[i][j] for i, a in enumerate(LETTERS) for j, b in enumerate(LETTERS)}


def raw_score(scores, query, subject):
    """The score that BLAST+ prints for an alignment without gaps."""
    return (sum(scores[a + b] for a, b in zip(query, subject, strict=True)) + 16) // 32


@pytest.mark.parametrize("backend", available_backends())
@pytest.mark.parametrize(
    ("query", "subject", "mode", "method", "expected", "total"),
    [
        (QUERY, SUBJECT, 2, ADJUSTED, [135, 392, -50, -70, 181, 117, -15, -23, -35, 347], -14311),
        (QUERY, SUBJECT, 1, RESCALED, [120, 321, -43, -43, 137, 95, -16, -9, -26, 262], -13467),
        (UNUSUAL, SUBJECT, 2, RESCALED, [137, 367, -49, -49, 157, 109, -18, -35, -53, 300], -15400),
        ("A" * 30 + "K", "A" * 2000, 3, RESCALED, [69, 183, -25, -25, 78, 54, -1, -1, -1, 150], -7703),
    ],
    ids=["adjusted", "rescaled", "rescaled by choice", "rescaled after failure"],
)
def test_scores_are_those_of_blast(backend, query, subject, mode, method, expected, total):
    found_method, scores = adjust(query, subject, mode, backend=backend)
    assert found_method == method
    assert [scores[pair] for pair in ["AA", "WW", "AR", "RA", "BD", "JL", "AX", "XA", "XX", "UC"]] == expected
    assert sum(scores[a + b] for a in STANDARD for b in STANDARD) == total


@pytest.mark.parametrize(
    ("matrix", "ideal_lambda", "rescaled", "adjusted"),
    [
        ("BLOSUM45", 0.22909058974603141, 302, 425),
        ("BLOSUM50", 0.23182719063141141, 328, 420),
        ("BLOSUM62", 0.31760595763573063, 273, 308),
        ("BLOSUM80", 0.34296930085904198, 283, 288),
        ("BLOSUM90", 0.33456547021597011, 309, 297),
        ("PAM30", 0.34002533227734288, 370, 288),
        ("PAM70", 0.3345026038599721, 335, 288),
        ("PAM250", 0.22515268315757231, 232, 376),
    ],
)
def test_each_matrix_scores_an_alignment_as_blast_does(matrix, ideal_lambda, rescaled, adjusted):
    assert adjuster(matrix=matrix).ideal_lambda == pytest.approx(ideal_lambda / 32, rel=1e-14, abs=0)
    assert raw_score(adjust(QUERY, SUBJECT, 1, matrix)[1], QUERY, SUBJECT) == rescaled
    assert raw_score(adjust(QUERY, SUBJECT, 3, matrix)[1], QUERY, SUBJECT) == adjusted


def test_scores_do_not_shrink_if_no_standard_pair_can_gain():
    ambiguous = "BZJBBZJJZBZZBJBZJZBBJJZBJZB"
    _, scores = adjust(f"KRK{ambiguous}KRK", f"WCF{ambiguous}WCF", 1)
    assert raw_score(scores, ambiguous, ambiguous) == 111


@pytest.mark.parametrize(
    ("query", "subject", "method"),
    [
        pytest.param(UNUSUAL, SUBJECT[:42], ADJUSTED, id="three times as long"),
        pytest.param(UNUSUAL, SUBJECT[:42] + "X", RESCALED, id="longer, if only by an X"),
        pytest.param(QUERY, SUBJECT * 4, ADJUSTED, id="close compositions"),
        pytest.param(UNUSUAL, "WCHMYFDEKRNQSTAG" * 4, ADJUSTED, id="unusual in the same direction"),
        pytest.param("WWWCCCHM" * 6 + "XX", SUBJECT * 3, RESCALED, id="two letters dominate 50"),
        pytest.param("WWWCCCHM" * 6 + "XXX", SUBJECT * 3, ADJUSTED, id="two letters dominate 51"),
    ],
)
def test_choice_of_method(query, subject, method):
    assert adjust(query, subject)[0] == adjust(subject, query)[0] == method
    assert adjust(query, subject, 3)[0] == ADJUSTED


def test_u_counts_as_c_and_other_rare_letters_not_at_all():
    assert adjust(QUERY + "UUBZJXO*", SUBJECT) == adjust(QUERY + "CC", SUBJECT) != adjust(QUERY, SUBJECT)


@pytest.mark.parametrize("mode", [1, 3])
def test_stops_keep_their_scores(mode):
    _, scores = adjust(QUERY, SUBJECT, mode)
    assert {scores[a + "*"] for a in "AXUO"} == {scores["*" + a] for a in "AXUO"} == {-140}
    assert scores["**"] == 29


@pytest.mark.parametrize("mode", [1, 3])
@pytest.mark.parametrize("matrix", ADJUSTABLE_MATRICES)
def test_matrix_is_padded_and_knows_its_highest_score(matrix, mode):
    _, scores, highest = adjuster(mode, matrix).matrix(encode(QUERY), encode(SUBJECT))
    letters = range(1, len(LETTERS))
    allowed = {(a, b) for a, row in enumerate(scores) for b, score in enumerate(row) if score != FORBIDDEN}
    assert allowed == {(a, b) for a in letters for b in letters}
    assert highest == max(map(max, scores))


@pytest.mark.parametrize("evenness", [0.2, 1, 5])
@pytest.mark.parametrize("matrix", ADJUSTABLE_MATRICES)
def test_every_backend_gives_the_matrices_of_the_reference_iteration(matrix, evenness):
    rng = random.Random(f"{matrix} {evenness}")
    reference = adjuster(3, matrix, reference_only=True)
    adjusters = [adjuster(3, matrix, backend) for backend in available_backends()]
    for _ in range(40):
        pair = [encode(random_letters(rng, evenness)) for _ in range(2)]
        expected = reference.matrix(*pair)
        assert all(fast.matrix(*pair) == expected for fast in adjusters), pair


@pytest.mark.parametrize("backend", available_backends())
def test_close_rounding_follows_the_reference_iteration(backend):
    # The fast solver alone would round L/A the other way.
    query = "SSVKTEQIQYAYLQQPMQQTICQTTCNCMCNLSETFPLCEPTLCSICN"
    subject = "WGWPHTLWSTNLKKHTKNWQHGMNLLGNLTYNMLWGYLYNGNGHLMDWKNGGPNNCGNNETTWMNVGKWKALL"
    assert adjust(query, subject, 3, "PAM250", backend) == adjust(query, subject, 3, "PAM250", reference_only=True)


@pytest.mark.parametrize(("mode", "matrix", "cause"), [(0, "BLOSUM62", "not 0"), (2, "IDENTITY", "IDENTITY has no")])
def test_refuses_settings_without_composition_statistics(mode, matrix, cause):
    with pytest.raises(ValueError, match=cause):
        adjuster(mode, matrix)


@pytest.mark.parametrize(("codes", "cause"), [(encode("XB*"), "no standard letter"), (b"MKT", "not letter codes")])
def test_refuses_unusable_sequences(codes, cause):
    with pytest.raises(ValueError, match=cause):
        adjuster().matrix(encode(QUERY), codes)
