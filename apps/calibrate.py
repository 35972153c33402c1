"""`cyblast calibrate`: the statistics of a scoring system that is in no table."""

import os
from collections.abc import Iterator, Sequence

from cyblast.api.extras import require
from cyblast.api.inputs.deflines import encode_text
from cyblast.api.overwrites import protect_inputs
from cyblast.api.scoring.calibration import Calibration, CutoffEstimate, scheme_of
from cyblast.api.scoring.calibrator import USUAL_PRECISION, calibrate
from cyblast.apps.command_line import read_command_line
from cyblast.apps.failures import UsageError
from cyblast.apps.flags import INFORMATION, Flag, Program
from cyblast.apps.streams import write_output
from cyblast.apps.values import FILE, INTEGER, REAL, SWITCH, TEXT

PLOT_EXTENSIONS = (".png", ".svg", ".pdf")
PROGRAM = Program(
    "calibrate",
    "Estimate the statistics of a scoring system by the island method, for BLAST",
    {
        "Information": INFORMATION,
        "Scoring system": (
            Flag("matrix", TEXT, "A built-in name, or a file in NCBI's format.", ("reward", "penalty")),
            Flag("reward", INTEGER, "The score of equal bases.", requires=("penalty",)),
            Flag("penalty", INTEGER, "The score of unequal bases, below zero.", requires=("reward",)),
            Flag("gapopen", INTEGER, "The cost of opening a gap. Default: a built-in matrix's own."),
            Flag("gapextend", INTEGER, "The cost of each letter of a gap. Default: likewise."),
            Flag("frequencies", FILE, "A letter and its frequency on each line. Default: those that BLAST assumes."),
        ),
        "Simulation": (
            Flag("precision", REAL, f"The relative standard error of lambda to reach. Default: {USUAL_PRECISION}."),
            Flag("seed", INTEGER, "Chooses the random sequences. Default: 0."),
            Flag("num_threads", INTEGER, "How many threads to use; the result is the same for any number. Default: 1."),
        ),
        "Output": (
            Flag("json", SWITCH, "Write the file that a search takes with -calibration, in place of a table."),
            Flag("out", FILE, "Where it goes. Default: -, standard output."),
            Flag("plot", FILE, f"Also draw lambda against the cutoff, in a file named {', '.join(PLOT_EXTENSIONS)}."),
        ),
    },
)


def run(arguments: Sequence[str]) -> None:
    given = read_command_line(PROGRAM, arguments)
    out, as_json, plot = given.pop("out", "-"), given.pop("json", False), given.pop("plot", None)
    for path in filter(None, (out, plot)):
        protect_inputs(path, [given.get("matrix"), given.get("frequencies")])
    if plot is not None:  # before the long part
        if not plot.lower().endswith(PLOT_EXTENSIONS):
            raise UsageError(f"-plot {plot!r}: expected a name that ends in one of {', '.join(PLOT_EXTENSIONS)}")
        if os.path.realpath(plot) == os.path.realpath(out):
            raise UsageError(f"two outputs cannot both go to {plot}")
        require("matplotlib", "plot", "-plot")

    def pieces() -> Iterator[bytes]:
        calibration = calibrate(**given)
        yield encode_text(calibration.to_json() if as_json else _table(calibration))
        if plot is not None:
            calibration.plot(plot)

    write_output(out, pieces())


def _table(calibration: Calibration) -> str:
    chosen = calibration.estimate
    lines = (
        f"{scheme_of(calibration)}",
        f"{calibration.pairs} pairs of random sequences of {calibration.length} letters, "
        f"with borders of {calibration.border}; seed {calibration.seed}",
        "",
        f"lambda  {chosen.lambda_:#.4g} +/- {chosen.lambda_error:.2g}",
        f"K       {chosen.K:#.3g} +/- {chosen.K_error:.2g}",
        f"alpha   {chosen.alpha:#.3g} +/- {chosen.alpha_error:.2g}",
        f"beta    {chosen.beta:.1f} +/- {chosen.beta_error:.2g}",
        f"H       {calibration.parameters.H:#.3g}",
        "",
        f"{'cutoff':>6} {'islands':>9}"
        + "".join(f" {name:>9} {'+/-':>8}" for name in ("lambda", "K", "alpha", "beta")),
        *(_row(row) + ("  chosen" if row == chosen else "") for row in calibration.by_cutoff),
    )
    return "\n".join(lines) + "\n"


def _row(row: CutoffEstimate) -> str:
    pairs = (
        (row.lambda_, row.lambda_error),
        (row.K, row.K_error),
        (row.alpha, row.alpha_error),
        (row.beta, row.beta_error),
    )
    return f"{row.cutoff:6g} {row.islands:9}" + "".join(f" {value:#9.4g} {error:8.2g}" for value, error in pairs)
