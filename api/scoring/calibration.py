"""The result of a calibration, and the file that keeps it."""

from __future__ import annotations

import json
import os
from dataclasses import dataclass, field, fields
from typing import IO, TYPE_CHECKING, Any, NamedTuple

from cyblast.api.errors import OptionError
from cyblast.api.extras import require
from cyblast.api.inputs.json_text import read_json
from cyblast.api.inputs.limits import LARGEST_SETTINGS
from cyblast.api.inputs.textfile import Path, file_name, read_text_lines
from cyblast.api.scoring.substitutions import Matrix, base_matrix, find_frequencies, find_matrix
from cyblast.api.statistics import Parameters

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMAT = "cyblast calibration"
FORMAT_VERSION = 1  # new keys must be optional; raise this only for a change that older readers would misread
RANGES = {"lambda": (1e-4, 100), "K": (1e-9, 10), "alpha": (1e-6, 1e4), "beta": (-1e6, 1e6)}  # that searches can use


class ScoringScheme(NamedTuple):
    """All that the statistics of alignments with gaps depend on."""

    matrix: Matrix
    gap_open: int
    gap_extend: int
    frequencies: tuple[tuple[str, float], ...]

    def __str__(self) -> str:
        return f"{self.matrix.name} with gap costs {self.gap_open}/{self.gap_extend}"

    @property
    def base_scores(self) -> tuple[int, int] | None:
        """The reward and the penalty, if they are all there is to the matrix."""
        scores = self.matrix.scores[0][0], self.matrix.scores[0][-1]
        return scores if self.matrix[1:] == base_matrix(*scores)[1:] else None


@dataclass(frozen=True, kw_only=True)
class CutoffEstimate:
    """What the islands that reach one score give. Each parameter is followed by its standard error."""

    cutoff: float
    islands: int
    lambda_: float
    lambda_error: float
    K: float
    K_error: float
    alpha: float
    alpha_error: float
    beta: float
    beta_error: float


KEYS = {each.name: each.name.removesuffix("_") for each in fields(CutoffEstimate)}  # as the file has them


@dataclass(frozen=True)
class Calibration:
    """The estimated statistics of a scoring system. Searches take it, or its saved file, as `calibration`.

    >>> calibration = Calibration.read("examples/blosum62-7-3.json")
    >>> round(calibration.lambda_, 2)
    0.28
    """

    _scheme: ScoringScheme
    estimate: CutoffEstimate  # at the cutoff that was chosen
    by_cutoff: tuple[CutoffEstimate, ...] = field(repr=False)
    seed: int
    pairs: int  # of random sequences
    length: int  # of each
    border: int  # letters at both of its ends, in which islands were not counted

    def __repr__(self) -> str:
        return f"<Calibration of {self._scheme}: lambda {self.lambda_:.4g}, K {self.K:.3g}>"

    @property
    def lambda_(self) -> float:
        return self.estimate.lambda_

    @property
    def K(self) -> float:
        return self.estimate.K

    @property
    def alpha(self) -> float:
        return self.estimate.alpha

    @property
    def beta(self) -> float:
        return self.estimate.beta

    @property
    def parameters(self) -> Parameters:
        return Parameters(lambda_=self.lambda_, K=self.K, alpha=self.alpha, beta=self.beta)

    def to_json(self) -> str:
        """The text of the file, with one line for each key or row."""
        matrix, gap_open, gap_extend, frequencies = self._scheme
        entries = {
            "format": FORMAT,
            "version": FORMAT_VERSION,
            **_entries_of(self.estimate),
            "H": self.parameters.H,
            **{name: getattr(self, name) for name in ("seed", "pairs", "length", "border")},
            "matrix": matrix.name,
            "gapopen": gap_open,
            "gapextend": gap_extend,
            "frequencies": dict(frequencies),
            "letters": matrix.letters,
            "scores": matrix.scores,
            "by_cutoff": tuple(map(_entries_of, self.by_cutoff)),
        }
        return "{\n" + ",\n".join(f'  "{key}": {_dumped(value)}' for key, value in entries.items()) + "\n}\n"

    def write(self, out: Path) -> None:
        with open(out, "w", encoding="ascii") as file:
            file.write(self.to_json())

    @classmethod
    def read(cls, source: Path | IO[Any]) -> Calibration:
        """Raises OptionError, with the place and the cause, unless the file is a calibration."""
        name, text = file_name(source), "\n".join(read_text_lines(source, LARGEST_SETTINGS))
        try:
            entries = read_json(text)
        except json.JSONDecodeError as error:
            raise OptionError(
                f"{name}, line {error.lineno}: {error.msg}; a calibration is what `cyblast calibrate -json` writes"
            ) from None
        except ValueError as error:
            raise OptionError(f"{name} is not a calibration: {error}") from None
        if not isinstance(entries, dict) or entries.get("format") != FORMAT:
            raise OptionError(f"{name} is not a calibration, which is what `cyblast calibrate -json` writes")
        if (version := entries.get("version")) != FORMAT_VERSION:
            raise OptionError(f"{name} has format version {version}, and this cyblast reads version {FORMAT_VERSION}")
        try:
            return _parsed(entries)
        except KeyError as key:
            raise OptionError(f"{name}: the key {key} is missing") from None
        except (TypeError, ValueError, AttributeError) as error:
            raise OptionError(f"{name} is damaged: {error}") from None

    def plot(self, out: Path | None = None) -> Figure:
        """Lambda against the cutoff, with standard errors. With a path, also save it in the format of its extension."""
        figure: Figure = require("matplotlib.figure", "plot", "a plot").Figure(layout="constrained")
        axes, rows = figure.subplots(), self.by_cutoff
        cutoffs, values, errors = (
            [getattr(row, name) for row in rows] for name in ("cutoff", "lambda_", "lambda_error")
        )
        axes.errorbar(cutoffs, values, errors, fmt="o", markersize=3, capsize=2, label="at each cutoff")
        axes.axhline(self.lambda_, color="tab:red", linewidth=1, label=f"chosen: {self.lambda_:.4g}")
        axes.axvline(self.estimate.cutoff, color="tab:red", linewidth=1, linestyle=":")
        axes.set(xlabel="least island score", ylabel="\N{GREEK SMALL LETTER LAMDA}")
        axes.set_title(str(self._scheme), parse_math=False)
        axes.legend()
        if out is not None:
            figure.savefig(os.fspath(out))
        return figure


def scheme_of(calibration: Calibration) -> ScoringScheme:
    return calibration._scheme


def _entries_of(estimate: CutoffEstimate) -> dict[str, float]:
    return {key: getattr(estimate, name) for name, key in KEYS.items()}


def _estimate_of(entries: dict[str, Any]) -> CutoffEstimate:
    for key in KEYS.values():
        if not isinstance(entries[key], int | float):
            raise ValueError(f'"{key}" must be a number, not {entries[key]!r}')
    return CutoffEstimate(**{name: entries[key] for name, key in KEYS.items()})


def _dumped(value: object) -> str:
    if not isinstance(value, tuple):
        return json.dumps(value)
    return "[" + ",".join(f"\n    {json.dumps(row)}" for row in value) + "\n  ]"


def _parsed(entries: dict[str, Any]) -> Calibration:
    letters, rows = entries["letters"], entries["scores"]
    if [len(row) for row in rows] != [len(letters)] * len(letters):
        raise ValueError(f'"scores" must have {len(letters)} rows and columns')
    scores = {(a, b): rows[i][j] for i, a in enumerate(letters) for j, b in enumerate(letters)}
    matrix = find_matrix(scores)._replace(name=str(entries["matrix"]))
    frequencies = dict(entries["frequencies"])
    find_frequencies(frequencies, matrix)  # for its checks; it would change their last digits
    gap_open, gap_extend, *counts = (
        _count(entries, key) for key in ("gapopen", "gapextend", "seed", "pairs", "length", "border")
    )
    estimate, *by_cutoff = map(_estimate_of, (entries, *entries["by_cutoff"]))
    for key, (low, high) in RANGES.items():
        if not low <= entries[key] <= high:
            raise ValueError(f'"{key}" must be from {low:g} to {high:g}, not {entries[key]}')
    scheme = ScoringScheme(matrix, gap_open, gap_extend, tuple(frequencies.items()))
    return Calibration(scheme, estimate, tuple(by_cutoff), *counts)


def _count(entries: dict[str, Any], key: str) -> int:
    if not isinstance(value := entries[key], int) or value < 0:
        raise ValueError(f'"{key}" must be a whole number, not {value!r}')
    return value
