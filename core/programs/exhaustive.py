"""The Program for a full Smith-Waterman search. It keeps another's contexts and statistics, and replaces its stages."""

from collections.abc import Callable

from cyblast.core.backend import Backend
from cyblast.core.division.subject_parts import SubjectParts
from cyblast.core.division.work import ONE_THREAD, Threads
from cyblast.core.letters.translate import FrameReader
from cyblast.core.programs.program import Chunk, Program
from cyblast.core.query_info import QueryInfo
from cyblast.core.sequence import SequenceBlk
from cyblast.core.stages.base import Extender, Seeder, Tracer
from cyblast.core.stages.exhaustive import ExhaustiveExtender, ExhaustiveSeeder, ExhaustiveTracer


class ExhaustiveSearch:
    seeds_parts = False

    def __init__(self, heuristic: Program, backend: Backend) -> None:
        self.source, self.subject_code, self.parameters = heuristic.source, heuristic.subject_code, heuristic.parameters
        self._heuristic, self._backend = heuristic, backend

    def contexts(self, queries: SequenceBlk, threads: Threads = ONE_THREAD) -> QueryInfo:
        return self._heuristic.contexts(queries, threads)

    def split(self, queries: SequenceBlk) -> list[Chunk]:
        return []

    def cutter(self, queries: SequenceBlk) -> Callable[[Chunk], SequenceBlk]:
        return self._heuristic.cutter(queries)

    def seeders(self, queries: QueryInfo, part: range) -> Callable[[], Seeder]:
        return lambda: ExhaustiveSeeder(self.parameters, queries, self._backend)

    def extender(self, queries: QueryInfo, parts: SubjectParts) -> Extender:
        return ExhaustiveExtender(self.parameters, queries, self._backend, parts)

    def tracer(self, queries: QueryInfo) -> Tracer:
        options, code = self.parameters.options, self.subject_code
        if options.composition_mode:  # the usual realignment, from the alignments that were found
            return self._heuristic.tracer(queries)
        frames = FrameReader(code, self.source, options.subject_masks == "hard") if code else None
        return ExhaustiveTracer(self.parameters, queries, self._backend, self.source, frames)
