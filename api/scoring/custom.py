"""Scoring systems that are not in the tables of BLAST+. Their statistics come from a calibration."""

from functools import lru_cache
from math import exp

from cyblast.api.errors import OptionError
from cyblast.api.inputs.molecules import AMINO_ACIDS
from cyblast.api.options import CURE, HIGHEST_GAP_COST, AnyOptions
from cyblast.api.scoring.calibration import Calibration, ScoringScheme, scheme_of
from cyblast.api.scoring.calibrator import calibrate_scheme, gap_costs
from cyblast.api.scoring.matrices import MATRIX_NAMES, background_frequencies, frequency_tables
from cyblast.api.scoring.substitutions import Matrix, base_matrix, find_frequencies, find_matrix
from cyblast.api.statistics import Parameters, ungapped_parameters
from cyblast.api.tasks import Scoring
from cyblast.core.letters.alphabet import LETTERS
from cyblast.core.stats.scoring import FORBIDDEN_SCORE, NucleotideScoring, ScoringSystem

MEANINGS = {"B": "ND", "Z": "QE", "J": "IL", "U": "C", "X": AMINO_ACIDS}  # of letters that a matrix may lack


def for_proteins(given: AnyOptions, task_matrix: str, gapped: bool) -> Scoring:
    """A calibration brings its matrix and gap costs with it."""
    calibration = _load(given)
    usual = scheme_of(calibration).matrix if calibration else task_matrix
    matrix = find_matrix(given.get("matrix", usual))
    if not matrix.is_protein:
        missing = ", ".join(letter for letter in AMINO_ACIDS if letter not in matrix.letters)
        raise OptionError(f"the matrix {matrix.name} has no scores for the amino acids {missing}")
    ungapped, gaps = ungapped_parameters(matrix), (1, 1)  # an ungapped search never uses them
    if gapped:
        calibration = _calibration(given, calibration, matrix)
        gaps = scheme_of(calibration)[1:3]
    scores = _complete_scores(matrix)
    system = ScoringSystem(
        matrix.name,
        scores,
        *gaps,
        _statistics(calibration.parameters if gapped and calibration else ungapped),
        _statistics(ungapped),
        background_frequencies(),
        *(frequency_tables(matrix.name) if matrix.is_built_in else _implied_tables(scores, ungapped.lambda_)),
    )
    estimated = _notice(calibration) if gapped and calibration else ""
    if matrix.is_built_in:
        return Scoring(system, matrix.name, estimated=estimated)
    return Scoring(system, "BLOSUM62", ungapped_parameters("BLOSUM62").lambda_ / ungapped.lambda_, estimated)


def for_nucleotides(given: AnyOptions, task_scores: tuple[int, int], task_gaps: tuple[int, int]) -> Scoring:
    calibration = _load(given)
    usual = scheme_of(calibration).base_scores if calibration else task_scores
    if usual is None:
        raise OptionError(f"blastn needs a calibration of a reward and a penalty, not {calibration}")
    scores = given.get("reward", usual[0]), given.get("penalty", usual[1])
    calibration = _calibration(given, calibration, base_matrix(*scores), task_gaps)
    statistics = _statistics(calibration.parameters)[:5]
    system = NucleotideScoring(*scores, *scheme_of(calibration)[1:3], statistics, 0.0)
    return Scoring(system, estimated=_notice(calibration))


def _load(given: AnyOptions) -> Calibration | None:
    source = given.get("calibration")
    if source is not None and given.get("calibrate"):
        raise OptionError("calibration cannot be combined with calibrate")
    return source if source is None or isinstance(source, Calibration) else Calibration.read(source)


def _calibration(
    given: AnyOptions, loaded: Calibration | None, matrix: Matrix, usual_gaps: tuple[int, int] | None = None
) -> Calibration:
    """The one that was given, if it fits the search, or else a new one."""
    if loaded is None and not given.get("calibrate"):
        raise OptionError(
            f"{matrix.name} is not a supported matrix; supported matrices are {', '.join(MATRIX_NAMES)}{CURE}"
        )
    gaps = gap_costs(given, matrix, scheme_of(loaded)[1:3] if loaded else usual_gaps)
    if max(gaps) > HIGHEST_GAP_COST or (matrix.is_protein and gaps[1] < 1):
        raise OptionError(f"gapopen must be at most {HIGHEST_GAP_COST}, and gapextend from 1 to that")
    scheme = ScoringScheme(matrix, *gaps, tuple(find_frequencies(None, matrix).items()))
    if loaded is None:
        return _calibrated(scheme, given.get("num_threads", 1))
    theirs, letters = scheme_of(loaded), AMINO_ACIDS if matrix.is_protein else matrix.letters
    if (
        theirs[1:3] != gaps
        or theirs.matrix.is_protein != matrix.is_protein
        or theirs.matrix.among(letters) != matrix.among(letters)
    ):
        raise OptionError(f"the calibration is of {theirs}, and does not fit the scores of {scheme}")
    return loaded


@lru_cache(maxsize=16)
def _calibrated(scheme: ScoringScheme, threads: int) -> Calibration:
    return calibrate_scheme(scheme, {"num_threads": threads})


def _notice(calibration: Calibration) -> str:
    estimate = calibration.estimate
    return (
        f"Statistical parameters were estimated by the island method: lambda {estimate.lambda_:.4g} "
        f"+/- {estimate.lambda_error:.1g}, K {estimate.K:.3g} +/- {estimate.K_error:.1g}"
    )


def _statistics(parameters: Parameters) -> list[float]:
    """The last two are for the finite-size correction, which such searches do not use."""
    return [parameters.lambda_, parameters.K, parameters.H, parameters.alpha, parameters.beta, 0.0, 0.0]


def _complete_scores(matrix: Matrix) -> list[list[int]]:
    """By code. A letter that the matrix lacks gets the average of what it may mean, and a stop the lowest score."""
    background = dict(zip(LETTERS, background_frequencies(), strict=True))
    lowest = min(map(min, matrix.scores))

    def weights(letter: str) -> dict[str, float]:
        if letter in matrix.letters:
            return {letter: 1.0}
        if letter == "O":
            return weights("X")
        return {meaning: background[meaning] for meaning in MEANINGS.get(letter, "")}

    def score(a: str, b: str) -> int:
        pairs = [(matrix.score(x, y), p * q) for x, p in weights(a).items() for y, q in weights(b).items()]
        if not pairs:
            return 1 if a == b else lowest
        mean = round(sum(score * weight for score, weight in pairs) / sum(weight for _, weight in pairs))
        is_unknown = "X" not in matrix.letters and bool({a, b} & {"X", "O"} - {*matrix.letters})
        return min(mean, -1) if is_unknown else mean  # or alignments would cross masks of any length for free

    return [[FORBIDDEN_SCORE if "-" in (a, b) else score(a, b) for b in LETTERS] for a in LETTERS]


def _implied_tables(
    scores: list[list[int]], lambda_: float
) -> tuple[list[list[float]] | None, list[list[float]] | None]:
    """The frequency ratios and joint probabilities whose logarithms the scores are, for composition adjustment.

    That has one background for both sequences, so it needs a symmetric matrix.
    """
    codes, background = [LETTERS.index(letter) for letter in AMINO_ACIDS], background_frequencies()
    if any(scores[a][b] != scores[b][a] for a in codes for b in codes):
        return None, None
    ratios = [
        [0.0 if score == FORBIDDEN_SCORE else exp(max(min(lambda_ * score, 20), -20)) for score in row]
        for row in scores
    ]
    joint = [[background[a] * background[b] * ratios[a][b] for b in codes] for a in codes]
    return ratios, [*joint, list(map(sum, joint))]
