"""The searches with PSSMs as functions."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, TypeAlias, cast

from cyblast.api.inputs.lone_strings import as_database, as_sequences
from cyblast.api.inputs.sequences import SequenceSource
from cyblast.api.programs import search_info
from cyblast.api.progress import ProgressOption
from cyblast.api.psi.many import USUAL_ITERATIONS, final_pssms
from cyblast.api.psi.pssm import PSSM
from cyblast.api.psi.rounds import PsiRounds
from cyblast.api.psi.search import PssmSearch
from cyblast.api.reports.report import SearchInfo
from cyblast.api.settings import resolve
from cyblast.api.subjects import DatabaseSource
from cyblast.api.user_warnings import warn_user

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from cyblast.api.option_types import PsiblastOptions

PssmSource: TypeAlias = PSSM | Sequence[PSSM]


def psiblast(
    queries: SequenceSource | PssmSource,
    database: SequenceSource | DatabaseSource | None = None,
    *,
    subjects: SequenceSource | None = None,
    progress: ProgressOption = None,
    **options: Unpack[PsiblastOptions],
) -> PsiRounds:
    """Search proteins in rounds, each with the PSSM of the last one's hits, and yield every round of every query.

    `queries` may also be a PSSM or a list of them. `num_iterations` is 1 by default, and 0 goes on until no new
    subject is found. The other arguments are as for `blastp`.

    >>> rounds = psiblast("examples/queries.fa", "examples/proteins.fa", num_iterations=2)
    >>> [next(rounds).hits[0].id for _ in range(2)]
    ['sp|B7J1E4|EFP_BORBZ', 'sp|Q9X284|EFP_THEMA']
    """
    return PsiRounds(*open_search("psiblast", queries, database, subjects, progress, options))


def pssms(
    queries: SequenceSource,
    database: SequenceSource | DatabaseSource | None = None,
    *,
    subjects: SequenceSource | None = None,
    progress: ProgressOption = None,
    save_pssm_after_last_round: bool = False,
    **options: Unpack[PsiblastOptions],
) -> Iterator[PSSM]:
    """Yield a PSSM for each protein, in order: the one that psiblast would write with the same options.

    That is the PSSM with which the last round searches, so this round is not run. `num_iterations` is 3 by default.
    A protein without hits gets a PSSM made from the matrix alone.

    >>> [pssm.scores.shape for pssm in pssms("examples/queries.fa", "examples/proteins.fa")][:2]
    [(192, 20), (357, 20)]
    """
    if options.get("num_iterations") is None:
        options["num_iterations"] = USUAL_ITERATIONS
    search, _ = open_search("psiblast", queries, database, subjects, progress, options)
    return (PSSM(record) for _, record in final_pssms(search, search.starts(), save_pssm_after_last_round))


def open_search(
    program: str,
    queries: SequenceSource | PssmSource,
    database: SequenceSource | DatabaseSource | None,
    subjects: SequenceSource | None,
    progress: ProgressOption,
    options: Mapping[str, object],
) -> tuple[PssmSearch, SearchInfo]:
    settings = resolve(program, options, warn_user)
    database, subjects = as_database(database), as_sequences(subjects)
    items = queries if isinstance(queries, list | tuple) else [queries]
    records = [item._record for item in items if isinstance(item, PSSM)]
    if records and len(records) < len(items):
        raise TypeError("the queries must be all PSSMs or all sequences")
    sequences = as_sequences(cast(SequenceSource, queries))
    search = PssmSearch(settings, sequences, database, subjects, warn_user, progress, records)
    search.warns_of_mode = "comp_based_stats" in settings.given  # the default needs no warning
    return search, search_info(settings, search.subjects, database, subjects, sequences)
