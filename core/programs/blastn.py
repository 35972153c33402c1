"""The Program for nucleotides against nucleotides."""

from collections.abc import Callable
from functools import partial

from cyblast.core.backend import Backend
from cyblast.core.division.split_query import cut_pieces, split_batch
from cyblast.core.division.subject_parts import SubjectParts
from cyblast.core.division.work import ONE_THREAD, Threads
from cyblast.core.letters.dust import DustMasker
from cyblast.core.letters.masking import masked_nucleotides
from cyblast.core.letters.translate import GeneticCode
from cyblast.core.options import DatabaseSize, SearchOptions
from cyblast.core.programs.program import Chunk, Cutter
from cyblast.core.query_info import QueryInfo
from cyblast.core.seeding.na_seeding import NucleotideSeeding
from cyblast.core.seqsrc import SeqSrc
from cyblast.core.sequence import SequenceBlk
from cyblast.core.stages.base import Extender, Seeder, Tracer, UngappedExtender
from cyblast.core.stages.na_gapped import NucleotideExtender
from cyblast.core.stages.na_traceback import NucleotideTracer, Rescorer
from cyblast.core.stats.na_parameters import NucleotideParameters
from cyblast.core.stats.scoring import NucleotideScoring


class Blastn:
    subject_code: GeneticCode | None = None
    seeds_parts = True

    def __init__(
        self, options: SearchOptions, scoring: NucleotideScoring, source: SeqSrc, size: DatabaseSize, backend: Backend
    ) -> None:
        if options.nucleotide is None:
            raise ValueError("a search with nucleotide scores needs nucleotide options")
        self.source, self.parameters = source, NucleotideParameters(options, scoring, size)
        self._options, self._backend, self._strands = options, backend, options.nucleotide.strands
        self._dust = DustMasker(*options.nucleotide.dust) if options.nucleotide.dust else None
        self._seeding = NucleotideSeeding(options, scoring, backend, size.letters)

    def contexts(self, queries: SequenceBlk, threads: Threads = ONE_THREAD) -> QueryInfo:
        strands = masked_nucleotides(queries, self._dust, self._options.soft_masking, self._strands, threads)
        return QueryInfo(strands, self._strands)

    def split(self, queries: SequenceBlk) -> list[Chunk]:
        return split_batch(queries.lengths(), self._options.chunk_size)

    def cutter(self, queries: SequenceBlk) -> Cutter:
        """As in BLAST+, pieces inherit the masks of the whole, and then get DUST's own."""
        return partial(cut_pieces, masked_nucleotides(queries, self._dust, True, (1,)))

    def seeders(self, queries: QueryInfo, part: range) -> Callable[[], Seeder]:
        return self._seeding.prepare(queries, part)

    def extender(self, queries: QueryInfo, parts: SubjectParts) -> Extender:
        if not self._options.gapped:
            return UngappedExtender()
        drop, _ = self.parameters.drops(queries)
        return NucleotideExtender(self.parameters, queries, self._backend, drop)

    def tracer(self, queries: QueryInfo) -> Tracer:
        if not self._options.gapped:
            return Rescorer(self.parameters, queries, self.source)
        _, drop = self.parameters.drops(queries)
        return NucleotideTracer(self.parameters, queries, self.source, self._backend, drop)
