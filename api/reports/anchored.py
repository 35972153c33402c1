"""Formats 1 to 4: a multiple alignment that is anchored on the query."""

from collections.abc import Iterator
from functools import lru_cache

from cyblast.api.batch_result import BatchResult
from cyblast.api.errors import OptionError, Warn
from cyblast.api.inputs.molecules import PROTEIN
from cyblast.api.queries import QueryBatch
from cyblast.api.reports.descriptions import selected
from cyblast.api.reports.display import frame_of
from cyblast.api.reports.names import query_label
from cyblast.api.reports.report import PIECE_SIZE, REMEMBERED_SUBJECTS, ReportOptions, SearchInfo
from cyblast.api.reports.stack import StackWriter, query_span, stacking_orders
from cyblast.api.reports.text import TextReport, occurrence_of
from cyblast.core.hits.alignments import Alignments
from cyblast.core.letters.translate import GeneticCode

FLAT_FORMATS = (3, 4)
DOTTED_FORMATS = (1, 3)
FRAME_ORDER = (0, 1, 2, 3, -1, -2, -3)


class AnchoredReport(TextReport):
    def __init__(self, options: ReportOptions, info: SearchInfo, warn: Warn) -> None:
        super().__init__(options, info, warn)
        translation = info.settings.options.translation
        self._code = None
        if translation and translation.query_code:
            if translation.frame_shift_penalty:
                raise OptionError("formats 1 to 4 show one frame of a query at a time, and so no frame shifts")
            self._code = GeneticCode(translation.query_code, names_pairs=True)
        self._stack = StackWriter(
            self._display,
            options.line_length,
            lru_cache(REMEMBERED_SUBJECTS)(self._names.label),
            self._subject_masks,
            flat=options.format in FLAT_FORMATS,
            dots=options.format in DOTTED_FORMATS,
            blunt_ends=options.blunt_ends,
        )

    def _alignments(self, batch: BatchResult, index: int, alignments: Alignments) -> Iterator[bytes]:
        stacks = {}  # by the frame along the whole query
        for frame, order in stacking_orders(alignments, self._alignment_count).items():
            hsps = selected(alignments, order)
            reported_frame, query = self._query_row(batch.queries, index, frame, *query_span(hsps))
            stacks[reported_frame] = query, hsps
        if stacks:
            yield b"\n"
        label = query_label(batch.queries, 0 if batch.patterns else index, self.options.show_gis)
        for frame in sorted(stacks, key=FRAME_ORDER.index):
            if len(stacks) > 1:
                yield b"For reading frame %+d of query sequence:\n\n" % frame
            query, hsps = stacks[frame]
            yield from self._stack.pieces(query, label, hsps, PIECE_SIZE, occurrence_of(batch, index))

    def _query_row(self, queries: QueryBatch, index: int, frame: int, start: int, stop: int) -> tuple[int, Alignments]:
        """The reported frame of a range of the searched query, and that range aligned with itself."""
        offset = queries.location[0] if queries.location else 0
        codes = queries.codes[index][offset + start : offset + stop]
        if self._code:
            letters = PROTEIN.alphabet.decode(self._code.frame(codes, 1 if frame > 0 else -1))
        else:
            letters = queries.molecule.alphabet.decode(codes)
        row = Alignments()
        row.append(0, 0, start, 0, letters, letters, 0, 0, 0, query_frame=frame)
        return frame_of(frame, offset + start, offset + stop, queries.lengths[index]), row
