"""What sets a BLAST program apart: how its queries become contexts, and its strategy for each stage."""

from collections.abc import Callable
from typing import Protocol

from cyblast.core.aa_gapped import ProteinExtender, UngappedExtender
from cyblast.core.aa_seeding import ProteinSeeding
from cyblast.core.backend import Backend
from cyblast.core.composition import MatrixAdjuster
from cyblast.core.kappa import Realigner
from cyblast.core.masking import masked_proteins
from cyblast.core.parameters import Parameters
from cyblast.core.query_info import QueryInfo
from cyblast.core.seg import SegMasker
from cyblast.core.sequence import SequenceBlk
from cyblast.core.stages import Extender, Seeder, Tracer
from cyblast.core.sw_traceback import SmithWatermanRealigner
from cyblast.core.traceback import ProteinTracer, UngappedTracer
from cyblast.core.words import WordRule


class Program(Protocol):
    parameters: Parameters

    def contexts(self, queries: SequenceBlk) -> QueryInfo:
        """The masked strands or frames of the queries."""

    def seeders(self, queries: QueryInfo) -> Callable[[], Seeder]:
        """Build the tables that threads share, and return the maker of each thread's seeder."""

    def extender(self, queries: QueryInfo) -> Extender: ...

    def tracer(self, queries: QueryInfo) -> Tracer: ...


class Blastp:
    """Proteins against proteins."""

    def __init__(self, parameters: Parameters, backend: Backend) -> None:
        options, scoring = parameters.options, parameters.scoring
        self.parameters = parameters
        self._backend = backend
        self._seg = SegMasker(*options.seg) if options.seg else None
        self._seeding = ProteinSeeding(WordRule(options, scoring), backend, parameters.size.letters)
        self._adjuster = (
            MatrixAdjuster(scoring, options.composition_mode, backend) if options.composition_mode else None
        )

    def contexts(self, queries: SequenceBlk) -> QueryInfo:
        return QueryInfo(masked_proteins(queries, self._seg, self.parameters.options.soft_masking))

    def seeders(self, queries: QueryInfo) -> Callable[[], Seeder]:
        return self._seeding.prepare(queries)

    def extender(self, queries: QueryInfo) -> Extender:
        if not self.parameters.options.gapped:
            return UngappedExtender()
        return ProteinExtender(self.parameters, queries, self._backend)

    def tracer(self, queries: QueryInfo) -> Tracer:
        options = self.parameters.options
        if not options.gapped:
            return UngappedTracer()
        if options.use_sw_tback:
            return SmithWatermanRealigner(self.parameters, queries, self._backend, self._adjuster)
        if self._adjuster:
            return Realigner(self.parameters, queries, self._backend, self._adjuster)
        return ProteinTracer(self.parameters, queries, self._backend)
