"""From a user's options, a task and a release to the complete settings of a search."""

import os
from collections.abc import Mapping
from typing import NamedTuple, TypeVar

from cyblast.api.errors import OptionError, Warn
from cyblast.api.matrices import matrix_defaults, scoring_system
from cyblast.api.options import Options, checked
from cyblast.api.tasks import Task, tasks_of
from cyblast.core.backend import Backend
from cyblast.core.options import RELEASES, Release, SearchOptions, SegOptions
from cyblast.core.scoring import ScoringSystem

T = TypeVar("T")
DEFAULTS = SearchOptions()

# Beyond these values an option has nothing more to give, and the engine's 32-bit arithmetic could overflow.
HIGHEST_EVALUE = 1e300
HIGHEST_THRESHOLD = 300.0  # no word reaches it, so only identical words are hits
WIDEST_WINDOW = 10**6
DEEPEST_XDROP = 1e5
LONGEST_HITLIST = 10**9


class Settings(NamedTuple):
    """All that decides a search but its sequences. Locations are 0-based and half-open."""

    options: SearchOptions
    scoring: ScoringSystem
    backend: Backend
    batch_letters: int
    query_location: tuple[int, int] | None
    subject_location: tuple[int, int] | None
    lcase_masking: bool
    parse_deflines: bool
    threads: int
    query_warnings: tuple[str, ...]  # repeated for every query, as BLAST+ does


def resolve(program: str, keywords: Mapping[str, object], warn: Warn) -> Settings:
    """Check the options and fill in every default. Raises OptionError."""
    given = checked(keywords)
    release = find_release(given.get("release"))
    tasks = tasks_of(program, release)
    task = _choose("task", given.get("task", next(iter(tasks))), tasks)
    scoring = _scoring(given, task, release)
    options = _search_options(given, task, release)
    _check_combinations(given, options, scoring)
    if "num_descriptions" in given:
        warn("num_descriptions is ignored outside pairwise reports; use max_target_seqs to limit the hits")
    query_warnings: tuple[str, ...] = ()
    if options.composition_mode and not scoring.has_frequencies:
        options = options._replace(composition_mode=0)
        query_warnings = (
            f"Composition-based statistics cannot be used with the {scoring.name} matrix, "
            "resetting the composition-based statistics option to 0",
        )
    return Settings(
        options=options,
        scoring=scoring,
        backend=_backend(),
        batch_letters=task.batch_letters,
        query_location=_half_open(given.get("query_loc")),
        subject_location=_half_open(given.get("subject_loc")),
        lcase_masking=given.get("lcase_masking", False),
        parse_deflines=given.get("parse_deflines", False),
        threads=given.get("num_threads", 1),
        query_warnings=query_warnings,
    )


def find_release(name: str | None = None) -> Release:
    """The release of BLAST+ to behave as: the named one, else that of CYBLAST_RELEASE, else the latest."""
    if name is not None:
        return _choose("release", name, RELEASES)
    name = os.environ.get("CYBLAST_RELEASE")
    return _choose("CYBLAST_RELEASE", name, RELEASES) if name else DEFAULTS.release


def _choose(option: str, name: str, choices: Mapping[str, T]) -> T:
    if name not in choices:
        raise OptionError(f"{option} must be one of {', '.join(choices)}, not {name!r}")
    return choices[name]


def _backend() -> Backend:
    try:
        return Backend(os.environ.get("CYBLAST_SIMD"))
    except ValueError as error:
        raise OptionError(f"CYBLAST_SIMD: {error}") from None


def _scoring(given: Options, task: Task, release: Release) -> ScoringSystem:
    matrix = given.get("matrix", task.matrix)
    if given.get("ungapped"):
        return scoring_system(matrix)
    defaults = matrix_defaults(matrix)
    gap_open = release.pam250_gap_open if matrix.upper() == "PAM250" else defaults.gap_open
    return scoring_system(matrix, (given.get("gapopen", gap_open), given.get("gapextend", defaults.gap_extend)))


def _search_options(given: Options, task: Task, release: Release) -> SearchOptions:
    matrix = given.get("matrix", task.matrix)
    gapped = not given.get("ungapped")
    hitlist_size = given.get("max_target_seqs", given.get("num_alignments", DEFAULTS.hitlist_size))
    return SearchOptions(
        release=release,
        word_size=given.get("word_size", task.word_size),
        threshold=_threshold(given, task, release),
        window_size=min(given.get("window_size", matrix_defaults(matrix).window_size), WIDEST_WINDOW),
        xdrop_ungap=_xdrop(given.get("xdrop_ungap", DEFAULTS.xdrop_ungap)),
        xdrop_gap=_xdrop(given.get("xdrop_gap", DEFAULTS.xdrop_gap)),
        xdrop_gap_final=_xdrop(given.get("xdrop_gap_final", DEFAULTS.xdrop_gap_final)),
        gapped=gapped,
        chaining=task.chaining and gapped and matrix == "BLOSUM62",  # BLAST+ does not chain for "blosum62"
        evalue=min(given.get("evalue", task.evalue), HIGHEST_EVALUE),
        dbsize=given.get("dbsize") or None,
        searchsp=given.get("searchsp"),
        composition_mode=given.get("comp_based_stats", task.comp_based_stats),
        use_sw_tback=given.get("use_sw_tback", False),
        seg=_seg(given.get("seg", task.seg)),
        soft_masking=given.get("soft_masking", False),
        hitlist_size=min(hitlist_size, LONGEST_HITLIST),
        max_hsps=given.get("max_hsps"),
        qcov_hsp_perc=given.get("qcov_hsp_perc", DEFAULTS.qcov_hsp_perc),
        subject_besthit=given.get("subject_besthit", False),
    )


def _threshold(given: Options, task: Task, release: Release) -> float:
    threshold = (
        given.get("threshold")
        or dict(release.long_word_thresholds).get(given.get("word_size", 0))
        or task.threshold
        or matrix_defaults(given.get("matrix", task.matrix)).threshold
    )
    # With the full alphabet BLAST+ drops the fraction, and takes 0 to mean identical words only.
    if threshold < 1 and given.get("word_size", task.word_size) < release.first_compressed_word_size:
        return HIGHEST_THRESHOLD
    return min(float(threshold), HIGHEST_THRESHOLD)


def _xdrop(bits: float) -> float:
    return min(max(bits, 0.0), DEEPEST_XDROP)


def _seg(value: bool | tuple[int, float, float]) -> SegOptions | None:
    """A parameter that is not positive takes its default, and `high` is never below `low`."""
    default = SegOptions()
    if isinstance(value, bool):
        return default if value else None
    window, low, high = (number if number > 0 else usual for number, usual in zip(value, default, strict=True))
    return SegOptions(int(window), low, max(low, high))


def _half_open(location: tuple[int, int] | None) -> tuple[int, int] | None:
    return None if location is None else (location[0] - 1, location[1])


def _check_combinations(given: Options, options: SearchOptions, scoring: ScoringSystem) -> None:
    release = options.release
    if "max_target_seqs" in given and given.keys() & {"num_alignments", "num_descriptions"}:
        raise OptionError("max_target_seqs cannot be combined with num_alignments or num_descriptions")
    if not options.gapped and options.composition_mode:
        raise OptionError("an ungapped search cannot adjust for composition; set comp_based_stats to 0")
    if not options.gapped and options.use_sw_tback:
        raise OptionError("use_sw_tback makes gapped alignments, so it cannot be combined with ungapped")
    if not scoring.has_frequencies and options.word_size >= release.first_compressed_word_size:
        raise OptionError(
            f"the {scoring.name} matrix needs a word_size below {release.first_compressed_word_size}, "
            f"not {options.word_size}"
        )
    if given.get("mt_mode", 0) > release.highest_mt_mode:
        raise OptionError(f"mt_mode must be from 0 to {release.highest_mt_mode}, not {given['mt_mode']}")
