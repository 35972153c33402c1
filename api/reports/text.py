"""What formats 0 to 4 share: for each query a table of subjects, alignments in the format's own way, and a footer."""

from abc import abstractmethod
from collections.abc import Iterator
from functools import lru_cache

from cyblast.api.batch_result import BatchResult
from cyblast.api.deflines import encode_text
from cyblast.api.errors import Warn
from cyblast.api.reports import frame
from cyblast.api.reports.descriptions import DescriptionTable
from cyblast.api.reports.display import TEXT, Display
from cyblast.api.reports.names import SubjectNames, query_title
from cyblast.api.reports.numbers import PAIRWISE
from cyblast.api.reports.report import Report, ReportOptions, SearchInfo, gathered, shown_subjects
from cyblast.api.reports.sorting import sorted_hits
from cyblast.api.reports.wrapping import wrap
from cyblast.core.alignments import Alignments

REMEMBERED_SUBJECTS = 1 << 15


class TextReport(Report):
    def __init__(self, options: ReportOptions, info: SearchInfo, warn: Warn) -> None:
        super().__init__(options, info, warn)
        settings, subjects = info.settings, info.subjects
        self._names = SubjectNames(subjects, options.show_gis, settings.options.release.keeps_title_prefixes)
        self._display = Display(settings, TEXT)
        self._subject_masks = subjects.source if subjects.has_masks or settings.lcase_masking else None
        self._description_count, self._alignment_count = shown_subjects(options)
        describe = lru_cache(REMEMBERED_SUBJECTS)(self._names.description)
        self._table = DescriptionTable(settings, PAIRWISE, describe, extended=options.sorthits is not None)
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
        queries = batch.queries
        any_searched = any(alignments.searched for alignments in batch.alignments)
        for index, alignments in enumerate(batch.alignments):
            yield b"\n\nQuery= %b\n\nLength=%d\n" % (
                wrap(encode_text(query_title(queries, index))),
                queries.lengths[index],
            )
            if alignments:
                if self.options.sorthits or self.options.sorthsps:
                    alignments = sorted_hits(alignments, self.options.sorthits, self.options.sorthsps)
                self._display.set_query(queries.lengths[index], batch.masks(index))
                yield self._descriptions(alignments, queries.lengths[index])
                yield from self._alignments(batch, index, alignments)
            else:
                yield b"\n\n***** No hits found *****\n\n\n"
            yield frame.query_footer(batch.statistics(index), self.info, any_searched)

    def _descriptions(self, alignments: Alignments, query_length: int) -> bytes:
        if not self._description_count:
            return b"\n\n"
        return b"%b\n%b\n\n" % self._table.format(alignments, self._description_count, query_length)
