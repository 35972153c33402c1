"""The built-in protein matrices and their statistics, from the tables in `data/`."""

from functools import cache, lru_cache
from typing import TypeGuard

from cyblast.api.errors import OptionError
from cyblast.api.options import CURE
from cyblast.api.tables import table_rows
from cyblast.core.letters.alphabet import LETTERS
from cyblast.core.stats.scoring import NucleotideScoring, ScoringSystem
from cyblast.core.tuples import NamedTuple

MATRIX_NAMES = ("BLOSUM45", "BLOSUM50", "BLOSUM62", "BLOSUM80", "BLOSUM90", "PAM30", "PAM70", "PAM250", "IDENTITY")


class MatrixDefaults(NamedTuple):
    gap_open: int
    gap_extend: int
    threshold: int
    window_size: int


def is_built_in(matrix: object) -> TypeGuard[str]:
    return isinstance(matrix, str) and matrix.upper() in MATRIX_NAMES


def matrix_defaults(name: str) -> MatrixDefaults:
    """The settings that choosing a matrix brings with it."""
    row = next(row for row in _parameter_rows(name) if row["default"] == "1")
    return MatrixDefaults(*(int(row[column]) for column in ("gap_open", "gap_extend", "threshold", "window")))


@cache
def scoring_system(name: str = "BLOSUM62", gaps: tuple[int, int] | None = None) -> ScoringSystem:
    """A built-in matrix with the given gap costs (open, extend), or with its default ones."""
    name = name.upper()
    gap_open, gap_extend = gaps or matrix_defaults(name)[:2]
    rows = {(row["gap_open"], row["gap_extend"]): row for row in _parameter_rows(name)}
    ungapped = rows.pop(("NA", "NA"))
    gapped = rows.get((str(gap_open), str(gap_extend)))
    if gapped is None:
        supported = ", ".join(map("/".join, rows))
        raise OptionError(
            f"Gap existence and extension values of {gap_open} and {gap_extend} are not supported for {name}; "
            f"supported values are {supported}{CURE}"
        )
    return ScoringSystem(
        name,
        [list(map(int, row[2:])) for row in table_rows("protein-matrices", name)],
        gap_open,
        gap_extend,
        _statistics(gapped),
        _statistics(ungapped),
        background_frequencies(),
        *frequency_tables(name),
    )


def frequency_tables(name: str) -> tuple[list[list[float]] | None, list[list[float]] | None]:
    """The frequency ratios and the joint probabilities behind a matrix, if it has any."""
    return (
        [list(map(float, row[3:])) for row in table_rows("frequency-ratios", name)] or None,
        [list(map(float, row[2:])) for row in table_rows("joint-probabilities", name)] or None,
    )


@lru_cache(maxsize=32)  # a search with a matrix of its own makes a new system
def similar_pairs(scoring: ScoringSystem) -> frozenset[tuple[str, str]]:
    """The unequal letters that text reports count as positives. They do not look up J, O, U or `*` in the matrix."""
    if isinstance(scoring, NucleotideScoring):
        return frozenset()
    scores, codes = scoring.scores, {letter: LETTERS.index(letter) for letter in "ARNDCQEGHILKMFPSTWYVBZX"}
    similar = {(a, b) for a in codes for b in codes if a != b and scores[codes[a]][codes[b]] > 0}
    return frozenset({*similar, ("U", "C"), ("C", "U")})


def _statistics(row: dict[str, str]) -> list[float]:
    return [float(row[column]) for column in ("lambda", "K", "H", "alpha", "beta", "fsc_alpha", "fsc_sigma")]


def background_frequencies() -> list[float]:
    """By code."""
    probabilities = {row[0]: row[-1] for row in table_rows("background-frequencies")}
    return [float(probabilities.get(letter, 0)) for letter in LETTERS]


@cache
def _parameter_rows(name: str) -> list[dict[str, str]]:
    if name.upper() not in MATRIX_NAMES:
        raise OptionError(f"{name} is not a supported matrix; supported matrices are {', '.join(MATRIX_NAMES)}")
    header, *rows = table_rows("protein-gapped-parameters")
    return [dict(zip(header, row, strict=True)) for row in rows if row[0] == name.upper()]
