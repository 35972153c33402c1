"""Reading JSON that may be damaged into values that are safe to pass on."""

import json
import re
from itertools import accumulate
from typing import Any

from cyblast.api.inputs.deflines import encode_text
from cyblast.api.inputs.limits import DEEPEST_NESTING

_STRING = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"?', re.DOTALL)
_BRACKET = re.compile(r"[][{}]")
_MOST_DIGITS = 20


def read_json(text: str) -> Any:
    """Its integers fit 64 bits, and its strings can be written to a file or name one. Raises ValueError."""
    if text.count("[") + text.count("{") > DEEPEST_NESTING and _depth(text) > DEEPEST_NESTING:
        raise ValueError(f"values are nested more than {DEEPEST_NESTING} deep")
    value = _DECODER.decode(text)
    if "\\u" in text:
        _check_strings(value)
    return value


def _depth(text: str) -> int:
    steps = (1 if bracket in "[{" else -1 for bracket in _BRACKET.findall(_STRING.sub("", text)))
    return max(accumulate(steps), default=0)


def _check_strings(value: object) -> None:
    if isinstance(value, str) and b"\0" in encode_text(value):  # which raises for half a surrogate pair
        raise ValueError("a string holds a NUL")
    for member in value.items() if isinstance(value, dict) else value if isinstance(value, list | tuple) else ():
        _check_strings(member)


def _integer(digits: str) -> int:
    if len(digits) > _MOST_DIGITS or not -(2**63) <= (number := int(digits)) < 2**63:
        raise ValueError(f"the number {digits[:_MOST_DIGITS]}{'...' * (len(digits) > _MOST_DIGITS)} is too large")
    return number


_DECODER = json.JSONDecoder(parse_int=_integer)
