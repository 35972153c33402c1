"""The tasks of blastp, and the options that only it has."""

from typing import NamedTuple

from cyblast.api.batches import FixedBatches
from cyblast.api.errors import OptionError
from cyblast.api.matrices import matrix_defaults, scoring_system
from cyblast.api.molecules import PROTEIN
from cyblast.api.options import BlastpOptions, choose
from cyblast.api.tasks import MOST_LETTERS, Plan
from cyblast.core.options import Release, SearchOptions, SegOptions
from cyblast.core.scoring import ScoringSystem

BATCH_LETTERS = 10_000
HIGHEST_THRESHOLD = 300.0  # no word reaches it, so only identical words are hits


class Task(NamedTuple):
    matrix: str = "BLOSUM62"  # brings the gap costs, the two-hit window and the threshold with it
    word_size: int = 3
    threshold: float | None = None  # if set, it holds for every matrix
    evalue: float = 10.0
    chaining: bool = False


def tasks(release: Release) -> dict[str, Task]:
    fast_word_size, fast_threshold = release.fast_task_words
    return {
        "blastp": Task(),
        "blastp-fast": Task(word_size=fast_word_size, threshold=fast_threshold, chaining=release.chains_fast_task),
        "blastp-short": Task(matrix="PAM30", word_size=2, evalue=release.short_task_evalue),
    }


def plan(given: BlastpOptions, release: Release) -> Plan:
    task = choose("task", given.get("task", "blastp"), tasks(release))
    task = task._replace(matrix=given.get("matrix", task.matrix), word_size=given.get("word_size", task.word_size))
    scoring = _scoring(given, task.matrix, release)
    options = _search_options(given, task, release)
    _check_combinations(options, scoring)
    query_warnings: tuple[str, ...] = ()
    if options.composition_mode and not scoring.has_frequencies:
        options = options._replace(composition_mode=0)
        query_warnings = (
            f"Composition-based statistics cannot be used with the {scoring.name} matrix, "
            "resetting the composition-based statistics option to 0",
        )
    return Plan(options, scoring, PROTEIN, lambda _: FixedBatches(BATCH_LETTERS), MOST_LETTERS, query_warnings)


def _scoring(given: BlastpOptions, matrix: str, release: Release) -> ScoringSystem:
    if given.get("ungapped"):
        return scoring_system(matrix)
    defaults = matrix_defaults(matrix)
    gap_open = release.pam250_gap_open if matrix.upper() == "PAM250" else defaults.gap_open
    return scoring_system(matrix, (given.get("gapopen", gap_open), given.get("gapextend", defaults.gap_extend)))


def _search_options(given: BlastpOptions, task: Task, release: Release) -> SearchOptions:
    gapped = not given.get("ungapped")
    return SearchOptions(
        release=release,
        word_size=task.word_size,
        threshold=_threshold(given, task, release),
        window_size=matrix_defaults(task.matrix).window_size,
        gapped=gapped,
        chaining=task.chaining and gapped and task.matrix == "BLOSUM62",  # BLAST+ does not chain for "blosum62"
        evalue=task.evalue,
        composition_mode=given.get("comp_based_stats", SearchOptions().composition_mode),
        use_sw_tback=given.get("use_sw_tback", False),
        seg=_seg(given.get("seg", False)),
    )


def _threshold(given: BlastpOptions, task: Task, release: Release) -> float:
    threshold = (
        given.get("threshold")
        or dict(release.long_word_thresholds).get(given.get("word_size", 0))
        or task.threshold
        or matrix_defaults(task.matrix).threshold
    )
    # With the full alphabet BLAST+ drops the fraction, and takes 0 to mean identical words only.
    if threshold < 1 and task.word_size < release.first_compressed_word_size:
        return HIGHEST_THRESHOLD
    return min(float(threshold), HIGHEST_THRESHOLD)


def _seg(value: bool | tuple[int, float, float]) -> SegOptions | None:
    """A parameter that is not positive takes its default, and `high` is never below `low`."""
    default = SegOptions()
    if isinstance(value, bool):
        return default if value else None
    window, low, high = (number if number > 0 else usual for number, usual in zip(value, default, strict=True))
    return SegOptions(int(window), low, max(low, high))


def _check_combinations(options: SearchOptions, scoring: ScoringSystem) -> None:
    if not options.gapped and options.composition_mode:
        raise OptionError("an ungapped search cannot adjust for composition; set comp_based_stats to 0")
    if not options.gapped and options.use_sw_tback:
        raise OptionError("use_sw_tback makes gapped alignments, so it cannot be combined with ungapped")
    if not scoring.has_frequencies and options.word_size >= (limit := options.release.first_compressed_word_size):
        raise OptionError(f"the {scoring.name} matrix needs a word_size below {limit}, not {options.word_size}")
