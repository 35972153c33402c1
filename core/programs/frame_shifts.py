"""The Program for blastx and tblastn when alignments may change frame. Seeds and ungapped extension stay in frame."""

from cyblast.core.align.out_of_frame import FrameShiftAligner
from cyblast.core.align.strands import Strand
from cyblast.core.division.subject_parts import SubjectParts
from cyblast.core.programs.proteins import ProteinSearch
from cyblast.core.query_info import QueryInfo
from cyblast.core.stages.base import Extender, Tracer
from cyblast.core.stages.frame_shifts import FrameShiftExtender, FrameShiftTracer


class FrameShiftSearch(ProteinSearch):
    """Always gapped, and with neither composition adjustment nor Smith-Waterman traceback."""

    def extender(self, queries: QueryInfo, parts: SubjectParts) -> Extender:
        return FrameShiftExtender(self.parameters, self._aligner(queries), parts)

    def tracer(self, queries: QueryInfo) -> Tracer:
        return FrameShiftTracer(self.parameters, self._aligner(queries))

    def _aligner(self, queries: QueryInfo) -> FrameShiftAligner:
        penalty = self._translation.frame_shift_penalty
        return FrameShiftAligner(self.parameters.scoring, penalty, Strand(queries, self.frame_reader()))
