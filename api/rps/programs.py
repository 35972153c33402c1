"""rpsblast, rpstblastn and makeprofiledb as functions."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Literal

from cyblast.api.inputs.lone_strings import as_sequences
from cyblast.api.inputs.sequences import SequenceSource
from cyblast.api.inputs.textfile import Path
from cyblast.api.programs import search_info
from cyblast.api.progress import ProgressOption
from cyblast.api.psi.asn1 import read_record
from cyblast.api.psi.pssm import PSSM
from cyblast.api.results.stream import Results
from cyblast.api.rps.build import Recipe, Source, build
from cyblast.api.rps.search import ProfileSearch
from cyblast.api.settings import resolve
from cyblast.api.subjects.database import Database
from cyblast.api.user_warnings import warn_user

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from cyblast.api.option_types import RpsblastOptions, RpstblastnOptions


def rpsblast(
    queries: SequenceSource,
    database: Path | Database,
    *,
    progress: ProgressOption = None,
    **options: Unpack[RpsblastOptions],
) -> Results:
    """Search proteins against a database of profiles, and yield one result per query, in order.

    The arguments are as for `blastp`. The letters of a hit are those of the protein that its profile was made for.

    >>> from cyblast.api import pssms
    >>> families = make_profile_database(pssms("examples/queries.fa", "examples/proteins.fa"), "families")
    >>> next(rpsblast("MIDVNDLRPGITFELDGEIYVVLEAQHVKPGKGAAFVRTKLKNLRTG", families)).hits[0].id
    'sp|B5RR32|EFP_BORRA'
    """
    return _start("rpsblast", queries, database, progress, options)


def rpstblastn(
    queries: SequenceSource,
    database: Path | Database,
    *,
    progress: ProgressOption = None,
    **options: Unpack[RpstblastnOptions],
) -> Results:
    """Search the six translations of nucleotides against a database of profiles. The arguments are as for `rpsblast`.

    >>> profile = PSSM.from_alignment(["MKTAYIAKQRQISFVKSHFS", "MKSAFIARQRQVSFVKNHFT"])
    >>> gene = "ATGAAAACCGCGTATATTGCGAAACAGCGTCAGATTAGCTTTGTGAAAAGCCATTTTAGC"
    >>> (result,) = rpstblastn("CC" + gene, make_profile_database([profile], "motif"), evalue=1e-3)
    >>> result.hits[0].hsps[0].query_frame
    3
    """
    return _start("rpstblastn", queries, database, progress, options)


def make_profile_database(
    pssms: Iterable[PSSM | Path],
    name: Path,
    *,
    title: str | None = None,
    index: bool | None = None,
    threshold: float = 9.82,
    force: bool = False,
    scale: float = 100.0,
    matrix: str = "BLOSUM62",
    gapopen: int | None = None,
    gapextend: int | None = None,
    taxid: int | None = None,
    max_smp_vol: int = 2500,
    blastdb_version: Literal[4, 5] = 5,
) -> Database:
    """Write a database for `rpsblast` from PSSMs or their files, and open it.

    Any other protein database of its name is replaced, unless this fails. The options are named after the flags of
    makeprofiledb. By default ids are indexed only if the first PSSM has one of its own; otherwise each profile is
    named by the first word of its title.

    >>> len(make_profile_database([PSSM.from_alignment(["MKWVTFISLL", "MKWLTF-SLL"])], "signal"))
    1
    """
    items = [pssms] if isinstance(pssms, PSSM | str | os.PathLike) else pssms
    sources = [_source(item, number) for number, item in enumerate(items, 1)]
    if index is None:
        index = bool(sources) and sources[0].read().defline.is_parsed
    recipe = Recipe(
        out=os.fspath(name),
        title=os.path.basename(name) if title is None else title,
        has_index=index,
        threshold=threshold,
        force=force,
        scale=scale,
        matrix=matrix,
        gapopen=gapopen,
        gapextend=gapextend,
        max_smp_vol=max_smp_vol,
        blastdb_version=blastdb_version,
        taxid=taxid,
    )
    build(recipe, sources, warn_user)
    return Database(name, dbtype="prot")


def _source(item: PSSM | Path, number: int) -> Source:
    if isinstance(item, PSSM):
        return Source(f"PSSM {number}", lambda: item._record)
    return Source(os.fspath(item), partial(read_record, item))


def _start(
    program: str,
    queries: SequenceSource,
    database: Path | Database,
    progress: ProgressOption,
    options: Mapping[str, object],
) -> Results:
    settings, queries = resolve(program, options, warn_user), as_sequences(queries)
    search = ProfileSearch(settings, queries, database, warn_user, progress)
    return Results(search, search_info(search.settings, search.subjects, database, None, queries))
