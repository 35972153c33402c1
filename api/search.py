"""A search from end to end: read queries in batches, run the engine on each, and yield results in input order."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING

from cyblast.api.errors import BlastWarning, OptionError, Warn
from cyblast.api.results import Query, QueryResult
from cyblast.api.sequences import InputSequence, SequenceSource, read_sequences
from cyblast.api.settings import Settings, resolve
from cyblast.api.subjects import Subjects, open_database, read_subjects
from cyblast.api.textfile import Path
from cyblast.api.threads import run_on_threads
from cyblast.core.alphabet import encode
from cyblast.core.engine import Engine
from cyblast.core.sequence import SequenceBlk
from cyblast.core.work import Threads

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from cyblast.api.options import Options

PYRROLYSINE = encode("O")[0]
POSITIONS_SHOWN = 20


def blastp(
    queries: SequenceSource,
    database: Path | None = None,
    *,
    subjects: SequenceSource | None = None,
    **options: Unpack[Options],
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
    return search(resolve("blastp", options, _warn), queries, database, subjects, _warn)


def _warn(message: str) -> None:
    warnings.warn(message, BlastWarning, stacklevel=2)


def search(
    settings: Settings, queries: SequenceSource, database: Path | None, subjects: SequenceSource | None, warn: Warn
) -> Iterator[QueryResult]:
    """Open the inputs now, and search as the results are taken."""
    if (database is None) == (subjects is None):
        raise OptionError("either a database or subject sequences must be given, and not both")
    if database is not None and settings.subject_location:
        raise OptionError("subject_loc applies to subject sequences, not to a database")
    sequences = read_sequences(queries, role="Query", parse_deflines=settings.parse_deflines, warn=warn)
    if subjects is None:
        assert database is not None
        opened = open_database(database, release=settings.options.release, warn=warn)
    else:
        opened = read_subjects(
            subjects,
            location=settings.subject_location,
            lcase_masking=settings.lcase_masking,
            parse_deflines=settings.parse_deflines,
            warn=warn,
        )
    return _results(settings, sequences, opened, warn)


def _results(
    settings: Settings, sequences: Iterable[InputSequence], subjects: Subjects, warn: Warn
) -> Iterator[QueryResult]:
    engine = Engine(settings.options, settings.scoring, subjects.source, subjects.size, settings.backend)
    threads = Threads(settings.threads, partial(run_on_threads, settings.threads))
    for batch in batches(sequences, settings.batch_letters):
        block = SequenceBlk()
        queries = [_add_query(block, sequence, settings) for sequence in batch]
        for index, alignments in enumerate(engine.search(block, threads).alignments):
            notes = (*settings.query_warnings, *_query_warnings(queries[index], block[index], alignments.searched))
            if notes:
                warn(f"{batch[index].name}: {' '.join(notes)} ")
            yield QueryResult(queries[index], alignments, subjects, settings.scoring.name, notes)


def batches(sequences: Iterable[InputSequence], letters: int) -> Iterator[list[InputSequence]]:
    """BLAST+'s batches, whose limits decide where long queries are split and so can change results."""
    batch, total = [], 0
    for sequence in sequences:
        batch.append(sequence)
        total += len(sequence.codes)
        if total >= letters:
            yield batch
            batch, total = [], 0
    if batch:
        yield batch


def _add_query(block: SequenceBlk, sequence: InputSequence, settings: Settings) -> Query:
    """Add the part of a query that is to be searched to the block."""
    block.append(*sequence.part(settings.query_location, settings.lcase_masking))
    length = len(sequence.codes)
    return Query(sequence.defline, length, *(settings.query_location or (0, length)))


def _query_warnings(query: Query, codes: bytes, searched: bool) -> Iterator[str]:
    """BLAST+'s own words, which pipelines look for."""
    if query.start > query.length:
        return  # BLAST+ passes silently over a query that ends before query_loc
    if not codes:
        yield "Sequence contains no data"
    elif not searched:
        yield (
            "Could not calculate ungapped Karlin-Altschul parameters due to an invalid query sequence or its "
            "translation. Please verify the query sequence(s) and/or filtering options"
        )
    if PYRROLYSINE in codes:
        positions = [str(position) for position, code in enumerate(codes) if code == PYRROLYSINE]
        more = f",... (only first {POSITIONS_SHOWN} shown)" if len(positions) > POSITIONS_SHOWN else ""
        shown = ", ".join(positions[:POSITIONS_SHOWN])
        yield f"One or more O characters replaced by X for alignment score calculations at positions {shown}{more}"
