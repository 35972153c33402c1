"""Format 0: each HSP as a pair of rows."""

from collections.abc import Iterator
from functools import lru_cache

from cyblast.api.batch_result import BatchResult
from cyblast.api.errors import Warn
from cyblast.api.reports.pairs import PairWriter
from cyblast.api.reports.report import PIECE_SIZE, REMEMBERED_SUBJECTS, ReportOptions, SearchInfo
from cyblast.api.reports.text import TextReport, occurrence_of
from cyblast.core.hits.alignments import Alignments


class PairwiseReport(TextReport):
    def __init__(self, options: ReportOptions, info: SearchInfo, warn: Warn) -> None:
        super().__init__(options, info, warn)
        describe = lru_cache(REMEMBERED_SUBJECTS)(self._names.header)
        self._pairs = PairWriter(self._display, options.line_length, describe, self._subject_masks)

    def _alignments(self, batch: BatchResult, index: int, alignments: Alignments) -> Iterator[bytes]:
        return self._pairs.pieces(alignments, self._alignment_count, PIECE_SIZE, occurrence_of(batch, index))
