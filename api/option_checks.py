"""The values that each option may take."""

import math
import operator
import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any, cast, get_args

from cyblast.api.errors import OptionError
from cyblast.api.options import (
    HIGHEST_GAP_COST,
    INT32_MAX,
    INT64_MAX,
    LIST_OPTIONS,
    OPTION_NAMES,
    AnyOptions,
    LocationError,
    Strand,
    TemplateType,
    suggestion,
)

MOST_THREADS = 1024
LARGEST_DATABASE = 10**14  # letters; times the length of a query, it must fit the 64-bit search space
# Far beyond any use, and small enough for the engine's 16-bit matrices and lanes.
LARGEST_BASE_SCORE = 100
HIGHEST_PENALTY = 1000  # of a gap between nucleotides, or of a frame shift


def checked(program: str, options: Mapping[str, object]) -> AnyOptions:
    """The options that are not None, each of the right type and within its own range."""
    for name in options:
        if name not in OPTION_NAMES[program]:
            owners = ", ".join(other for other, names in OPTION_NAMES.items() if name in names)
            advice = f", only of {owners}" if owners else suggestion(name, OPTION_NAMES[program])
            raise OptionError(f"{name} is not an option of {program}{advice}")
    checks = _CHECKS | (_NUCLEOTIDE_RANGES if program == "blastn" else _PROTEIN_RANGES)
    return cast(AnyOptions, {name: checks[name](name, value) for name, value in options.items() if value is not None})


def checked_for_simulation(options: Mapping[str, object]) -> dict[str, Any]:
    """Likewise for a calibration."""
    for name in options:
        if name not in _SIMULATION_CHECKS:
            raise OptionError(f"{name} is not an option of a calibration{suggestion(name, _SIMULATION_CHECKS)}")
    return {name: _SIMULATION_CHECKS[name](name, value) for name, value in options.items() if value is not None}


_Check = Callable[[str, Any], object]


def _require(condition: bool, name: str, expected: str, value: object) -> None:
    if not condition:
        raise OptionError(f"{name} must be {expected}, not {value!r}")


def _text(name: str, value: Any) -> object:
    _require(isinstance(value, str), name, "a string", value)
    return value


def _path(name: str, value: Any) -> object:
    _require(isinstance(value, str | os.PathLike), name, "a name or path", value)
    return os.fspath(value)


def _matrix(name: str, value: Any) -> object:
    is_matrix = isinstance(value, str | os.PathLike) or hasattr(value, "items")
    _require(is_matrix, name, "a name, a file or a Biopython substitution matrix", value)
    return value


def _frequencies(name: str, value: Any) -> object:
    if hasattr(value, "items"):
        return {_text(f"a letter of {name}", letter): _real(f"{name}[{letter!r}]", x) for letter, x in value.items()}
    return _path(name, value)


def _calibration(name: str, value: Any) -> object:
    from cyblast.api.scoring.calibration import Calibration

    return value if isinstance(value, Calibration) else _path(name, value)


def _progress(name: str, value: Any) -> object:
    _require(isinstance(value, bool) or callable(value), name, "True, False or a function", value)
    return value


def _precision(name: str, value: Any) -> float:
    _require(1e-4 <= _real(name, value) <= 0.02, name, "from 0.0001 to 0.02", value)
    return float(value)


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


def _below_half(name: str, value: Any) -> float:
    _require(0 < _real(name, value) < 0.5, name, "greater than 0 and less than 0.5", value)
    return float(value)


def _one_of(*choices: object) -> _Check:
    def check(name: str, value: Any) -> object:
        _require(value in choices, name, f"one of {', '.join(map(str, choices))}", value)
        return choices[choices.index(value)]

    return check


def _filter(**parameters: _Check) -> _Check:
    """A low-complexity filter is switched on or off, or given its parameters."""
    expected = f"True, False or ({', '.join(parameters)})"

    def check(name: str, value: Any) -> object:
        if not isinstance(value, tuple | list):
            _require(value in (True, False), name, expected, value)
            return bool(value)
        _require(len(value) == len(parameters), name, expected, value)
        return tuple(parameters[key](f"{name}'s {key}", number) for key, number in zip(parameters, value, strict=True))

    return check


def _mask_name(name: str, value: Any) -> object:
    _require(_is_integer(value) or isinstance(value, str), name, "the number or name of a mask", value)
    return value


def _taxids(name: str, value: Any) -> tuple[int, ...]:
    is_many = isinstance(value, Iterable) and not isinstance(value, str | bytes)
    taxids = tuple(value) if is_many else (value,)
    _require(bool(taxids) and all(map(_is_integer, taxids)), name, "one or more integers", taxids if is_many else value)
    return tuple(map(operator.index, taxids))


def _pattern(name: str, value: Any) -> object:
    from cyblast.api.phi.patterns import Pattern

    _require(isinstance(value, str | Pattern), name, "a pattern, or its text", value)
    return value


def _location(name: str, value: Any) -> tuple[int, int]:
    if not (isinstance(value, tuple | list) and len(value) == 2 and all(map(_is_integer, value))):
        raise LocationError(f"{name} must be a pair of integers (start, stop), not {value!r}")
    start, stop = map(operator.index, value)
    if not 1 <= start < stop <= INT32_MAX:
        raise LocationError(f"{name} {start}-{stop} is not a range: it needs 1 <= start < stop <= {INT32_MAX}")
    return start, stop


_any_integer = _integer(-INT32_MAX)

_CHECKS: dict[str, _Check] = {
    "release": _text,
    "task": _text,
    "evalue": _positive,
    "window_size": _integer(0),
    "ungapped": _switch,
    "soft_masking": _switch,
    "lcase_masking": _switch,
    "db_soft_mask": _mask_name,
    "db_hard_mask": _mask_name,
    **{name: _taxids if name.endswith("taxids") else _path for name in LIST_OPTIONS},
    "no_taxid_expansion": _switch,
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
    "culling_limit": _integer(0),
    "best_hit_overhang": _below_half,
    "best_hit_score_edge": _below_half,
    "query_loc": _location,
    "subject_loc": _location,
    "parse_deflines": _switch,
    "num_threads": _integer(1, MOST_THREADS),
    "mt_mode": _integer(0),
    "matrix": _matrix,
    "calibration": _calibration,
    "calibrate": _switch,
    "smith_waterman": _switch,
    "threshold": _positive,
    "comp_based_stats": _integer(0, 3),
    "use_sw_tback": _switch,
    "seg": _filter(window=_any_integer, low=_real, high=_real),
    "strand": _one_of(*get_args(Strand)),
    "query_gencode": _any_integer,
    "db_gencode": _any_integer,
    "sum_stats": _switch,
    "max_intron_length": _integer(0),
    "frame_shift_penalty": _integer(1, HIGHEST_PENALTY),
    "reward": _integer(1, LARGEST_BASE_SCORE),
    "penalty": _integer(-LARGEST_BASE_SCORE, -1),
    "dust": _filter(level=_any_integer, window=_any_integer, linker=_any_integer),
    "filtering_db": _path,
    "no_greedy": _switch,
    "template_type": _one_of(*get_args(TemplateType)),
    "template_length": _one_of(16, 18, 21),
    "off_diagonal_range": _integer(0),
    "perc_identity": _percentage,
    "min_raw_gapped_score": _any_integer,
    "gap_trigger": _positive,
    "num_iterations": _integer(0),
    "inclusion_ethresh": _positive,
    "pseudocount": _integer(0),
    "phi_pattern": _pattern,
}
_PROTEIN_RANGES: dict[str, _Check] = {
    "word_size": _integer(2, 7),
    "gapopen": _any_integer,
    "gapextend": _any_integer,
    "xdrop_ungap": _positive,
}
_NUCLEOTIDE_RANGES: dict[str, _Check] = {
    "word_size": _integer(4),
    "gapopen": _integer(0, HIGHEST_PENALTY),
    "gapextend": _integer(0, HIGHEST_PENALTY),
    "xdrop_ungap": _real,
}
_SIMULATION_CHECKS: dict[str, _Check] = {
    **{name: _CHECKS[name] for name in ("matrix", "reward", "penalty", "num_threads")},
    "gapopen": _integer(0, HIGHEST_GAP_COST),
    "gapextend": _integer(0, HIGHEST_GAP_COST),
    "frequencies": _frequencies,
    "seed": _integer(0, INT64_MAX),
    "progress": _progress,
    "precision": _precision,
    "length": _integer(50, 10_000),
    "pairs": _integer(500),
    "cutoff": _integer(0),
}
