import math

import pytest

from cyblast.api.errors import OptionError
from cyblast.api.settings import resolve


def settings(**options):
    return resolve("blastp", options, pytest.fail)


def test_the_environment_chooses_release_and_backend(monkeypatch):
    monkeypatch.setenv("CYBLAST_RELEASE", "2.12")
    monkeypatch.setenv("CYBLAST_SIMD", "scalar")
    assert (settings().options.release.name, settings().backend.name) == ("2.12.0", "scalar")
    assert settings(release="2.17").options.release.name == "2.17.0"


@pytest.mark.parametrize("variable", ["CYBLAST_RELEASE", "CYBLAST_SIMD"])
def test_a_bad_environment_variable_is_named(monkeypatch, variable):
    monkeypatch.setenv(variable, "nonsense")
    with pytest.raises(OptionError, match=f"{variable}.*nonsense"):
        settings()


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"task": "blastn"}, "task must be one of blastp, blastp-fast, blastp-short"),
        ({"release": "2.2"}, "release must be one of 2.12, 2.17"),
        ({"max_target_seqs": 5, "num_alignments": 5}, "cannot be combined"),
        ({"db_soft_mask": 11, "db_hard_mask": 11}, "cannot be combined"),
        ({"culling_limit": 1, "best_hit_overhang": 0.1}, "cannot be combined"),
        ({"best_hit_score_edge": 0.5}, "greater than 0 and less than 0.5"),
        ({"mt_mode": 2, "release": "2.12"}, "mt_mode must be from 0 to 1"),
    ],
)
def test_impossible_choices_are_explained(given, message):
    with pytest.raises(OptionError, match=message):
        settings(**given)


def test_either_best_hit_option_turns_the_filter_on():
    assert settings().options.best_hit is None
    assert settings(best_hit_overhang=0.2).options.best_hit == (0.2, 0.1)
    assert settings(best_hit_score_edge=0.3).options.best_hit == (0.1, 0.3)


def test_huge_values_stay_within_32_bit_arithmetic():
    huge = dict.fromkeys(("evalue", "threshold", "xdrop_ungap", "xdrop_gap", "xdrop_gap_final"), math.inf)
    options = settings(**huge, max_target_seqs=2**31 - 1, window_size=2**31 - 1).options
    smallest_lambda, composition_scale, retries = 0.1, 32, 4
    deepest = max(options.xdrop_ungap, options.xdrop_gap, options.xdrop_gap_final)
    assert deepest * math.log(2) / smallest_lambda * composition_scale * retries < 2**30
    assert 2 * options.hitlist_size + 50 < 2**31
    assert 100 * options.threshold < 2**15
    assert options.window_size < 2**30
    assert math.isfinite(5 * options.evalue)


def test_num_alignments_limits_the_hits_and_num_descriptions_does_not():
    warnings = []
    assert resolve("blastp", {"num_alignments": 7, "num_descriptions": 9}, warnings.append).options.hitlist_size == 7
    assert ["num_descriptions is ignored" in warning for warning in warnings] == [True]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, None),
        ({"taxids": 9606}, ("taxid", False, (9606,), True)),
        ({"negative_taxids": iter([2, 3]), "no_taxid_expansion": True}, ("taxid", True, (2, 3), False)),
        ({"seqidlist": "ids.txt", "release": "2.12"}, ("seqid", False, "ids.txt", False)),
    ],
)
def test_a_list_becomes_a_restriction(options, expected):
    assert resolve("blastp", options, print).restriction == expected


@pytest.mark.parametrize("options", [{"taxids": []}, {"taxids": "9606"}, {"taxids": 1, "gilist": "gis.txt"}])
def test_a_list_that_cannot_be_applied_is_refused(options):
    with pytest.raises(OptionError, match="taxids"):
        resolve("blastp", options, print)
