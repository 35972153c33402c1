from pathlib import Path

import pytest

from cyblast.api import Pattern, PatternError, SearchError, SequenceError
from cyblast.api.scoring.matrices import scoring_system


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A-[LIV-G", "character 3: this [ is never closed"),
        ("{A-{C}", "character 1: this { is never closed"),
        ("A-[]", "character 3: this set is empty"),
        ("A-[L,I]", "character 5: ',' is not an amino acid"),
        ("A-]", "character 3: ']' is not an amino acid"),
        ("A-é", "character 3: 'é' is not an amino acid"),
        ("A-x(2", "character 4: expected a number"),
        ("A-x(4,2)-C", "character 4: the range (4,2) runs backward"),
        ("A-(2)", "character 3: a number of repeats must follow"),
        ("A-x(999999999)-C", "character 3: a match may have at most 10000 letters"),
        ("x(3)", "names no amino acid"),
        ("", "names no amino acid"),
        ("A" + "-x(0,99)-C" * 4, "more variants than the limit of 1,000,000"),
    ],
)
def test_a_mistake_is_named_with_its_place(text, message):
    with pytest.raises(PatternError) as caught:
        Pattern(text)
    assert message in str(caught.value)


def test_the_probability_is_that_of_blast():
    chance = Pattern("g-[liv]-D-[ED]-x(1,2)-G.")._probability(scoring_system().background_frequencies)
    assert f"{chance:g}" == "7.01163e-06"


def test_what_blast_ignores_draws_a_warning():
    pattern = Pattern("<A-C(1,2)-D>")
    assert pattern.occurrences("WACDWACCD") == [(2, 4)]
    assert len(pattern.warnings) == 3


@pytest.mark.parametrize(
    ("text", "found"),
    [("<M-K", [(1, 2)]), ("M-K>", [(6, 7)]), ("<x(0,2)-K", [(1, 2)]), ("W-x(0,3)>", [(5, 7)]), ("<K", [])],
)
def test_strict_anchors_hold(text, found):
    assert Pattern(text, strict=True).occurrences("MKMKWMK") == found


@pytest.mark.parametrize("text", ["A-<C", "A>-C", "A-[C>]", "A-C(1,2)-D"])
def test_strict_patterns_refuse_what_cannot_hold(text):
    with pytest.raises(PatternError, match="character"):
        Pattern(text, strict=True)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_prosite_entry_may_continue_its_pattern(encoding):
    Path("entry").write_text("ID   X; PATTERN.\r\nPA   A-C-\r\nPA   D-E.\r\n//\r\n", encoding)
    pattern = Pattern.read("entry")
    assert (pattern.text.strip(), pattern.warnings) == ("A-C-D-E.", ())


def test_the_last_of_several_patterns_counts():
    Path("entry").write_text("PA   A-C\nPA W-W\n")
    pattern = Pattern.read("entry")
    assert pattern.text == "W-W"
    assert "has 2 patterns" in pattern.warnings[0]


@pytest.mark.parametrize(("text", "message"), [("A-C\n", "entry has no line"), ("\nPA   A-[\n", "entry, line 2")])
def test_a_mistake_in_a_file_names_it(text, message):
    Path("entry").write_text(text)
    with pytest.raises(PatternError, match=message):
        Pattern.read("entry")


def test_a_long_text_is_refused_without_being_repeated():
    with pytest.raises(PatternError, match=r"^pattern A-{29}\.\.\.: it is longer than the limit of 100,000"):
        Pattern("A" + "-" * 100_000)


def test_occurrences_raises_only_our_errors():
    with pytest.raises(SequenceError, match="position 2"):
        Pattern("A").occurrences("A1")
    with pytest.raises(SearchError, match="occurs more than 100000 times"):
        Pattern("A").occurrences("A" * 100_001)
