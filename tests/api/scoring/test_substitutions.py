from pathlib import Path

import pytest
from Bio.Align import substitution_matrices

from cyblast.api import OptionError
from cyblast.api.inputs.molecules import AMINO_ACIDS
from cyblast.api.scoring.substitutions import base_matrix, find_frequencies, find_matrix

TWO_LETTERS = ("AB", ((2, -3), (-1, 4)))


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("# a comment\n   A  B\nA  2 -3\nB -1  4\n", "ascii"),
        ("a b\r\n\r\nb -1 4\r\na 2 -3", "utf-16"),
        ("A\tB\n2\t-3\n-1\t4.0\n", "utf-8-sig"),
        (',"A","B"\n"A",2,\N{MINUS SIGN}3\n"B",-1,4\n', "utf-8"),
    ],
)
def test_a_matrix_is_read_as_people_save_it(text, encoding):
    Path("mine").write_bytes(text.encode(encoding))
    assert find_matrix("mine") == ("mine", *TWO_LETTERS)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "mine: a matrix begins with a line of distinct single letters"),
        (">protein\nMKV\n", "mine, line 1: a matrix begins"),
        ("A B\nA 1 -1\nB -1\n", "mine, line 3: expected a letter of the first line and 2 scores"),
        ("A B\nA 1 -1\nA 1 -1\n", "mine, line 3: each letter may have only one row"),
        ("A B\nA 1 one\n", "mine, line 2: 'ONE' is not a number"),
        ("A B\nA 1 -1\n", "mine has no row for B"),
        ("A B\nA 1.5 -1\nB -1 1\n", "mine: A against A scores 1.5; scale and round"),
        ("A B\nA 1 -1\nB nan 1\n", "mine: B against A scores nan"),
        ("A B\nA 1 -1\nB -1 1001\n", "integers from -1000 to 1000"),
    ],
)
def test_a_malformed_matrix_is_refused_with_the_place(text, message):
    Path("mine").write_text(text)
    with pytest.raises(OptionError, match=message):
        find_matrix("mine")


def test_a_biopython_matrix_has_the_scores_of_the_built_in_one():
    theirs = find_matrix(substitution_matrices.load("PAM70"))
    assert theirs.among(AMINO_ACIDS) == find_matrix("pam70").among(AMINO_ACIDS)


def test_frequencies_default_by_the_kind_of_matrix_and_are_scaled():
    assert find_frequencies(None, find_matrix("PAM30"))["W"] == pytest.approx(0.0133)
    assert find_frequencies(None, base_matrix(1, -1)) == dict.fromkeys("ACGT", 0.25)
    Path("counts.csv").write_text("t,30\na,10\nc,0\n")
    assert list(find_frequencies("counts.csv", base_matrix(1, -1)).items()) == [("A", 0.25), ("T", 0.75)]


@pytest.mark.parametrize(
    ("frequencies", "message"), [({"E": 1}, "'E' is not a letter"), ({"A": -1}, "not a frequency"), ({}, "no letter")]
)
def test_impossible_frequencies_are_refused(frequencies, message):
    with pytest.raises(OptionError, match=message):
        find_frequencies(frequencies, base_matrix(1, -1))


@pytest.mark.parametrize(
    ("scores", "cause"),
    [
        ({("A", "A"): "1"}, "no score for A against A"),
        ({5: 1}, "pairs of single letters"),
        ({("A", "A"): 10**400}, "scale and round"),
        ({(chr(code), "A"): 1 for code in range(0x4E00, 0x4E50)}, "a matrix may have 64"),
    ],
)
def test_a_mapping_that_is_no_matrix_is_refused(scores, cause):
    with pytest.raises(OptionError, match=cause):
        find_matrix(scores)


def test_frequencies_whose_sum_would_overflow_are_refused():
    with pytest.raises(OptionError, match="not a frequency"):
        find_frequencies({"A": 1e308, "C": 1e308}, base_matrix(1, -1))
