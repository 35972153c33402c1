"""A search from end to end: read queries in batches, and run the engine on each."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import starmap
from typing import TYPE_CHECKING

from cyblast.api.batch_result import BatchResult, SearchedDetails
from cyblast.api.errors import OptionError, Warn
from cyblast.api.inputs.molecules import PROTEIN
from cyblast.api.inputs.sequences import SequenceSource, short_name
from cyblast.api.pipeline import AnyEngine, Batch, LocalRunner, Pipeline, Runner
from cyblast.api.progress import Monitor, ProgressOption, is_terminal
from cyblast.api.queries import QueryBatch
from cyblast.api.query_reader import QueryReader
from cyblast.api.settings import Settings
from cyblast.api.subjects import DatabaseSource, Subjects, open_database, read_subjects
from cyblast.api.threads import thread_team
from cyblast.core.division.work import Watcher
from cyblast.core.engine import Engine, Outcome
from cyblast.core.hits.alignments import Alignments
from cyblast.core.options import SearchOptions
from cyblast.core.sequence import SequenceBlk

if TYPE_CHECKING:
    from cyblast.api.records import Diagnostics

PYRROLYSINE = PROTEIN.alphabet.encode("O")[0]
POSITIONS_SHOWN = 20
LONGEST_PRIMER = 50  # bases; what blastn-short is meant for


class Search:
    """Opens its inputs at once, and searches as the batches are taken. They can be taken only once."""

    def __init__(
        self,
        settings: Settings,
        queries: SequenceSource,
        database: DatabaseSource | None,
        subjects: SequenceSource | None,
        warn: Warn,
        progress: ProgressOption = None,
        warns_about_queries: bool = True,  # false where the report itself will hold those warnings
    ) -> None:
        self._warns_about_queries = warns_about_queries
        self._settings, self._monitor = settings, Monitor(queries, progress)
        self._warn = warn = self._monitor.beside_bar(warn)
        self._reader = QueryReader(queries, settings)
        self.subjects = open_subjects(settings, database, subjects, warn)
        self._sizes = settings.batch_rule(self.subjects.size.letters)
        self._repeats = None
        if settings.repeat_library is not None:
            from cyblast.api.repeats import RepeatLibrary

            self._repeats = RepeatLibrary(settings.repeat_library, settings, warn)
        self._owes_hint = settings.task == "megablast" and is_terminal(sys.stderr)

    def batches(self) -> Iterator[BatchResult]:
        """With several threads, the next few batches are searched while one is being used."""
        with closing(self._monitor), closing(self._runner()) as runner:
            pipeline = Pipeline(self._reader, self._sizes, runner, self._monitor, self._warn)
            with closing(pipeline.run(self._prepared)) as searched:
                yield from starmap(self._result, searched)

    def diagnostics(self) -> Diagnostics:
        return self._monitor.diagnostics()

    def _runner(self) -> Runner:
        return LocalRunner(self._engine(), self._settings.threads, self._sizes.adapts)

    def _engine(self) -> AnyEngine:
        settings, subjects = self._settings, self.subjects
        return Engine(
            engine_options(settings, subjects), settings.scoring, subjects.source, subjects.size, settings.backend
        )

    def _prepared(self, block: SequenceBlk) -> SequenceBlk:
        if self._repeats:
            block = self._repeats.masked(block, thread_team(self._settings.threads, Watcher()))
        self.subjects.require_unchanged()
        return block

    def _result(self, batch: Batch, outcome: Outcome) -> BatchResult:
        self.subjects.require_unchanged()
        self._monitor.end_batch()
        queries, block = batch
        settings, options, letters = self._settings, self._settings.options, sum(block.lengths())
        notes = self._warn_about(queries, block, outcome.contexts.unsearched())
        if self._owes_hint:
            self._hint_at_short_task(queries, outcome.alignments)
        details = SearchedDetails(queries, outcome.contexts, settings.scoring, options.gapped, options, block)
        return BatchResult(queries, letters, outcome.alignments, notes, self.subjects, settings.scoring, details)

    def _hint_at_short_task(self, queries: QueryBatch, alignments: Sequence[Alignments]) -> None:
        """Once, and only to a person: pipelines expect BLAST+'s warnings and no others."""
        for index, length in enumerate(queries.lengths):
            if length <= LONGEST_PRIMER and alignments[index].searched and not alignments[index]:
                self._owes_hint = False
                return self._warn(
                    f"{short_name(queries.defline(index))}: No hits for these {length} bases, but megablast needs "
                    f"{self._settings.options.word_size} matches in a row. For primers and other short queries, "
                    'use -task blastn-short (in Python, task="blastn-short")'
                )

    def _warn_about(self, queries: QueryBatch, block: SequenceBlk, unsearched: set[int]) -> dict[int, tuple[str, ...]]:
        """The warnings of each query that has any."""
        found, always = {}, self._settings.query_warnings + self.subjects.query_warnings
        start = queries.location[0] if queries.location else 0
        translation = self._settings.options.translation
        is_translated = translation is not None and translation.query_code is not None
        for index in range(len(queries)) if always or queries.molecule is PROTEIN else sorted(unsearched):
            codes = block[index]
            # BLAST+ complains of translated queries only if it can search none of their batch.
            is_invalid = len(unsearched) == len(queries) if is_translated else bool(codes) and index in unsearched
            is_skipped = start > queries.lengths[index]  # BLAST+ says nothing about a query that ends before query_loc
            if notes := (*always, *(() if is_skipped else query_warnings(codes, is_invalid))):
                found[index] = notes
                if self._warns_about_queries:
                    self._warn(f"{short_name(queries.defline(index))}: {' '.join(notes)} ")
        return found


def engine_options(settings: Settings, subjects: Subjects) -> SearchOptions:
    """Without the stored masks that were asked for, if the subjects turned out to have none."""
    return settings.options if subjects.has_masks else settings.options._replace(subject_masks="lower_case")


def open_subjects(
    settings: Settings, database: DatabaseSource | None, subjects: SequenceSource | None, warn: Warn
) -> Subjects:
    """The value of -db or of -subject, whichever is given."""
    if database is not None and subjects is None:
        if settings.subject_location:
            raise OptionError("subject_loc applies to subject sequences, not to a database")
        return open_database(
            database,
            release=settings.options.release,
            warn=warn,
            molecule=settings.subject_molecule,
            mask=settings.database_mask,
            restriction=settings.restriction,
        )
    if subjects is None or database is not None:
        raise OptionError("either a database or subject sequences must be given, and not both")
    if settings.database_mask is not None:
        raise OptionError("db_soft_mask and db_hard_mask apply to a database, not to subject sequences")
    if settings.restriction is not None:
        raise OptionError("lists of ids and taxids apply to a database, not to subject sequences")
    return read_subjects(
        subjects,
        location=settings.subject_location,
        lcase_masking=settings.lcase_masking,
        parse_deflines=settings.parse_deflines,
        warn=warn,
        molecule=settings.subject_molecule,
    )


def query_warnings(codes: bytes, is_invalid: bool) -> Iterator[str]:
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
