import pytest

from cyblast.api.errors import OptionError
from cyblast.api.settings import resolve


def options(program, **given):
    return resolve(program, given, pytest.fail).options


def test_the_longest_word_depends_on_the_release():
    assert options("psiblast", word_size=5, release="2.12").word_size == 5
    with pytest.raises(OptionError, match="less than 5 for psiblast"):
        options("psiblast", word_size=5)


def test_tblastn_with_a_pssm_neither_adjusts_nor_links_by_default():
    found = options("psitblastn", comp_based_stats=2)
    assert (found.composition_mode, found.linking, found.threshold) == (0, None, 13)
    assert options("psitblastn", sum_stats=True).linking


@pytest.mark.parametrize(
    ("program", "given", "message"),
    [
        ("psiblast", {"matrix": "IDENTITY"}, "no target frequencies"),
        ("psiblast", {"ungapped": True}, "not an option of psiblast"),
        ("psiblast", {"sum_stats": True}, "not supported"),
        ("psiblast", {"pseudocount": -1}, "pseudocount must be"),
        ("psitblastn", {"task": "tblastn-fast"}, "a PSSM needs a word_size below 5"),
    ],
)
def test_what_a_pssm_cannot_do_is_refused(program, given, message):
    with pytest.raises(OptionError, match=message):
        options(program, **given)
