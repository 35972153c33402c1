"""What sets a BLAST program apart: how its queries become contexts, and its strategy for each stage."""

from collections.abc import Callable
from typing import Protocol, TypeAlias

from cyblast.core.backend import Backend
from cyblast.core.division.subject_parts import SubjectParts
from cyblast.core.division.work import ONE_THREAD, Threads
from cyblast.core.letters.translate import GeneticCode
from cyblast.core.options import DatabaseSize, SearchOptions
from cyblast.core.query_info import QueryInfo
from cyblast.core.seqsrc import SeqSrc
from cyblast.core.sequence import SequenceBlk
from cyblast.core.stages.base import Extender, Seeder, Tracer
from cyblast.core.stats.parameters import Parameters
from cyblast.core.stats.scoring import NucleotideScoring, ScoringSystem

Chunk: TypeAlias = list[tuple[int, int, int]]  # pieces of queries: (query, start, stop)
Cutter: TypeAlias = Callable[[Chunk], SequenceBlk]


class Program(Protocol):
    source: SeqSrc
    subject_code: GeneticCode | None  # set if subjects are translated
    seeds_parts: bool  # whether `seeders` may be given less than all the contexts

    @property
    def parameters(self) -> Parameters: ...

    def contexts(self, queries: SequenceBlk, threads: Threads = ONE_THREAD) -> QueryInfo:
        """The masked strands or frames of the queries."""

    def split(self, queries: SequenceBlk) -> list[Chunk]:
        """The chunks in which BLAST+ would run the preliminary stage of a gapped search; none if it would not."""

    def cutter(self, queries: SequenceBlk) -> Cutter:
        """What makes queries of the pieces of a chunk."""

    def seeders(self, queries: QueryInfo, part: range) -> Callable[[], Seeder]:
        """Build the tables that threads share, and return the maker of seeders for this part of the contexts."""

    def extender(self, queries: QueryInfo, parts: SubjectParts) -> Extender:
        """For the thread whose subjects `parts` holds."""

    def tracer(self, queries: QueryInfo) -> Tracer: ...


def program_for(
    options: SearchOptions, scoring: ScoringSystem, source: SeqSrc, size: DatabaseSize, backend: Backend
) -> Program:
    """A program's modules are imported only when it is run, to keep start-up short."""
    if options.exhaustive:
        from cyblast.core.programs.exhaustive import ExhaustiveSearch

        return ExhaustiveSearch(
            program_for(options._replace(exhaustive=False), scoring, source, size, backend), backend
        )
    if isinstance(scoring, NucleotideScoring):
        from cyblast.core.programs.blastn import Blastn

        return Blastn(options, scoring, source, size, backend)
    if options.translation and options.translation.frame_shift_penalty:
        from cyblast.core.programs.frame_shifts import FrameShiftSearch

        return FrameShiftSearch(options, scoring, source, size, backend)
    from cyblast.core.programs.proteins import ProteinSearch

    return ProteinSearch(options, scoring, source, size, backend)
