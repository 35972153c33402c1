"""The worked figures are from Korf, Yandell and Bedell, "BLAST" (2003), chapter 7, and from Ewens and Grant,
"Statistical Methods in Bioinformatics", chapter 10."""

from math import exp, log

import pytest

from cyblast.api import OptionError, blastp
from cyblast.api.inputs.molecules import AMINO_ACIDS
from cyblast.api.statistics import (
    Parameters,
    evalue_of_p,
    finite_size_evalue,
    gapped_parameters,
    p_value,
    sum_evalue,
    sum_p_value,
    target_frequencies,
    ungapped_parameters,
)
from cyblast.api.tables import table_rows
from support.examples import QUERY, SUBJECT

BLOSUM62 = gapped_parameters("BLOSUM62", gapopen=11, gapextend=1)
PRINTOUT = Parameters(lambda_=0.320, K=0.137, alpha=0.320 / 0.401)  # of WU-BLAST 1.4, on 21,210,388 letters


def test_a_raw_score_of_172():
    assert round(BLOSUM62.bit_score(172), 1) == 70.9
    assert f"{BLOSUM62.evalue(172, 222 * 7_648_142):.0e}" == "8e-13"


def test_the_length_adjustment_of_that_example():
    """The book has 99 letters. The exact solution is 98.5, which BLAST+ rounds down."""
    assert round(BLOSUM62.alignment_length(log(BLOSUM62.K * 222 * 7_648_142) / BLOSUM62.lambda_), 1) == 98.5
    assert BLOSUM62.length_adjustment(321, 9_418_064, database_sequences=17_878) == 98
    assert BLOSUM62.search_space(321, 9_418_064, database_sequences=17_878) == (222 + 1) * (7_648_142 + 17_878)


def test_two_alignments_of_blastx():
    """The copy at hand lacks the example's effective lengths, so they are computed for the database of the next."""
    length, letters, sequences = 40_206 // 3, 134_009_913, 386_401
    adjustment = BLOSUM62.length_adjustment(length, letters, database_sequences=sequences)
    nats = BLOSUM62.sum_score([173, 88], (length - adjustment) * (270 - adjustment), gap=50)
    assert (round(nats), round(nats / log(2))) == (53, 77)
    assert f"{sum_p_value(2, nats):.0e}" == "2e-22"
    evalue = sum_evalue(2, nats, subject_length=270, database_letters=letters - sequences * adjustment, decay=0.1)
    assert f"{evalue:.0e}" == "7e-16"


def test_a_score_of_70_in_the_printout():
    """The book rounds its way to 0.15 and 0.14. The printed lambda has three digits, which leaves 3% of play."""
    edge = PRINTOUT.alignment_length(70)
    assert (round(234 - edge), round(222 - edge)) == (178, 166)
    evalue = sum_evalue(1, PRINTOUT.sum_score([70], 178 * 166), subject_length=222, database_letters=21_210_388)
    assert evalue == pytest.approx(0.145, abs=0.0005) and f"{p_value(0.15):.2f}" == "0.14"
    assert f"{PRINTOUT.evalue(70, 178 * 166):.1e}" == "7.6e-07"


def test_three_alignments_of_the_printout():
    nats = PRINTOUT.sum_score([53, 46, 36], 142.22 * 111.22)
    assert round(nats, 2) == 21.95
    assert f"{sum_evalue(3, nats, subject_length=203, database_letters=21_210_388):.3f}" == "0.010"


def test_the_sums_of_karlin_and_altschul():
    assert (round(sum_p_value(1, 4.4), 3), round(sum_p_value(2, 6.9), 4)) == (0.012, 0.0035)


def test_the_bounds_hold_the_exact_chance_of_a_simple_walk():
    """The best score of 2,000 steps of +1 or -1 is found exactly, from the chance of each height below it."""
    parameters = ungapped_parameters({(a, b): 1 if a == b else -1 for a in "ACGT" for b in "ACGT"})
    heights = [1.0] + [0.0] * 6
    for _ in range(2000):
        heights = [
            0.75 * above + 0.25 * below
            for above, below in zip([heights[0] + heights[1], *heights[2:], 0], [0, *heights], strict=False)
        ]
    low, high = parameters.p_value_bounds(7, 2000)
    assert parameters.lambda_ == pytest.approx(log(3)) and high == pytest.approx(p_value(3 * evalue_of_p(low)))
    assert 0.99 * low < 1 - sum(heights) < high


def test_pam250_needs_28_letters():
    """That is for Dayhoff's own probabilities. Rounding them to integer scores loses some information."""
    *joint, background = ([*map(float, row[2:])] for row in table_rows("joint-probabilities", "PAM250"))
    entropy = sum(q * log(q / background[a] / background[b]) for a in range(20) for b, q in enumerate(joint[a]))
    assert round(Parameters(lambda_=1, K=0.1, alpha=1 / entropy).least_significant_length(1000)) == 28
    rounded = ungapped_parameters("PAM250", frequencies=dict(zip(AMINO_ACIDS, background, strict=True)))
    assert round(rounded.least_significant_length(1000), 1) == 28.6
    assert PRINTOUT.least_significant_length(1000, significance=0.01) == pytest.approx(log(1000 * 0.137 / 0.01) / 0.401)


def test_target_frequencies_sum_to_one_and_give_the_entropy():
    scores, rows, columns = (
        {("X", "X"): 2, ("X", "Y"): -3, ("Y", "X"): -2, ("Y", "Y"): 1},
        {"X": 3, "Y": 2},
        {"x": 1, "y": 1},
    )
    targets = target_frequencies(scores, frequencies=rows, subject_frequencies=columns)
    parameters = ungapped_parameters(scores, frequencies=rows, subject_frequencies=columns)
    assert sum(targets.values()) == pytest.approx(1)
    assert targets["X", "Y"] == pytest.approx(0.6 * 0.5 * exp(-3 * parameters.lambda_))
    assert parameters.lambda_ * sum(targets[pair] * scores[pair] for pair in scores) == pytest.approx(parameters.H)


def test_the_finite_size_evalue_is_that_of_blastp():
    (result,) = blastp([QUERY], subjects=[SUBJECT], comp_based_stats=0)
    evalue = finite_size_evalue(
        274, query_length=len(QUERY), subject_length=len(SUBJECT), database_letters=len(SUBJECT)
    )
    assert evalue == result.hits[0].hsps[0].evalue


def test_frequencies_with_a_positive_expected_score_are_refused():
    with pytest.raises(OptionError, match="BLOSUM62 has no statistics: the expected score of a pair of letters is 11"):
        ungapped_parameters("BLOSUM62", frequencies={"W": 1})
