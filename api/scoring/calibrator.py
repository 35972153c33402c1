"""Estimating the statistics of a scoring system with gaps, from alignments of random sequences."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypedDict

from cyblast.api.environment import find_backend
from cyblast.api.errors import OptionError
from cyblast.api.option_checks import checked_for_simulation
from cyblast.api.progress import ProgressOption, is_terminal, new_bar
from cyblast.api.records import Progress
from cyblast.api.scoring.calibration import Calibration, CutoffEstimate, ScoringScheme
from cyblast.api.scoring.matrices import matrix_defaults
from cyblast.api.scoring.substitutions import (
    FrequencySource,
    Matrix,
    MatrixSource,
    base_matrix,
    find_frequencies,
    find_matrix,
)
from cyblast.api.threads import thread_team
from cyblast.core.division.work import Watcher
from cyblast.core.stats.simulation import CutoffFit, NoStatistics, Simulation, System

if TYPE_CHECKING:
    from typing_extensions import Unpack

USUAL_PRECISION = 0.003


class CalibrationOptions(TypedDict, total=False):
    """A system has a `matrix`, or a `reward` and a `penalty` for bases. A gap of k letters costs open + k * extend."""

    matrix: MatrixSource
    reward: int
    penalty: int
    gapopen: int
    gapextend: int
    frequencies: FrequencySource
    seed: int
    num_threads: int
    progress: ProgressOption


@dataclass(frozen=True, kw_only=True)
class DirectEstimate:
    """Lambda and K as they appear between sequences of one length, with their standard errors."""

    lambda_: float
    lambda_error: float
    K: float
    K_error: float
    scores: int  # that reached the cutoff


def calibrate(*, precision: float = USUAL_PRECISION, **options: Unpack[CalibrationOptions]) -> Calibration:
    """Estimate lambda, K, alpha and beta by the island method, until lambda has this relative standard error.

    >>> calibration = calibrate(matrix="PAM30", gapopen=12, gapextend=3, precision=0.02)
    >>> round(calibration.lambda_, 1)
    0.3
    """
    given = checked_for_simulation({**options, "precision": precision})
    return calibrate_scheme(_scheme(given), given)


def calibrate_scheme(scheme: ScoringScheme, given: dict[str, Any]) -> Calibration:
    with _simulation(scheme, given) as (simulation, scale):
        run = simulation.islands(given.get("precision", USUAL_PRECISION))
    table = tuple(_estimate(fit, scale) for fit in run.table)
    return Calibration(
        scheme, _estimate(run.chosen, scale), table, given.get("seed", 0), run.pairs, run.length, run.border
    )


def calibrate_directly(
    *, length: int = 400, pairs: int = 10_000, cutoff: int = 0, **options: Unpack[CalibrationOptions]
) -> DirectEstimate:
    """The older, direct method, for comparison: fit the best scores of pairs of random sequences of one length.

    Scores below `cutoff` are censored. The ends of the sequences make lambda higher, by about 2 * alpha / length.

    >>> round(calibrate_directly(matrix="BLOSUM62", length=200, pairs=2000).lambda_, 1)
    0.3
    """
    given = checked_for_simulation({**options, "length": length, "pairs": pairs, "cutoff": cutoff})
    with _simulation(_scheme(given), given) as (simulation, scale):
        fit = simulation.maxima(length, pairs, cutoff * scale)
    return DirectEstimate(
        lambda_=fit.lambda_.value * scale,
        lambda_error=fit.lambda_.error * scale,
        K=fit.K.value,
        K_error=fit.K.error,
        scores=fit.scores,
    )


def _scheme(given: dict[str, Any]) -> ScoringScheme:
    scores = given.keys() & {"matrix", "reward", "penalty"}
    if scores not in ({"matrix"}, {"reward", "penalty"}):
        raise OptionError("give either a matrix, or a reward and a penalty")
    matrix = find_matrix(given["matrix"]) if "matrix" in given else base_matrix(given["reward"], given["penalty"])
    frequencies = find_frequencies(given.get("frequencies"), matrix)
    return ScoringScheme(matrix, *gap_costs(given, matrix), tuple(frequencies.items()))


def gap_costs(given: Mapping[str, Any], matrix: Matrix, usual: tuple[int, int] | None = None) -> tuple[int, int]:
    """Each as it is given, or else the usual one, or else that of a built-in matrix."""
    if usual is None and matrix.is_built_in:
        usual = matrix_defaults(matrix.name)[:2]
    costs = {**dict(zip(("gapopen", "gapextend"), usual or (), strict=False)), **given}
    if not {"gapopen", "gapextend"} <= costs.keys():
        raise OptionError(f"{matrix.name} has no default gap costs; give gapopen and gapextend")
    return costs["gapopen"], costs["gapextend"]


@contextmanager
def _simulation(scheme: ScoringScheme, given: dict[str, Any]) -> Iterator[tuple[Simulation, int]]:
    """Also gives the factor by which its scores exceed the scheme's."""
    system, scale = _system(scheme)
    try:
        with _progress(given.get("progress")) as progress:
            threads = thread_team(given.get("num_threads", 1), Watcher())
            yield Simulation(system, given.get("seed", 0), find_backend(), threads, progress), scale
    except NoStatistics as reason:
        raise OptionError(f"{scheme} cannot be calibrated: {reason}") from None


def _system(scheme: ScoringScheme) -> tuple[System, int]:
    """Between bases, gap costs of 0 and 0 stand for reward / 2 - penalty a letter; so then all is doubled."""
    letters, frequencies = zip(*scheme.frequencies, strict=True)
    scores = scheme.matrix.among("".join(letters))
    if (scheme.gap_open, scheme.gap_extend) == (0, 0) and scheme.base_scores:
        reward, penalty = scheme.base_scores
        return System([[2 * score for score in row] for row in scores], frequencies, 0, reward - 2 * penalty), 2
    if scheme.gap_open < 0 or scheme.gap_extend < 1:
        raise OptionError(f"{scheme} cannot be calibrated: gapopen must be at least 0, and gapextend at least 1")
    return System(scores, frequencies, scheme.gap_open, scheme.gap_extend), 1


def _estimate(fit: CutoffFit, scale: int) -> CutoffEstimate:
    return CutoffEstimate(
        cutoff=fit.cutoff / scale,
        islands=fit.islands,
        lambda_=fit.lambda_.value * scale,
        lambda_error=fit.lambda_.error * scale,
        K=fit.K.value,
        K_error=fit.K.error,
        alpha=fit.alpha.value * scale,
        alpha_error=fit.alpha.error * scale,
        beta=fit.beta.value,
        beta_error=fit.beta.error,
    )


@contextmanager
def _progress(option: ProgressOption) -> Iterator[Callable[[int, int], None]]:
    def tell(done: int, total: int) -> None:
        if callable(option):
            option(Progress(done=done, total=total))

    if not (option is True or (option is None and is_terminal(sys.stderr))):
        yield tell
        return
    with new_bar(desc="Calibrating", unit=" batches") as bar:

        def show(done: int, total: int) -> None:
            bar.total = total
            bar.update(max(done - bar.n, 0))

        yield show
