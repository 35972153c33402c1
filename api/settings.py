"""From a user's options, a task and a release to the complete settings of a search."""

import os
from collections.abc import Mapping
from typing import Any

from cyblast.api.batches import BatchRule
from cyblast.api.environment import find_backend, find_release
from cyblast.api.errors import OptionError, Warn
from cyblast.api.inputs.molecules import Molecule
from cyblast.api.option_checks import checked
from cyblast.api.options import LIST_OPTIONS, AnyOptions, Restriction
from cyblast.api.tasks import Plan
from cyblast.core.backend import Backend
from cyblast.core.options import BestHit, Release, SearchOptions
from cyblast.core.stats.scoring import ScoringSystem
from cyblast.core.tuples import NamedTuple

# Beyond these values an option has nothing more to give, and the engine's 32-bit arithmetic could overflow.
HIGHEST_EVALUE = 1e300
WIDEST_WINDOW = 10**6
DEEPEST_XDROP = 1e5
LONGEST_HITLIST = 10**9


class Settings(NamedTuple):
    """All that decides a search but its sequences. Locations are 0-based and half-open."""

    task: str
    options: SearchOptions
    scoring: ScoringSystem
    query_molecule: Molecule
    subject_molecule: Molecule
    batch_rule: BatchRule
    longest_query: int
    query_warnings: tuple[str, ...]
    estimated: str
    program: str
    given: AnyOptions  # what the user asked for
    backend: Backend
    query_location: tuple[int, int] | None
    subject_location: tuple[int, int] | None
    lcase_masking: bool
    database_mask: str | None  # the number or name of the stored masks to use
    repeat_library: str | os.PathLike[str] | None
    parse_deflines: bool
    threads: int
    restriction: Restriction | None


def resolve(program: str, keywords: Mapping[str, object], warn: Warn) -> Settings:
    """Check the options and fill in every default. Raises OptionError."""
    given = checked(program, keywords)
    release = find_release(given.get("release"))
    _check_combinations(given, release)
    if given.get("smith_waterman"):
        from cyblast.api.tasks.exhaustive import exhaustive, with_exhaustive_defaults

        plan = exhaustive(_plan(program, with_exhaustive_defaults(program, given), release))
    else:
        plan = _plan(program, given, release)
    if "num_descriptions" in given:
        warn("num_descriptions is ignored outside pairwise reports; use max_target_seqs to limit the hits")
    mask = given.get("db_soft_mask", given.get("db_hard_mask"))
    return Settings(
        *plan._replace(options=_with_shared_options(plan.options, given)),
        program=program,
        given=given,
        backend=find_backend(),
        query_location=_half_open(given.get("query_loc")),
        subject_location=_half_open(given.get("subject_loc")),
        lcase_masking=given.get("lcase_masking", False),
        database_mask=None if mask is None else str(mask),
        repeat_library=given.get("filtering_db"),
        parse_deflines=given.get("parse_deflines", False),
        threads=given.get("num_threads", 1),
        restriction=_restriction(given, release),
    )


def _plan(program: str, given: AnyOptions, release: Release) -> Plan:
    """Only the module that is needed is imported, for a quick start."""
    if program == "blastn":
        from cyblast.api.tasks import blastn

        return blastn.plan(given, release)
    if program in ("rpsblast", "rpstblastn"):
        from cyblast.api.tasks import rps

        return rps.plan(program, given, release)
    if program in ("psiblast", "psitblastn"):
        from cyblast.api.tasks import psiblast

        return psiblast.plan(program, given, release)
    from cyblast.api.tasks import proteins

    return proteins.plan(program, given, release)


def _with_shared_options(task: SearchOptions, given: AnyOptions) -> SearchOptions:
    hitlist_size = given.get("max_target_seqs", given.get("num_alignments", task.hitlist_size))
    return task._replace(
        window_size=min(given.get("window_size", task.window_size), WIDEST_WINDOW),
        xdrop_ungap=_xdrop(given.get("xdrop_ungap", task.xdrop_ungap)),
        xdrop_gap=_xdrop(given.get("xdrop_gap", task.xdrop_gap)),
        xdrop_gap_final=_xdrop(given.get("xdrop_gap_final", task.xdrop_gap_final)),
        evalue=min(given.get("evalue", task.evalue), HIGHEST_EVALUE),
        dbsize=given.get("dbsize") or None,
        searchsp=given.get("searchsp", task.searchsp),
        soft_masking=given.get("soft_masking", task.soft_masking),
        hitlist_size=min(hitlist_size, LONGEST_HITLIST),
        max_hsps=given.get("max_hsps"),
        qcov_hsp_perc=given.get("qcov_hsp_perc", task.qcov_hsp_perc),
        subject_besthit=given.get("subject_besthit", False),
        culling_limit=given.get("culling_limit", 0),
        best_hit=_best_hit(given),
        subject_masks="soft" if "db_soft_mask" in given else "hard" if "db_hard_mask" in given else "lower_case",
    )


def _best_hit(given: AnyOptions) -> BestHit | None:
    if "best_hit_overhang" not in given and "best_hit_score_edge" not in given:
        return None
    usual = BestHit()
    return BestHit(given.get("best_hit_overhang", usual.overhang), given.get("best_hit_score_edge", usual.score_edge))


def _restriction(given: Mapping[str, Any], release: Release) -> Restriction | None:
    names = [name for name in LIST_OPTIONS if name in given]
    if not names:
        return None
    name, *others = names
    if others:
        raise OptionError(f"{name} cannot be combined with {others[0]}")
    expands = release.expands_taxids and not given.get("no_taxid_expansion")
    return Restriction(LIST_OPTIONS[name], name.startswith("negative_"), given[name], expands)


def _xdrop(bits: float) -> float:
    return min(max(bits, 0.0), DEEPEST_XDROP)


def _half_open(location: tuple[int, int] | None) -> tuple[int, int] | None:
    return None if location is None else (location[0] - 1, location[1])


def _check_combinations(given: AnyOptions, release: Release) -> None:
    if "max_target_seqs" in given and given.keys() & {"num_alignments", "num_descriptions"}:
        raise OptionError("max_target_seqs cannot be combined with num_alignments or num_descriptions")
    if given.get("culling_limit") and _best_hit(given):
        raise OptionError("culling_limit cannot be combined with best_hit_overhang or best_hit_score_edge")
    if "db_soft_mask" in given and "db_hard_mask" in given:
        raise OptionError("db_soft_mask cannot be combined with db_hard_mask")
    if given.get("mt_mode", 0) > release.highest_mt_mode:
        raise OptionError(f"mt_mode must be from 0 to {release.highest_mt_mode}, not {given['mt_mode']}")
