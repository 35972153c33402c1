"""Format 11: an archive in ASN.1 text, with a value for each batch of queries, that blast_formatter can report."""

from collections.abc import Iterator
from typing import Any

from cyblast.api.archive import notes
from cyblast.api.archive.masks import mask_values
from cyblast.api.archive.requests import RequestWriter
from cyblast.api.asn1.asn1_emitters import TextEmitter
from cyblast.api.asn1.emitters import Kind
from cyblast.api.asn1.ids import aligned_id, seqid_value
from cyblast.api.batch_result import BatchResult, KarlinAltschul, QueryStatistics
from cyblast.api.errors import Warn
from cyblast.api.inputs.molecules import PROTEIN
from cyblast.api.reports.report import Report, ReportOptions, SearchInfo
from cyblast.api.reports.seqalign import SeqAligns

_NO_BLOCK = KarlinAltschul(-1.0, -1.0, -1.0)
UNSEARCHED = QueryStatistics(_NO_BLOCK, _NO_BLOCK, 0, 0)


class ArchiveReport(Report):
    """A value is closed only when the next begins or the search ends: one that is cut short leaves no whole archive."""

    def __init__(self, options: ReportOptions, info: SearchInfo, warn: Warn) -> None:
        super().__init__(options, info, warn)
        self._out = TextEmitter()
        self._request = RequestWriter(self._out, info)
        self._alignments = SeqAligns(self._out, info)
        self._is_open = False

    def format(self, batch: BatchResult) -> Iterator[bytes]:
        yield from self.end()
        out, self._is_open = self._out, True
        out.open("Blast4-archive")
        out.open("request")
        out.value("ident", f"{self.info.settings.options.release.name}+")
        self._request.begin()
        yield from self._request.add(batch, len(batch.queries))
        yield from self._request.finish(batch.round.number if batch.round else None)
        out.close()
        out.open("results")
        out.open("alignments", Kind.LIST)
        for index, alignments in enumerate(batch.alignments):
            if alignments:
                yield from self._alignments.write(batch, index)
        out.close()
        masked_frames = self._write_masks(batch)
        self._write_statistics(batch, masked_frames)
        out.close()
        yield out.take()

    def end(self) -> Iterator[bytes]:
        if self._is_open:
            self._is_open = False
            self._out.close()
            yield self._out.take()

    def _write_masks(self, batch: BatchResult) -> list[int]:
        """Gives the number of masked frames of each query."""
        queries, counts = batch.queries, []
        self._out.open("masks", Kind.LIST)
        for index in range(len(queries)):
            masks = batch.masks(index) if batch.statistics(index) else {}
            counts.append(len(masks))
            if masks:
                seqid = seqid_value(aligned_id(queries.defline(index)))
                for mask in mask_values(masks, seqid, queries.molecule is not PROTEIN):
                    self._out.value("", mask)
        self._out.close()
        return counts

    def _write_statistics(self, batch: BatchResult, masked_frames: list[int]) -> None:
        first = batch.statistics(0) or UNSEARCHED
        has_shifts = "frame_shift_penalty" in self.info.settings.given
        lines = [
            f"Effective search space: {first.search_space}",
            f"Effective search space used: {first.search_space}",
            f"Length adjustment: {first.length_adjustment}",
            notes.batch_note(batch),
            *(notes.query_note(batch, index, count, has_shifts) for index, count in enumerate(masked_frames)),
        ]
        blocks = [_block_value(first.ungapped, False), _block_value(first.gapped or _NO_BLOCK, True)]
        self._out.members({"ka-blocks": blocks, "search-stats": list(filter(None, lines))})


def _block_value(block: KarlinAltschul, gapped: bool) -> dict[str, Any]:
    return {"lambda": block.lambda_, "k": block.K, "h": block.H, "gapped": gapped}
