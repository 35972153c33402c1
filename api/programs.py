"""The search programs as functions."""

from __future__ import annotations

import os
import sys
from collections.abc import Mapping
from functools import lru_cache
from typing import TYPE_CHECKING, cast

from cyblast.api.errors import OptionError
from cyblast.api.inputs.lone_strings import as_database, as_sequences
from cyblast.api.inputs.sequences import SequenceSource
from cyblast.api.progress import ProgressOption
from cyblast.api.reports.report import SearchInfo
from cyblast.api.results.stream import Results
from cyblast.api.scoring.matrices import is_built_in
from cyblast.api.search import Search
from cyblast.api.settings import Settings, resolve
from cyblast.api.subjects import DatabaseSource, Subjects
from cyblast.api.user_warnings import warn_user

if TYPE_CHECKING:
    from distributed import Client
    from typing_extensions import Unpack

    from cyblast.api.option_types import BlastnOptions, BlastpOptions, BlastxOptions, TblastnOptions, TblastxOptions
    from cyblast.api.options import SplitBy
    from cyblast.api.psi.programs import PssmSource


def blastp(
    queries: SequenceSource,
    database: SequenceSource | DatabaseSource | None = None,
    *,
    subjects: SequenceSource | None = None,
    progress: ProgressOption = None,
    count_words: bool = False,
    client: Client | str | None = None,
    split_by: SplitBy | None = None,
    **options: Unpack[BlastpOptions],
) -> Results:
    """Search proteins against proteins, and yield one result per query, in order.

    `queries` are a path, an open file, a SeqRecord, a Seq, a string of letters, or an iterable of the last three.
    `database` is the name of a BLAST database, a Database, a SeqSrc, or anything that `queries` may be. `subjects`
    takes its place to search as BLAST+'s -subject does. Options are named as BLAST+'s flags. Bad options and missing
    files raise here; the search itself is lazy.

    `progress` is a function that is told the Progress, or True or False for a bar or none; by default there is a bar
    if standard error is a terminal. `count_words` makes the diagnostics count word hits, at some cost in speed.

    `client` is a Dask Client, or the address of a scheduler, whose workers are to search a BLAST database.
    `split_by` gives each of them some "queries" or some "subjects"; by default the size of the database decides.

    >>> query = "MKTAYIAKQRQISFVKSHFSRQLEERLGLIEVQAPILSRVGDGTQDNLSGAEK"
    >>> (result,) = blastp(query, subjects=query[10:40], comp_based_stats=0)
    >>> result.hits[0].hsps[0]
    <HSP query 11-40, subject 1-30, 59.7 bits, E=3.35e-20>
    """
    return _start("blastp", queries, database, subjects, progress, count_words, client, split_by, options)


def blastn(
    queries: SequenceSource,
    database: SequenceSource | DatabaseSource | None = None,
    *,
    subjects: SequenceSource | None = None,
    progress: ProgressOption = None,
    count_words: bool = False,
    client: Client | str | None = None,
    split_by: SplitBy | None = None,
    **options: Unpack[BlastnOptions],
) -> Results:
    """Search nucleotides against nucleotides, by default with megablast. The arguments are as for `blastp`.

    >>> query = "AGAGTTTGATCCTGGCTCAGATTGAACGCTGGCGGCAGGCCTAACACATGCAAGTCGAAC"
    >>> (result,) = blastn([query], subjects=["TGTGTTAGGCCTGCCGCCAGCGTTCAATCTGAGCCAGG"])
    >>> result.hits[0].hsps[0]
    <HSP query 11-48, subject 38-1, 71.3 bits, E=6.27e-19>
    """
    return _start("blastn", queries, database, subjects, progress, count_words, client, split_by, options)


def blastx(
    queries: SequenceSource,
    database: SequenceSource | DatabaseSource | None = None,
    *,
    subjects: SequenceSource | None = None,
    progress: ProgressOption = None,
    count_words: bool = False,
    client: Client | str | None = None,
    split_by: SplitBy | None = None,
    **options: Unpack[BlastxOptions],
) -> Results:
    """Search the six translations of nucleotides against proteins. The arguments are as for `blastp`.

    >>> gene = "ATGAAAACCGCGTATATTGCGAAACAGCGTCAGATTAGCTTTGTGAAAAGCCATTTTAGC"
    >>> (result,) = blastx(["CC" + gene], subjects=["MKTAYIAKQRQISFVKSHFS"], evalue=1e-3)
    >>> result.hits[0].hsps[0].query_frame
    3
    """
    return _start("blastx", queries, database, subjects, progress, count_words, client, split_by, options)


def tblastn(
    queries: SequenceSource | PssmSource,
    database: SequenceSource | DatabaseSource | None = None,
    *,
    subjects: SequenceSource | None = None,
    progress: ProgressOption = None,
    count_words: bool = False,
    client: Client | str | None = None,
    split_by: SplitBy | None = None,
    **options: Unpack[TblastnOptions],
) -> Results:
    """Search proteins against the six translations of nucleotides. The arguments are as for `blastp`.

    `queries` may also be a PSSM, or a list of them.

    >>> reverse_gene = "GCTAAAATGGCTTTTCACAAAGCTAATCTGACGCTGTTTCGCAATATACGCGGTTTTCAT"
    >>> (result,) = tblastn(["MKTAYIAKQRQISFVKSHFS"], subjects=[reverse_gene], evalue=1e-3)
    >>> result.hits[0].hsps[0].subject_frame
    -1
    """
    if _holds_pssms(queries):
        if client is not None or split_by is not None:
            raise OptionError("a search with a PSSM cannot run on a cluster")
        if count_words:
            raise OptionError("count_words is not an option of a search with a PSSM")
        from cyblast.api.psi.programs import open_search

        return Results(*open_search("psitblastn", queries, database, subjects, progress, options))
    return _start(
        "tblastn", cast(SequenceSource, queries), database, subjects, progress, count_words, client, split_by, options
    )


def tblastx(
    queries: SequenceSource,
    database: SequenceSource | DatabaseSource | None = None,
    *,
    subjects: SequenceSource | None = None,
    progress: ProgressOption = None,
    count_words: bool = False,
    client: Client | str | None = None,
    split_by: SplitBy | None = None,
    **options: Unpack[TblastxOptions],
) -> Results:
    """Search translations against translations, without gaps. The arguments are as for `blastp`.

    >>> gene = "ATGAAAACCGCGTATATTGCGAAACAGCGTCAGATTAGCTTTGTGAAAAGCCATTTTAGC"
    >>> (result,) = tblastx([gene], subjects=[gene.replace("AAA", "AAG")], strand="plus")
    >>> result.hits[0].hsps[0].aligned_subject
    'MKTAYIAKQRQISFVKSHFS'
    """
    return _start("tblastx", queries, database, subjects, progress, count_words, client, split_by, options)


def _start(
    program: str,
    queries: SequenceSource,
    database: SequenceSource | DatabaseSource | None,
    subjects: SequenceSource | None,
    progress: ProgressOption,
    count_words: bool,
    client: Client | str | None,
    split_by: SplitBy | None,
    options: Mapping[str, object],
) -> Results:
    if _holds_pssms(queries):
        raise TypeError(f"a PSSM can be the query of psiblast and tblastn, but not of {program}")
    settings = _settings(program, options)
    if count_words:
        settings = settings._replace(options=settings.options._replace(counts_words=True))
    queries, database, subjects = as_sequences(queries), as_database(database), as_sequences(subjects)
    if client is not None:
        from cyblast.api.cluster.search import ClusterSearch

        search: Search = ClusterSearch(
            settings, queries, database, subjects, warn_user, progress, client=client, split_by=split_by
        )
    elif split_by is not None:
        raise OptionError("split_by applies only to a search on a cluster, and no client is given")
    else:
        search = Search(settings, queries, database, subjects, warn_user, progress)
    return Results(search, search_info(settings, search.subjects, database, subjects, queries))


def search_info(
    settings: Settings, opened: Subjects, database: object, subjects: object, queries: object = None
) -> SearchInfo:
    name = None if database is None else _name(database) or opened.parts[0].name
    return SearchInfo(settings.program, settings, opened, name, _name(subjects), _name(queries))


def _holds_pssms(queries: object) -> bool:
    """A PSSM can exist only if its module has been imported."""
    module = sys.modules.get("cyblast.api.psi.pssm")
    first = queries[0] if isinstance(queries, list | tuple) and queries else queries
    return module is not None and isinstance(first, module.PSSM)


def _settings(program: str, options: Mapping[str, object]) -> Settings:
    """Resolving options takes as long as searching a pair, so plain ones are resolved once."""
    if all(type(value) in (bool, int, float, str) for value in options.values()):
        settings = _remembered(program, os.environ.get("CYBLAST_RELEASE"), os.environ.get("CYBLAST_SIMD"), **options)
        if settings is not None:
            return settings
    return resolve(program, options, warn_user)


@lru_cache(32, typed=True)
def _remembered(program: str, /, *environment: str | None, **options: object) -> Settings | None:
    """None for settings that draw warnings, or that rest on a calibration or a matrix file, which may change."""
    warnings: list[str] = []
    settings = resolve(program, options, warnings.append)
    has_own_matrix = options.get("matrix") is not None and not is_built_in(options["matrix"])
    return None if warnings or settings.estimated or has_own_matrix else settings


def _name(source: object) -> str | None:
    return os.fspath(source) if isinstance(source, str | os.PathLike) else None
