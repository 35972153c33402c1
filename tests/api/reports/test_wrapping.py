import pytest

from cyblast.api.reports.wrapping import shortened, wrap, wrap_title


def widths(text):
    return [len(line) for line in text.split(b"\n")]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (b"x" * 68, [68]),
        (b"x" * 68 + b"   y", [68, 1]),
        (b"x " + b"x" * 30 + b"," + b"x" * 50, [1, 31, 50]),
        (b"x-x,x-" + b"x" * 64, [4, 66]),
    ],
)
def test_a_blank_is_preferred_to_a_comma_and_a_comma_to_a_hyphen(text, expected):
    assert widths(wrap(text)) == expected


def test_a_long_word_in_a_subjects_title_spends_only_one_break():
    assert widths(wrap_title(b"x" * 130 + b" y z " + b"x" * 50 + b" end")) == [131, 55, 3]


@pytest.mark.parametrize("start", ["", "x", "xx", "xxx"])
def test_no_character_is_split(start):
    text = start + "β€🧬" * 30
    assert wrap(text.encode()).decode().replace("\n", "") == text
    assert text.startswith(shortened(text.encode(), 68).decode().removesuffix("..."))
