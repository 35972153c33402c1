import math

import numpy as np
import pytest

from cyblast.api.errors import OptionError
from cyblast.api.option_checks import _CHECKS, _NUCLEOTIDE_RANGES, _PROTEIN_RANGES, checked
from cyblast.api.option_types import AnyOptions
from cyblast.api.options import LocationError


@pytest.mark.parametrize("ranges", [_NUCLEOTIDE_RANGES, _PROTEIN_RANGES])
def test_every_typed_keyword_has_a_check(ranges):
    assert AnyOptions.__annotations__.keys() == (_CHECKS | ranges).keys()


def test_values_are_made_plain_and_none_is_dropped():
    given = checked(
        "blastp", {"word_size": np.int64(4), "evalue": np.float32(0.5), "query_loc": [2, 9], "max_hsps": None}
    )
    assert given == {"word_size": 4, "evalue": 0.5, "query_loc": (2, 9)}
    assert [type(value) for value in given.values()] == [int, float, tuple]


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("evalue", [0, -1, math.nan, "1e-5", True, 10**400]),
        ("word_size", [1, 8, 3.0, "3"]),
        ("threshold", [0, -1, math.nan]),
        ("window_size", [-1, 2**31]),
        ("comp_based_stats", [4, True, "F"]),
        ("xdrop_ungap", [0, math.nan]),
        ("xdrop_gap", [math.nan]),
        ("dbsize", [-1, 1e6, 2**63 - 1]),
        ("searchsp", [-1, 2**63]),
        ("max_target_seqs", [0, 2**31]),
        ("num_alignments", [0]),
        ("qcov_hsp_perc", [-1, 100.5]),
        ("num_threads", [0, 10**6]),
        ("soft_masking", ["false", 2]),
        ("seg", ["no", (12, 2.2), (12.5, 2, 2), (12, math.nan, 2)]),
        ("matrix", [62]),
    ],
)
def test_bad_values_are_refused_by_name(name, values):
    for value in values:
        with pytest.raises(OptionError, match=f"(?i){name}"):
            checked("blastp", {name: value})


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("word_size", [3]),
        ("reward", [0, 101]),
        ("penalty", [0, 3, -101]),
        ("gapopen", [-1, 2**15]),
        ("strand", ["Plus", 1]),
        ("dust", ["no", (20, 64), (20.5, 64, 1)]),
        ("template_type", ["both"]),
        ("template_length", [17, "18"]),
        ("perc_identity", [101]),
        ("db_soft_mask", [True, 1.5]),
    ],
)
def test_bad_values_of_blastn_are_refused_by_name(name, values):
    for value in values:
        with pytest.raises(OptionError, match=name):
            checked("blastn", {name: value})


@pytest.mark.parametrize(("program", "name", "owner"), [("blastp", "dust", "blastn"), ("blastn", "seg", "blastp")])
def test_an_option_of_another_program_is_refused(program, name, owner):
    with pytest.raises(OptionError, match=f"{name} is not an option of {program}, only of {owner}"):
        checked(program, {name: True})


@pytest.mark.parametrize("value", [(0, 10), (10, 10), (10, 9), (1, 2**31), "1-10", (1, 2, 3), (1.0, 2.0)])
def test_a_location_must_be_a_range(value):
    with pytest.raises(LocationError, match="query_loc"):
        checked("blastp", {"query_loc": value})


def test_a_mistyped_name_gets_a_suggestion():
    with pytest.raises(OptionError, match="e_value is not an option of blastp; did you mean evalue"):
        checked("blastp", {"e_value": 1})
