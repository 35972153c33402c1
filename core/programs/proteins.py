"""The Program for all that is scored as proteins: blastp, and blastx, tblastn and tblastx, which translate first."""

from collections.abc import Callable
from functools import lru_cache, partial

from cyblast.core.backend import Backend
from cyblast.core.composition.matrices import MatrixAdjuster
from cyblast.core.division.split_query import cut_pieces, split_batch, split_translated
from cyblast.core.division.subject_parts import SubjectParts
from cyblast.core.division.work import ONE_THREAD, Threads
from cyblast.core.kappa import Realigner
from cyblast.core.letters.masking import masked_frames, masked_proteins
from cyblast.core.letters.seg import SegMasker
from cyblast.core.letters.translate import FRAMES, FrameReader, GeneticCode
from cyblast.core.options import DatabaseSize, SearchOptions, Translation
from cyblast.core.programs.program import Chunk, Cutter
from cyblast.core.query_info import QueryInfo
from cyblast.core.seeding.aa_seeding import ProteinSeeding
from cyblast.core.seeding.words import WordRule
from cyblast.core.seqsrc import SeqSrc
from cyblast.core.sequence import SequenceBlk
from cyblast.core.stages.aa_gapped import ProteinExtender
from cyblast.core.stages.base import Extender, Seeder, Tracer, UngappedExtender
from cyblast.core.stages.traceback import ProteinTracer, UngappedTracer
from cyblast.core.stats.parameters import Parameters
from cyblast.core.stats.scoring import ScoringSystem

# These never change, and making them would take longer than a search of one pair does.
_word_rule, _adjuster = lru_cache(8)(WordRule), lru_cache(8)(MatrixAdjuster)
_genetic_code, _seg_masker = lru_cache(8)(GeneticCode), lru_cache(8)(SegMasker)


class ProteinSearch:
    seeds_parts = False  # proteins are short and many, and a genome has six frames, so subjects divide well enough

    def __init__(
        self, options: SearchOptions, scoring: ScoringSystem, source: SeqSrc, size: DatabaseSize, backend: Backend
    ) -> None:
        translation = options.translation or Translation(None, None)
        self.source = source
        self.parameters = _parameters(options, scoring, size)
        self.subject_code = _genetic_code(translation.subject_code) if translation.subject_code else None
        self._query_code = _genetic_code(translation.query_code) if translation.query_code else None
        self._options, self._backend, self._translation = options, backend, translation
        self._seg = _seg_masker(*options.seg) if options.seg else None
        residues = size.letters * (2 if self.subject_code else 1)
        self._seeding = ProteinSeeding(_word_rule(options, scoring), backend, residues, options.counts_words)
        mode = options.composition_mode
        self._adjuster = _adjuster(scoring, mode, backend) if mode else None

    def contexts(self, queries: SequenceBlk, threads: Threads = ONE_THREAD) -> QueryInfo:
        soft = self._options.soft_masking
        if self._query_code is None:
            return QueryInfo(masked_proteins(queries, self._seg, soft))
        frames = masked_frames(queries, self._query_code, self._seg, soft, self._translation.strands)
        return QueryInfo(frames, FRAMES, queries.lengths())

    def split(self, queries: SequenceBlk) -> list[Chunk]:
        if self._query_code:
            return split_translated(queries.lengths())
        return split_batch(queries.lengths(), self._options.chunk_size)

    def cutter(self, queries: SequenceBlk) -> Cutter:
        return partial(cut_pieces, queries)

    def seeders(self, queries: QueryInfo, part: range) -> Callable[[], Seeder]:
        return self._seeding.prepare(queries)

    def extender(self, queries: QueryInfo, parts: SubjectParts) -> Extender:
        return ProteinExtender(self.parameters, queries, self._backend) if self._options.gapped else UngappedExtender()

    def frame_reader(self) -> FrameReader | None:
        code = self.subject_code
        return FrameReader(code, self.source, self._options.subject_masks == "hard") if code else None

    def tracer(self, queries: QueryInfo) -> Tracer:
        options, frames = self._options, self.frame_reader()
        if not options.gapped:
            return UngappedTracer(self.parameters, queries, frames)
        if options.use_sw_tback:
            from cyblast.core.stages.sw_traceback import SmithWatermanRealigner

            return SmithWatermanRealigner(self.parameters, queries, self._backend, self._adjuster, frames)
        if self._adjuster:
            return Realigner(self.parameters, queries, self._backend, self._adjuster, frames)
        return ProteinTracer(self.parameters, queries, self._backend, frames)


def _parameters(options: SearchOptions, scoring: ScoringSystem, size: DatabaseSize) -> Parameters:
    if not options.translation:
        return Parameters(options, scoring, size)
    from cyblast.core.stats.translated_parameters import TranslatedParameters

    return TranslatedParameters(options, scoring, size)
