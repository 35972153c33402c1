"""What formats 0 to 4 share: for each query a table of subjects, alignments in the format's own way, and a footer."""

from abc import abstractmethod
from collections.abc import Iterator
from functools import lru_cache

from cyblast.api.batch_result import BatchResult
from cyblast.api.errors import Warn
from cyblast.api.reports import frame
from cyblast.api.reports.descriptions import DescriptionTable, selected
from cyblast.api.reports.display import TEXT, Display
from cyblast.api.reports.names import SubjectNames
from cyblast.api.reports.report import (
    CONVERGED,
    REMEMBERED_SUBJECTS,
    Report,
    ReportOptions,
    SearchInfo,
    gathered,
    reported_queries,
    shown_subjects,
)
from cyblast.api.reports.sorting import sorted_hits
from cyblast.core.hits.alignments import Alignments
from cyblast.core.seqsrc import SeqSrc

NO_HITS = b"\n\n***** No hits found *****\n\n\n"


class TextReport(Report):
    def __init__(self, options: ReportOptions, info: SearchInfo, warn: Warn) -> None:
        super().__init__(options, info, warn)
        settings = info.settings
        self._names = SubjectNames(info, options.show_gis)
        self._display = Display(settings, TEXT)
        self._subject_masks = masked_subjects(info)
        self._description_count, self._alignment_count = shown_subjects(options)
        describe = lru_cache(REMEMBERED_SUBJECTS)(self._names.description)
        self._table = DescriptionTable(settings, describe, extended=options.sorthits is not None)
        self._has_begun = False

    def format(self, batch: BatchResult) -> Iterator[bytes]:
        return gathered(self._batch(batch))

    def end(self) -> Iterator[bytes]:
        if self._has_begun:
            yield frame.footer(self.info)

    @abstractmethod
    def _alignments(self, batch: BatchResult, index: int, alignments: Alignments) -> Iterator[bytes]:
        """Those of one query, which the display has been set to."""

    def _batch(self, batch: BatchResult) -> Iterator[bytes]:
        if not self._has_begun:
            self._has_begun = True
            yield frame.header(self.info)
        any_searched = any(alignments.searched for alignments in batch.alignments)
        for index in [0] if batch.patterns else reported_queries(batch):
            if batch.round:
                yield b"Results from round %d\n" % batch.round.number
            yield b"\n\n" + frame.query_heading(batch.queries, index)
            yield from self._occurrences(batch) if batch.patterns else self._hits(batch, index)
            yield frame.query_footer(batch.statistics(index), any_searched)
        if batch.round and batch.round.converged:
            yield CONVERGED.encode()

    def _hits(self, batch: BatchResult, index: int) -> Iterator[bytes]:
        if not batch.alignments[index]:
            yield NO_HITS
            return
        alignments, length = self._in_order(batch.alignments[index]), batch.queries.lengths[index]
        if batch.round and batch.round.model_oids:
            yield self._divided_table(alignments, length, batch.round.model_oids)
        else:
            yield self._plain_table(alignments, length) + b"\n\n"
        self._display.set_query(length, batch.masks(index))
        yield from self._alignments(batch, index, alignments)

    def _plain_table(self, alignments: Alignments, length: int) -> bytes:
        count = self._description_count
        return b"\n".join(self._table.format(alignments, count, length)) if count else b""

    def _divided_table(self, alignments: Alignments, length: int, model_oids: frozenset[int]) -> bytes:
        """After psiblast's first round. Here BLAST+ takes the number of descriptions for a number of HSPs."""
        count = min(len(alignments), self._description_count or 1)
        parts: tuple[list[int], list[int]] = [], []
        for number in range(count):
            parts[alignments[number]["oid"] not in model_oids].append(number)
        (heading, known), (_, new) = (self._table.format(selected(alignments, part), count, length) for part in parts)
        return (
            b"%bSequences used in model and found again:\n\n%b\n"
            b"Sequences not found previously or not previously below threshold:\n\n%b\n\n"
        ) % (heading, known, new)

    def _occurrences(self, batch: BatchResult) -> Iterator[bytes]:
        """The hits of a pattern search: a table for each occurrence in the query, and then the alignments of each."""
        yield frame.pattern_heading(batch.patterns)
        if not any(batch.alignments):
            yield NO_HITS
            return
        length, all_alignments = batch.queries.lengths[0], list(map(self._in_order, batch.alignments))
        for alignments in all_alignments:
            yield self._plain_table(alignments, length) + b"\n"
        yield b"\n"
        self._display.set_query(length, batch.masks(0))
        for index, (start, _) in enumerate(batch.patterns.occurrences):
            yield b"\nSignificant alignments for pattern occurrence %d at position %d\n\n" % (index + 1, start + 1)
            yield from self._alignments(batch, index, all_alignments[index])
            yield b"\n"

    def _in_order(self, alignments: Alignments) -> Alignments:
        sorthits, sorthsps = self.options.sorthits, self.options.sorthsps if self.options.format == 0 else None
        return sorted_hits(alignments, sorthits, sorthsps) if sorthits or sorthsps else alignments


def masked_subjects(info: SearchInfo) -> SeqSrc | None:
    """The source of the subjects, if their masks are to show. Pickled results have none."""
    settings, subjects = info.settings, info.subjects
    is_translated = bool(settings.options.translation and settings.options.translation.subject_code)
    has_masks = subjects.has_masks or (settings.lcase_masking and not subjects.is_database)
    return getattr(subjects, "source", None) if has_masks and not is_translated else None


def occurrence_of(batch: BatchResult, index: int) -> tuple[int, int] | None:
    """The range of the whole query that matches a pattern in these alignments."""
    if not batch.patterns:
        return None
    offset, (start, stop) = batch.queries[index].start, batch.patterns.occurrences[index]
    return offset + start, offset + stop
