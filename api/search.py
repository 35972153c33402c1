"""A search from end to end: read queries in batches, run the engine on each, and yield results in input order."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from cyblast.api.batch_result import BatchResult, SearchedDetails
from cyblast.api.errors import BlastWarning, OptionError, Warn
from cyblast.api.molecules import PROTEIN
from cyblast.api.queries import QueryBatch, read_batch
from cyblast.api.results import QueryResult
from cyblast.api.sequences import SequenceSource, read_entries, short_name
from cyblast.api.settings import Settings, resolve
from cyblast.api.subjects import Subjects, open_database, read_subjects
from cyblast.api.textfile import Path
from cyblast.api.threads import run_on_threads
from cyblast.core.alignments import Alignments
from cyblast.core.engine import Engine
from cyblast.core.sequence import SequenceBlk
from cyblast.core.work import Threads

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from cyblast.api.options import BlastnOptions, BlastpOptions, BlastxOptions, TblastnOptions, TblastxOptions

PYRROLYSINE = PROTEIN.alphabet.encode("O")[0]
POSITIONS_SHOWN = 20


def blastp(
    queries: SequenceSource,
    database: Path | None = None,
    *,
    subjects: SequenceSource | None = None,
    **options: Unpack[BlastpOptions],
) -> Iterator[QueryResult]:
    """Search proteins against proteins, and yield one result per query, in order.

    `queries` and `subjects` are a path, an open file, a SeqRecord, a Seq, or an iterable of SeqRecords, Seqs or
    strings of letters. `database` names a BLAST database or a FASTA file; give it or `subjects`, not both.
    Options are named as BLAST+'s flags. Bad options and missing files raise here; the search itself is lazy.

    >>> query = "MKTAYIAKQRQISFVKSHFSRQLEERLGLIEVQAPILSRVGDGTQDNLSGAEK"
    >>> (result,) = blastp([query], subjects=[query[10:40]], comp_based_stats=0)
    >>> result.hits[0].hsps[0]
    <HSP query 11-40, subject 1-30, 59.7 bits, E=3.35e-20>
    """
    return Search(resolve("blastp", options, _warn), queries, database, subjects, _warn).results()


def blastn(
    queries: SequenceSource,
    database: Path | None = None,
    *,
    subjects: SequenceSource | None = None,
    **options: Unpack[BlastnOptions],
) -> Iterator[QueryResult]:
    """Search nucleotides against nucleotides, by default with megablast. The arguments are as for `blastp`.

    >>> query = "AGAGTTTGATCCTGGCTCAGATTGAACGCTGGCGGCAGGCCTAACACATGCAAGTCGAAC"
    >>> (result,) = blastn([query], subjects=["TGTGTTAGGCCTGCCGCCAGCGTTCAATCTGAGCCAGG"])
    >>> result.hits[0].hsps[0]
    <HSP query 11-48, subject 38-1, 71.3 bits, E=6.27e-19>
    """
    return Search(resolve("blastn", options, _warn), queries, database, subjects, _warn).results()


def blastx(
    queries: SequenceSource,
    database: Path | None = None,
    *,
    subjects: SequenceSource | None = None,
    **options: Unpack[BlastxOptions],
) -> Iterator[QueryResult]:
    """Search the six translations of nucleotides against proteins. The arguments are as for `blastp`.

    >>> gene = "ATGAAAACCGCGTATATTGCGAAACAGCGTCAGATTAGCTTTGTGAAAAGCCATTTTAGC"
    >>> (result,) = blastx(["CC" + gene], subjects=["MKTAYIAKQRQISFVKSHFS"], evalue=1e-3)
    >>> result.hits[0].hsps[0].query_frame
    3
    """
    return Search(resolve("blastx", options, _warn), queries, database, subjects, _warn).results()


def tblastn(
    queries: SequenceSource,
    database: Path | None = None,
    *,
    subjects: SequenceSource | None = None,
    **options: Unpack[TblastnOptions],
) -> Iterator[QueryResult]:
    """Search proteins against the six translations of nucleotides. The arguments are as for `blastp`.

    >>> reverse_gene = "GCTAAAATGGCTTTTCACAAAGCTAATCTGACGCTGTTTCGCAATATACGCGGTTTTCAT"
    >>> (result,) = tblastn(["MKTAYIAKQRQISFVKSHFS"], subjects=[reverse_gene], evalue=1e-3)
    >>> result.hits[0].hsps[0].subject_frame
    -1
    """
    return Search(resolve("tblastn", options, _warn), queries, database, subjects, _warn).results()


def tblastx(
    queries: SequenceSource,
    database: Path | None = None,
    *,
    subjects: SequenceSource | None = None,
    **options: Unpack[TblastxOptions],
) -> Iterator[QueryResult]:
    """Search translations against translations, without gaps. The arguments are as for `blastp`.

    >>> gene = "ATGAAAACCGCGTATATTGCGAAACAGCGTCAGATTAGCTTTGTGAAAAGCCATTTTAGC"
    >>> (result,) = tblastx([gene], subjects=[gene.replace("AAA", "AAG")], strand="plus")
    >>> result.hits[0].hsps[0].aligned_subject
    'MKTAYIAKQRQISFVKSHFS'
    """
    return Search(resolve("tblastx", options, _warn), queries, database, subjects, _warn).results()


def _warn(message: str) -> None:
    warnings.warn(message, BlastWarning, stacklevel=2)


class Search:
    """Opens its inputs at once, and searches as the results are taken. They can be taken only once."""

    def __init__(
        self,
        settings: Settings,
        queries: SequenceSource,
        database: Path | None,
        subjects: SequenceSource | None,
        warn: Warn,
    ) -> None:
        if (database is None) == (subjects is None):
            raise OptionError("either a database or subject sequences must be given, and not both")
        self._settings, self._warn = settings, warn
        self._entries = read_entries(
            queries, role="Query", parse_deflines=settings.parse_deflines, warn=warn, molecule=settings.query_molecule
        )
        if subjects is None:
            assert database is not None
            self.subjects = self._open_database(database)
        else:
            self.subjects = self._read_subjects(subjects)
        self._repeats = None
        if settings.repeat_library is not None:
            from cyblast.api.repeats import RepeatLibrary

            self._repeats = RepeatLibrary(settings.repeat_library, settings, warn)

    def results(self) -> Iterator[QueryResult]:
        for batch in self.batches():
            yield from batch.results()
            del batch  # before the next one is searched

    def batches(self) -> Iterator[BatchResult]:
        settings, subjects = self._settings, self.subjects
        options = settings.options if subjects.has_masks else settings.options._replace(subject_masks="lower_case")
        engine = Engine(options, settings.scoring, subjects.source, subjects.size, settings.backend)
        threads = Threads(settings.threads, partial(run_on_threads, settings.threads))
        sizes, number = settings.batch_rule(subjects.size.letters), 1
        while True:
            queries, block = read_batch(self._entries, sizes.size, number, settings)
            if not queries:
                return
            if self._repeats:
                block = self._repeats.masked(block, threads)
            outcome = engine.search(block, threads)
            sizes.learn(outcome.segment_count)
            number += len(queries)
            notes = self._warn_about(queries, block, outcome.alignments)
            details = SearchedDetails(queries, outcome.contexts, settings.scoring, options.gapped)
            yield BatchResult(
                queries, sum(block.lengths()), outcome.alignments, notes, subjects, settings.scoring, details
            )
            del outcome, details

    def _open_database(self, name: Path) -> Subjects:
        settings = self._settings
        if settings.subject_location:
            raise OptionError("subject_loc applies to subject sequences, not to a database")
        release, molecule = settings.options.release, settings.subject_molecule
        return open_database(name, release=release, warn=self._warn, molecule=molecule, mask=settings.database_mask)

    def _read_subjects(self, source: SequenceSource) -> Subjects:
        settings = self._settings
        if settings.database_mask is not None:
            raise OptionError("db_soft_mask and db_hard_mask apply to a database, not to subject sequences")
        return read_subjects(
            source,
            location=settings.subject_location,
            lcase_masking=settings.lcase_masking,
            parse_deflines=settings.parse_deflines,
            warn=self._warn,
            molecule=settings.subject_molecule,
        )

    def _warn_about(
        self, queries: QueryBatch, block: SequenceBlk, alignments: list[Alignments]
    ) -> dict[int, tuple[str, ...]]:
        """The warnings of each query that has any."""
        found, always = {}, self._settings.query_warnings
        start = queries.location[0] if queries.location else 0
        translation = self._settings.options.translation
        is_translated = translation is not None and translation.query_code is not None
        any_searched = any(each.searched for each in alignments)
        for index, searched in enumerate(each.searched for each in alignments):
            if searched and not always and queries.molecule is not PROTEIN:
                continue
            codes = block[index]
            # BLAST+ complains of translated queries only if it can search none of their batch.
            is_invalid = not any_searched if is_translated else bool(codes) and not searched
            is_skipped = start > queries.lengths[index]  # BLAST+ says nothing about a query that ends before query_loc
            if notes := (*always, *(() if is_skipped else _query_warnings(codes, is_invalid))):
                self._warn(f"{short_name(queries.defline(index))}: {' '.join(notes)} ")
                found[index] = notes
        return found


def _query_warnings(codes: bytes, is_invalid: bool) -> Iterator[str]:
    """BLAST+'s own words, which pipelines look for."""
    if is_invalid:
        yield (
            "Could not calculate ungapped Karlin-Altschul parameters due to an invalid query sequence or its "
            "translation. Please verify the query sequence(s) and/or filtering options"
        )
    if not codes:
        yield "Sequence contains no data"
    if PYRROLYSINE in codes:
        positions = [str(position) for position, code in enumerate(codes) if code == PYRROLYSINE]
        more = f",... (only first {POSITIONS_SHOWN} shown)" if len(positions) > POSITIONS_SHOWN else ""
        shown = ", ".join(positions[:POSITIONS_SHOWN])
        yield f"One or more O characters replaced by X for alignment score calculations at positions {shown}{more}"
