"""What each program makes of its own options. A task is a named set of defaults, which explicit options override."""

from cyblast.api.batches import BatchRule
from cyblast.api.inputs.molecules import Molecule
from cyblast.api.options import AnyOptions
from cyblast.core.options import Linking, SearchOptions
from cyblast.core.stats.scoring import ScoringSystem
from cyblast.core.tuples import NamedTuple

MOST_LETTERS = 10**9  # in all strands of a query; with the rest of its batch, they must fit the engine's 30 bits
STRANDS = {"both": (1, -1), "plus": (1,), "minus": (-1,)}
EVEN_GAP_LINKING = Linking(longest_intron=0, decay=0.5)


class Scoring(NamedTuple):
    system: ScoringSystem
    defaults_from: str = "BLOSUM62"  # the built-in matrix whose threshold and window a protein search takes
    scale: float = 1.0  # of the scores, against that one's
    estimated: str = ""


def is_calibrated(given: AnyOptions) -> bool:
    return "calibration" in given or given.get("calibrate", False)


class Plan(NamedTuple):
    """A task with the options that only its program has. Those that all programs share are still at their defaults."""

    task: str
    options: SearchOptions
    scoring: ScoringSystem
    query_molecule: Molecule
    subject_molecule: Molecule
    batch_rule: BatchRule
    longest_query: int
    query_warnings: tuple[str, ...] = ()  # repeated for every query, as BLAST+ does
    estimated: str = ""  # what reports say if the statistics come from a calibration
