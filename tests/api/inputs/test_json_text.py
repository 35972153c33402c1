import json

import pytest

from cyblast.api.inputs.json_text import read_json


def test_brackets_in_strings_and_side_by_side_are_no_nesting():
    value = ['"[' * 300, [[1]] * 300, {"é\udce9": -(2**63), "a": 0.5}]
    assert read_json(json.dumps(value)) == value


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (str(2**63), "too large"),
        ("9" * 5000, "too large"),
        (r'{"a": ["\u0000"]}', "NUL"),
        (r'{"\ud800": 1}', "surrogates not allowed"),
    ],
    ids=range(4),
)
def test_what_could_not_be_passed_on_is_refused(text, cause):
    with pytest.raises(ValueError, match=cause):
        read_json(text)
