import pytest

from cyblast.api.errors import OptionError
from cyblast.api.settings import resolve
from cyblast.core.options import DustOptions, NucleotideOptions, Template


def settings(**options):
    return resolve("blastn", options, pytest.fail)


def test_the_defaults_are_those_of_the_engine():
    assert settings().options.nucleotide == NucleotideOptions()


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({}, "28 1/-2 0/0 0 0/25 10"),
        ({"task": "dc-megablast"}, "11 2/-3 5/2 40 20/30 10"),
        ({"task": "blastn"}, "11 2/-3 5/2 0 20/30 10"),
        ({"task": "blastn-short", "release": "2.12"}, "7 1/-3 5/2 0 20/30 10"),
        ({"task": "blastn-short", "release": "2.17"}, "7 1/-3 5/2 0 20/30 1000"),
        ({"task": "blastn", "reward": 1, "xdrop_ungap": 0}, "11 1/-3 5/2 0 0/30 10"),
        ({"no_greedy": True, "gapopen": 2, "gapextend": 1}, "28 1/-2 2/1 0 0/25 10"),
        ({"word_size": 101, "release": "2.12"}, "101 1/-2 0/0 0 0/25 10"),
    ],
)
def test_an_option_changes_only_its_own_default(given, expected):
    _, options, scoring, *_ = settings(**given)
    scores = f"{scoring.reward}/{scoring.penalty} {scoring.gap_open}/{scoring.gap_extend}"
    drops = f"{options.xdrop_ungap:g}/{options.xdrop_gap:g}"
    assert f"{options.word_size} {scores} {options.window_size} {drops} {options.evalue:g}" == expected


@pytest.mark.parametrize(
    ("given", "dust"),
    [
        ({"task": "blastn-short", "release": "2.12"}, DustOptions()),
        ({"task": "blastn-short", "release": "2.17"}, None),
        ({"task": "blastn-short", "release": "2.17", "dust": True}, DustOptions()),
        ({"dust": (1, 65, 0)}, DustOptions()),
        ({"dust": (2, 8, 32)}, DustOptions(2, 8, 32)),
    ],
)
def test_dust(given, dust):
    assert settings(**given).options.nucleotide.dust == dust


def test_templates():
    assert settings(task="dc-megablast").options.nucleotide.template == Template("coding", 18)
    chosen = settings(word_size=12, template_type="optimal", template_length=21)
    assert chosen.options.nucleotide.template == Template("optimal", 21)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"task": "rmblastn"}, "task must be one of megablast, dc-megablast, blastn, blastn-short"),
        ({"word_size": 101}, "less than or equal to 100"),
        ({"task": "dc-megablast", "word_size": 13}, "word_size of 11 or 12"),
        ({"template_type": "coding"}, "given together"),
        ({"off_diagonal_range": 2}, "needs a window_size"),
        ({"no_greedy": True}, "Greedy extension must be used"),
        ({"task": "blastn", "gapopen": 0, "gapextend": 0}, "Greedy extension must be used"),
        ({"reward": 7}, "scores 7 and -2 are not supported"),
    ],
)
def test_impossible_choices_are_explained(given, message):
    with pytest.raises(OptionError, match=message):
        settings(**given)
