"""The kinds of value that a flag can take, each with its spelling on the command line."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress

from cyblast.api.options import INT32_MAX, LocationError
from cyblast.core.tuples import NamedTuple


class Kind(NamedTuple):
    label: str  # in help texts
    parse: Callable[[str], object]  # raises ValueError with what it expected


def integer(text: str) -> int:
    digits = text[1:] if text.startswith(("+", "-")) else text
    if not (digits.isascii() and digits.isdigit() and len(digits) <= 30):
        raise ValueError("an integer")
    return int(text)


def real(text: str) -> float:
    if not text.strip("0123456789+-.eE"):  # float() would also take blanks, underscores, inf and nan
        with suppress(ValueError):
            return float(text)
    raise ValueError("a number")


def boolean(text: str) -> bool:
    if text.lower() in ("true", "t", "yes", "y", "1"):
        return True
    if text.lower() in ("false", "f", "no", "n", "0"):
        return False
    raise ValueError("true or false")


def integers(text: str) -> tuple[int, ...]:
    try:
        return tuple(integer(word.strip()) for word in text.strip(", ").split(","))
    except ValueError:
        raise ValueError("integers with commas between them") from None


def bounded(low: int, high: int = INT32_MAX) -> Kind:
    """For a flag that is no option of `cyblast.api`, which checks the ranges of its own."""

    def parse(text: str) -> int:
        if not low <= (number := integer(text)) <= high:
            raise ValueError(f"an integer from {low} to {high}")
        return number

    return Kind("integer", parse)


def one_of(meanings: Mapping[str, object]) -> Kind:
    """One of a few words, each of which stands for a value."""

    def parse(text: str) -> object:
        if text not in meanings:
            raise ValueError(f"one of {', '.join(meanings)}")
        return meanings[text]

    return Kind("|".join(meanings), parse)


def composition_mode(text: str) -> int:
    """Only the first character counts, and BLAST+ takes any that it does not know for 0."""
    mode = {"1": 1, "2": 2, "T": 2, "t": 2, "D": 2, "d": 2, "3": 3}.get(text[:1], 0)
    if mode and text[1:2] in ("u", "U"):
        raise ValueError("0, 1, 2 or 3, without the suffix u: unified P-values are not supported")
    return mode


def seg(text: str) -> object:
    return _filter(text, (integer, real, real), "12 2.2 2.5")


def dust(text: str) -> object:
    return _filter(text, (integer, integer, integer), "20 64 1")


def _filter(text: str, parameters: tuple[Callable[[str], float], ...], example: str) -> object:
    if text in ("yes", "no"):
        return text == "yes"
    try:
        return tuple(parse(word) for parse, word in zip(parameters, text.split(), strict=True))
    except ValueError:
        raise ValueError(f"yes, no, or three numbers such as '{example}'") from None


def location(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"([0-9]{1,30})-([0-9]{1,30})", text)
    if not match:
        raise LocationError("a range written as start-stop")
    return int(match[1]), int(match[2])


SWITCH = Kind("", lambda _: True)
TEXT = Kind("text", str)
FILE = Kind("file", str)
INTEGER = Kind("integer", integer)
INTEGERS = Kind("integers", integers)
REAL = Kind("number", real)
BOOLEAN = Kind("boolean", boolean)
COMPOSITION_MODE = Kind("mode", composition_mode)
SEG = Kind("filter", seg)
DUST = Kind("filter", dust)
LOCATION = Kind("start-stop", location)
