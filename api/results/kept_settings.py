"""Settings in a pickle. They hold compiled tables and may rest on files, so only what reports need is kept."""

from functools import lru_cache
from typing import Any

from cyblast.api.inputs.molecules import NUCLEOTIDE, PROTEIN
from cyblast.api.settings import Settings
from cyblast.core.stats.scoring import NucleotideScoring, ScoringSystem

_MOLECULES = {molecule.name: molecule for molecule in (PROTEIN, NUCLEOTIDE)}
_NO_STATISTICS = (0.0,) * 7


def pack_settings(settings: Settings) -> dict[str, Any]:
    return settings._asdict() | {
        "scoring": pack_scoring(settings.scoring),
        "query_molecule": settings.query_molecule.name,
        "subject_molecule": settings.subject_molecule.name,
        "batch_rule": None,
        "backend": None,
    }


def unpack_settings(fields: dict[str, Any]) -> Settings:
    """They describe a search, but cannot run one."""
    return Settings(**fields)._replace(
        scoring=_unpack_scoring(*fields["scoring"]),
        query_molecule=_MOLECULES[fields["query_molecule"]],
        subject_molecule=_MOLECULES[fields["subject_molecule"]],
    )


@lru_cache(8)  # the same tuple is written only once in a pickle of many results
def pack_scoring(scoring: ScoringSystem) -> tuple[Any, ...]:
    if isinstance(scoring, NucleotideScoring):
        return None, (scoring.reward, scoring.penalty), scoring.gap_open, scoring.gap_extend
    return scoring.name, tuple(map(tuple, scoring.scores)), scoring.gap_open, scoring.gap_extend


@lru_cache(8)
def _unpack_scoring(name: str | None, scores: Any, gap_open: int, gap_extend: int) -> ScoringSystem:
    if name is None:
        reward, penalty = scores
        return NucleotideScoring(reward, penalty, gap_open, gap_extend, None, None)
    return ScoringSystem(name, scores, gap_open, gap_extend, _NO_STATISTICS, _NO_STATISTICS, [0.0] * len(scores))
