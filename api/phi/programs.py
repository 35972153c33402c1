"""PHI-BLAST as a function."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from cyblast.api.errors import OptionError
from cyblast.api.inputs.sequences import SequenceSource
from cyblast.api.phi.patterns import Pattern
from cyblast.api.progress import ProgressOption
from cyblast.api.psi.programs import open_search
from cyblast.api.results.finding import findings_of
from cyblast.api.results.hits import QueryResult
from cyblast.api.subjects import DatabaseSource

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from cyblast.api.option_types import PhiblastOptions


@dataclass(frozen=True, kw_only=True)
class Occurrence:
    """One place of a pattern in a query, with the hits that are anchored there. Positions count from 1.

    >>> occurrence = next(phiblast("MAGLDEKKGAWYV", "G-[LIV]-D", subjects="TTMAGIDEKKGAWYV"))
    >>> occurrence.start, occurrence.end, len(occurrence.result)
    (3, 5, 1)
    """

    start: int
    end: int
    result: QueryResult


def phiblast(
    queries: SequenceSource,
    pattern: str | Pattern,
    database: SequenceSource | DatabaseSource | None = None,
    *,
    subjects: SequenceSource | None = None,
    progress: ProgressOption = None,
    **options: Unpack[PhiblastOptions],
) -> Iterator[Occurrence]:
    """Find the alignments that hold a pattern in both proteins, and yield each occurrence of it in each query.

    A query without the pattern raises SearchError. The other arguments are as for `psiblast`, whose `phi_pattern`
    goes on from the first occurrence into further rounds.

    >>> (occurrence,) = phiblast("MAGLDEKKGAWYV", "G-[LIV]-D-E-x(1,3)-G", subjects="TTMAGIDEKGAWYV")
    >>> occurrence.result[0].hsps[0].aligned_subject
    'MAGIDE-KGAWYV'
    """
    for name in ("num_iterations", "inclusion_ethresh", "pseudocount", "phi_pattern"):
        if options.get(name) is not None:
            raise OptionError(f"{name} is an option of psiblast, not of phiblast")
    search, info = open_search("psiblast", queries, database, subjects, progress, {**options, "phi_pattern": pattern})
    return (
        Occurrence(start=finding.query_offset + start + 1, end=finding.query_offset + stop, result=QueryResult(finding))
        for batch in search.batches()
        for (start, stop), finding in zip(batch.patterns.occurrences, findings_of(batch, info), strict=True)
    )
