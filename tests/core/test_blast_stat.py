import math
import random

import pytest

from cyblast.api.scoring.matrices import MATRIX_NAMES, scoring_system
from cyblast.core.blast_stat import Statistics

BLOSUM62 = scoring_system()
GAPPED = Statistics(BLOSUM62)
QUERY = "MKTAYIAKQRQISFVKSHFSRQLEERLGLIEVQAPILSRVGDGTQDNLSGAEKAVQVKVKALPDAQFEVVHSLAKWKRQTLGQHDFSAGEGLYTHMKALRPDEDRLS"


def close(expected, rel):
    return pytest.approx(expected, rel=rel, abs=0)


def parameters(statistics):
    return [statistics.block[name] for name in ("lambda_", "K", "H")]


def test_tabulated_block():
    assert GAPPED.block == {"lambda_": 0.267, "K": 0.041, "log_K": math.log(0.041), "H": 0.14}


def test_block_of_a_query():
    digits = [f"{value:.15g}" for value in parameters(Statistics(BLOSUM62, QUERY))]
    assert digits == ["0.316828413834542", "0.131035107932664", "0.366055107463646"]


def test_ideal_block():
    assert parameters(Statistics(BLOSUM62, ideal=True)) == close(
        [0.317605957636, 0.133956144488, 0.401214524497], 1e-11
    )


@pytest.mark.parametrize(
    ("matrix", "lambda_"),
    [
        ("BLOSUM45", 0.22909058974603141),
        ("BLOSUM50", 0.23182719063141141),
        ("BLOSUM62", 0.31760595763573063),
        ("BLOSUM80", 0.34296930085904198),
        ("BLOSUM90", 0.33456547021597011),
        ("PAM30", 0.34002533227734288),
        ("PAM70", 0.3345026038599721),
        ("PAM250", 0.22515268315757231),
    ],
)
def test_ideal_lambda(matrix, lambda_):
    assert Statistics(scoring_system(matrix), ideal=True).block["lambda_"] == close(lambda_, 1e-14)


def test_only_x_and_o_are_left_out_of_a_composition():
    def block(extra):
        return Statistics(BLOSUM62, QUERY + extra).block

    assert block("XXXO") == block("")
    assert all(block(letter) != block("") for letter in "BZJU*")


@pytest.mark.parametrize("query", ["", "XXXX", "XOX", "***", "---"])
def test_queries_without_a_block(query):
    with pytest.raises(ValueError, match="no ungapped statistics"):
        Statistics(BLOSUM62, query)


@pytest.mark.parametrize(
    ("score", "m", "n", "letters", "evalue", "bits"),
    [
        (50, 300, 400, 1e7, 127.43331762612435, 23.868211075911667),
        (100, 300, 400, 1e7, 9.301137224927944e-05, 43.12818987177933),
        (100, 30, 25, 1e7, 1.430879513520254e-08, 43.12818987177933),
        (1000, 300, 400, 1e9, 8.653825655444642e-134, 389.80780819739726),
    ],
)
def test_corrected_evalue_and_bits(score, m, n, letters, evalue, bits):
    assert GAPPED.corrected_evalue(score, m, n, letters) == close(evalue, 1e-11)
    assert GAPPED.bit_score(score) == close(bits, 1e-15)


@pytest.mark.parametrize(("scaled_score", "evalue"), [(9858, 2.451457088e-44), (8721, 6.480813372e-39)])
def test_corrected_evalue_of_a_fractional_score(scaled_score, evalue):
    assert GAPPED.corrected_evalue(scaled_score / 32, 70, 70, 70) == close(evalue, 1e-9)


@pytest.mark.parametrize(
    ("evalue", "letters", "cutoffs"),
    [(10, 1e7, [51, 59]), (50, 1e7, [45, 53]), (1e-5, 1e7, [95, 107]), (10, 1e9, [65, 75]), (10, 1e11, [80, 91])],
)
def test_corrected_cutoff(evalue, letters, cutoffs):
    assert [GAPPED.corrected_cutoff(evalue, 300, n, letters) for n in (10, 400)] == cutoffs


@pytest.mark.parametrize("matrix", MATRIX_NAMES)
@pytest.mark.parametrize("evalue", [5e-324, 1e-320, 1e-30, 10, 20000, 1e300, math.inf])
def test_corrected_cutoff_is_the_last_insignificant_score(matrix, evalue):
    statistics = Statistics(scoring_system(matrix))
    for sizes in [(1, 1, 1), (1, 3, 1e12), (5, 10, 1e3), (30000, 10, 1e9), (300, 5000, 9e18)]:
        insignificant = (score for score in range(8000) if statistics.corrected_evalue(score, *sizes) > evalue)
        assert statistics.corrected_cutoff(evalue, *sizes) == max(insignificant, default=0), sizes


def test_a_gapped_pair():
    assert (GAPPED.length_adjustment(107, 106, 1), GAPPED.search_space(107, 106, 1)) == (12, 8930)
    assert f"{GAPPED.corrected_evalue(274, 107, 106, 106):g} {GAPPED.bit_score(274):g}" == "7.16709e-38 110.153"
    assert GAPPED.corrected_cutoff(10, 107, 106, 106) == 14


def test_an_ungapped_pair():
    statistics = Statistics(BLOSUM62, QUERY)
    assert (statistics.length_adjustment(107, 106, 1), statistics.search_space(107, 106, 1)) == (14, 8556)
    assert f"{statistics.classic_evalue(128, 8556):.3g} {statistics.bit_score(128):.3g}" == "2.74e-15 61.4"


@pytest.mark.parametrize("evalue", [1e-297, 1e-5, 10])
@pytest.mark.parametrize("space", [8930, 10**9, 2**63 - 1])
def test_classic_cutoff_is_the_first_significant_score(evalue, space):
    cutoff = GAPPED.classic_cutoff(evalue, space)
    assert GAPPED.classic_evalue(cutoff, space) <= evalue < GAPPED.classic_evalue(cutoff - 1, space)


def test_classic_cutoff_at_the_extremes():
    assert GAPPED.classic_cutoff(1e-320, 10**9) == GAPPED.classic_cutoff(1e-297, 10**9)
    assert GAPPED.classic_cutoff(1e300, 10**9) == GAPPED.classic_cutoff(math.inf, 1) == GAPPED.classic_cutoff(1, 0) == 1


def test_length_adjustment():
    assert GAPPED.length_adjustment(300, 10**7, 25000) == 97


def test_length_adjustment_is_the_fixed_point_rounded_down():
    rng = random.Random(1)
    for _ in range(300):
        m, sequences = rng.randint(300, 5000), rng.randint(1, 10**6)
        letters = sequences * rng.randint(300, 500)
        below_fixed_point = [
            length
            for length in range(250)
            if 1.9 / 0.267 * math.log(0.041 * (m - length) * (letters - sequences * length)) - 30 >= length
        ]
        assert GAPPED.length_adjustment(m, letters, sequences) == below_fixed_point[-1]


@pytest.mark.parametrize(("m", "letters", "sequences"), [(1, 1, 1), (24, 10**9, 10**6), (300, 20, 2), (300, 0, 0)])
def test_tiny_searches_are_not_adjusted(m, letters, sequences):
    assert GAPPED.length_adjustment(m, letters, sequences) == 0
    assert GAPPED.search_space(m, letters, sequences) == m * max(1, letters)


def test_search_space_saturates():
    assert GAPPED.search_space(1000, 2**63 - 1, 1) == 2**63 - 1
