"""The keyword options of a search, named as BLAST+'s flags, and the values that each may take."""

import math
import operator
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypedDict, cast

from cyblast.api.errors import OptionError

INT32_MAX = 2**31 - 1
INT64_MAX = 2**63 - 1
MOST_THREADS = 1024
LARGEST_DATABASE = 10**14  # letters; times the length of a query, it must fit the 64-bit search space


class LocationError(OptionError):
    """`query_loc` or `subject_loc` is not a range. BLAST+ gives this mistake an exit code of its own."""


class Options(TypedDict, total=False):
    """Every option is optional. Locations count from 1 and include both ends; X-drops are in bits."""

    release: str
    task: str
    evalue: float
    word_size: int
    threshold: float
    window_size: int
    matrix: str
    gapopen: int
    gapextend: int
    comp_based_stats: int
    use_sw_tback: bool
    ungapped: bool
    seg: bool | tuple[int, float, float]
    soft_masking: bool
    lcase_masking: bool
    xdrop_ungap: float
    xdrop_gap: float
    xdrop_gap_final: float
    dbsize: int
    searchsp: int
    max_target_seqs: int
    num_alignments: int
    num_descriptions: int
    max_hsps: int
    qcov_hsp_perc: float
    subject_besthit: bool
    query_loc: tuple[int, int]
    subject_loc: tuple[int, int]
    parse_deflines: bool
    num_threads: int
    mt_mode: int


def checked(options: Mapping[str, object]) -> Options:
    """The options that are not None, each of the right type and within its own range."""
    for name in options:
        if name not in _CHECKS:
            raise OptionError(f"{name} is not an option{suggestion(name, _CHECKS)}")
    return cast(Options, {name: _CHECKS[name](name, value) for name, value in options.items() if value is not None})


def suggestion(mistyped: str, names: Iterable[str]) -> str:
    """The end of an error message that offers the closest name, if any is close."""
    from difflib import get_close_matches

    return "".join(f"; did you mean {name}?" for name in get_close_matches(mistyped, list(names), n=1))


_Check = Callable[[str, Any], object]


def _require(condition: bool, name: str, expected: str, value: object) -> None:
    if not condition:
        raise OptionError(f"{name} must be {expected}, not {value!r}")


def _text(name: str, value: Any) -> object:
    _require(isinstance(value, str), name, "a string", value)
    return value


def _switch(name: str, value: Any) -> bool:
    _require(value in (True, False), name, "True or False", value)
    return bool(value)


def _is_integer(value: object) -> bool:
    return hasattr(value, "__index__") and not isinstance(value, bool)


def _integer(low: int, high: int = INT32_MAX) -> _Check:
    def check(name: str, value: Any) -> int:
        _require(_is_integer(value) and low <= value <= high, name, f"an integer from {low} to {high}", value)
        return operator.index(value)

    return check


def _real(name: str, value: Any) -> float:
    try:
        is_number = not isinstance(value, bool) and not math.isnan(value)
    except (TypeError, OverflowError):
        is_number = False
    _require(is_number, name, "a number", value)
    return float(value)


def _positive(name: str, value: Any) -> float:
    _require(_real(name, value) > 0, name, "greater than zero", value)
    return float(value)


def _percentage(name: str, value: Any) -> float:
    _require(0 <= _real(name, value) <= 100, name, "from 0 to 100", value)
    return float(value)


def _seg(name: str, value: Any) -> object:
    if not isinstance(value, tuple | list):
        _require(value in (True, False), name, "True, False or (window, low, high)", value)
        return bool(value)
    _require(len(value) == 3, name, "three numbers: window, low and high", value)
    window, low, high = value
    return _integer(-INT32_MAX)("the SEG window", window), _real("SEG's low", low), _real("SEG's high", high)


def _location(name: str, value: Any) -> tuple[int, int]:
    if not (isinstance(value, tuple | list) and len(value) == 2 and all(map(_is_integer, value))):
        raise LocationError(f"{name} must be a pair of integers (start, stop), not {value!r}")
    start, stop = map(operator.index, value)
    if not 1 <= start < stop <= INT32_MAX:
        raise LocationError(f"{name} {start}-{stop} is not a range: it needs 1 <= start < stop <= {INT32_MAX}")
    return start, stop


_CHECKS: dict[str, _Check] = {
    "release": _text,
    "task": _text,
    "evalue": _positive,
    "word_size": _integer(2, 7),
    "threshold": _positive,
    "window_size": _integer(0),
    "matrix": _text,
    "gapopen": _integer(-INT32_MAX),
    "gapextend": _integer(-INT32_MAX),
    "comp_based_stats": _integer(0, 3),
    "use_sw_tback": _switch,
    "ungapped": _switch,
    "seg": _seg,
    "soft_masking": _switch,
    "lcase_masking": _switch,
    "xdrop_ungap": _positive,
    "xdrop_gap": _real,
    "xdrop_gap_final": _real,
    "dbsize": _integer(0, LARGEST_DATABASE),
    "searchsp": _integer(0, INT64_MAX),
    "max_target_seqs": _integer(1),
    "num_alignments": _integer(1),
    "num_descriptions": _integer(0),
    "max_hsps": _integer(1),
    "qcov_hsp_perc": _percentage,
    "subject_besthit": _switch,
    "query_loc": _location,
    "subject_loc": _location,
    "parse_deflines": _switch,
    "num_threads": _integer(1, MOST_THREADS),
    "mt_mode": _integer(0),
}
