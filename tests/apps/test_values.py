import pytest

from cyblast.apps.values import integer, real


@pytest.mark.parametrize(("text", "number"), [("1e-5", 1e-5), ("+.5", 0.5), ("-3.", -3), ("2E+2", 200)])
def test_numbers(text, number):
    assert real(text) == number


@pytest.mark.parametrize("parse", [integer, real])
@pytest.mark.parametrize("text", ["", "+", "--1", " 1", "1_0", "1 0", "inf", "nan", "e5", "1e", "0x1", "\u0663"])
def test_only_plain_decimal_notation_is_taken(parse, text):
    with pytest.raises(ValueError, match=r"^an? (integer|number)$"):
        parse(text)
