import pytest

from cyblast.api.errors import OptionError
from cyblast.api.extraction.templates import parse_template


def test_all_but_fields_stays_text():
    line, fields = parse_template("{%a} 5%% %m11%a", "am")
    assert (line.format(*"xyz"), fields) == ("{x} 5% yz\n", ["a", "m11", "a"])


@pytest.mark.parametrize("text", ["%a %z", "%a %"])
def test_an_unknown_field_is_refused_or_kept(text):
    with pytest.raises(OptionError, match="Unrecognized format specification"):
        parse_template(text, "a")
    assert parse_template(text, "a", strict=False).line.format("%a") == f"{text}\n"
