import pytest

from cyblast.api.errors import OptionError
from cyblast.api.settings import resolve
from cyblast.core.options import SearchOptions, SegOptions


def settings(**options):
    return resolve("blastp", options, pytest.fail)


def test_the_defaults_are_those_of_the_engine():
    assert settings().options == SearchOptions()


@pytest.mark.parametrize(
    ("release", "given", "expected"),
    [
        ("2.12", {}, "BLOSUM62 11/1 3 11 40 10"),
        ("2.12", {"task": "blastp-fast"}, "BLOSUM62 11/1 6 21 40 10"),
        ("2.17", {"task": "blastp-fast"}, "BLOSUM62 11/1 5 20 40 10"),
        ("2.12", {"task": "blastp-fast", "word_size": 5}, "BLOSUM62 11/1 5 21 40 10"),
        ("2.17", {"task": "blastp-fast", "word_size": 5}, "BLOSUM62 11/1 5 19.3 40 10"),
        ("2.17", {"task": "blastp-fast", "word_size": 3}, "BLOSUM62 11/1 3 20 40 10"),
        ("2.17", {"task": "blastp-fast", "matrix": "BLOSUM45"}, "BLOSUM45 14/2 5 20 60 10"),
        ("2.12", {"word_size": 7}, "BLOSUM62 11/1 7 11 40 10"),
        ("2.17", {"word_size": 7}, "BLOSUM62 11/1 7 20.25 40 10"),
        ("2.17", {"word_size": 7, "threshold": 25}, "BLOSUM62 11/1 7 25 40 10"),
        ("2.12", {"task": "blastp-short"}, "PAM30 9/1 2 16 15 10"),
        ("2.17", {"task": "blastp-short"}, "PAM30 9/1 2 16 15 20000"),
        ("2.17", {"task": "blastp-short", "matrix": "blosum62", "evalue": 1}, "BLOSUM62 11/1 2 11 40 1"),
        ("2.12", {"matrix": "pam250"}, "PAM250 14/2 3 11 40 10"),
        ("2.17", {"matrix": "pam250"}, "PAM250 15/2 3 11 40 10"),
        ("2.17", {"matrix": "PAM250", "gapextend": 3, "window_size": 0}, "PAM250 15/3 3 11 0 10"),
    ],
)
def test_defaults_follow_the_task_the_matrix_and_the_release(release, given, expected):
    _, options, scoring, *_ = settings(release=release, **given)
    words = f"{options.word_size} {options.threshold:g} {options.window_size} {options.evalue:g}"
    assert f"{scoring.name} {scoring.gap_open}/{scoring.gap_extend} {words}" == expected


@pytest.mark.parametrize(
    ("program", "given", "expected"),
    [
        ("blastx", {}, (3, 12, 2)),
        ("blastx", {"matrix": "PAM30"}, (3, 17, 2)),
        ("blastx", {"task": "blastx-fast", "release": "2.12"}, (6, 21, 2)),
        ("tblastn", {"matrix": "BLOSUM45"}, (3, 16, 2)),
        ("tblastn", {"task": "tblastn-fast"}, (5, 20, 2)),
        ("tblastx", {}, (3, 13, 0)),
        ("tblastx", {"word_size": 7}, (7, 20.25, 0)),
    ],
)
def test_defaults_of_the_translated_searches(program, given, expected):
    options = resolve(program, given, pytest.fail).options
    assert (options.word_size, options.threshold, options.composition_mode) == expected
    assert (options.seg, options.chaining, options.gapped) == (SegOptions(), False, program != "tblastx")


def test_only_the_fast_task_of_the_later_release_chains():
    assert settings(task="blastp-fast").options.chaining
    for change in (
        {"release": "2.12"},
        {"matrix": "blosum62"},
        {"matrix": "BLOSUM80"},
        {"ungapped": True, "comp_based_stats": 0},
        {"task": "blastp", "word_size": 5},
    ):
        assert not settings(**{"task": "blastp-fast", **change}).options.chaining, change


def test_gap_costs_do_not_matter_without_gaps():
    assert not settings(ungapped=True, comp_based_stats=0, gapopen=3).options.gapped


def test_seg_parameters_are_mended_as_in_blast_plus():
    assert settings(seg=(0, -1, 0)).options.seg == settings(seg=True).options.seg == SegOptions()
    assert settings(seg=(10, 3.0, 2.0)).options.seg == SegOptions(10, 3.0, 3.0)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"matrix": "BLOSUM63"}, "BLOSUM63 is not a supported matrix"),
        ({"gapopen": 3}, "3 and 1 are not supported for BLOSUM62; supported values are 9/1"),
        ({"ungapped": True}, "set comp_based_stats to 0"),
        ({"ungapped": True, "comp_based_stats": 0, "use_sw_tback": True}, "use_sw_tback"),
        ({"matrix": "IDENTITY", "task": "blastp-fast"}, "word_size below 5"),
        ({"matrix": "IDENTITY", "word_size": 6, "release": "2.12"}, "word_size below 6"),
    ],
)
def test_impossible_choices_are_explained(given, message):
    with pytest.raises(OptionError, match=message):
        settings(**given)
