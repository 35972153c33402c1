"""The Program for proteins against proteins."""

from collections.abc import Callable
from functools import partial

from cyblast.core.aa_gapped import ProteinExtender
from cyblast.core.aa_seeding import ProteinSeeding
from cyblast.core.backend import Backend
from cyblast.core.composition import MatrixAdjuster
from cyblast.core.kappa import Realigner
from cyblast.core.masking import masked_proteins
from cyblast.core.options import DatabaseSize, SearchOptions
from cyblast.core.parameters import Parameters
from cyblast.core.programs import Cutter
from cyblast.core.query_info import QueryInfo
from cyblast.core.scoring import ScoringSystem
from cyblast.core.seg import SegMasker
from cyblast.core.seqsrc import SeqSrc
from cyblast.core.sequence import SequenceBlk
from cyblast.core.split_query import cut_pieces
from cyblast.core.stages import Extender, Seeder, Tracer, UngappedExtender
from cyblast.core.sw_traceback import SmithWatermanRealigner
from cyblast.core.traceback import ProteinTracer, UngappedTracer
from cyblast.core.words import WordRule


class Blastp:
    seeds_parts = False  # protein subjects are short and many, so they divide well enough

    def __init__(
        self, options: SearchOptions, scoring: ScoringSystem, source: SeqSrc, size: DatabaseSize, backend: Backend
    ) -> None:
        self.source, self.parameters = source, Parameters(options, scoring, size)
        self._options, self._backend = options, backend
        self._seg = SegMasker(*options.seg) if options.seg else None
        self._seeding = ProteinSeeding(WordRule(options, scoring), backend, size.letters)
        mode = options.composition_mode
        self._adjuster = MatrixAdjuster(scoring, mode, backend) if mode else None

    def contexts(self, queries: SequenceBlk) -> QueryInfo:
        return QueryInfo(masked_proteins(queries, self._seg, self._options.soft_masking))

    def cutter(self, queries: SequenceBlk) -> Cutter:
        return partial(cut_pieces, queries)

    def seeders(self, queries: QueryInfo, part: range) -> Callable[[], Seeder]:
        return self._seeding.prepare(queries)

    def extender(self, queries: QueryInfo) -> Extender:
        return ProteinExtender(self.parameters, queries, self._backend) if self._options.gapped else UngappedExtender()

    def tracer(self, queries: QueryInfo) -> Tracer:
        if not self._options.gapped:
            return UngappedTracer()
        if self._options.use_sw_tback:
            return SmithWatermanRealigner(self.parameters, queries, self._backend, self._adjuster)
        if self._adjuster:
            return Realigner(self.parameters, queries, self._backend, self._adjuster)
        return ProteinTracer(self.parameters, queries, self._backend)
