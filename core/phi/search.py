"""PHI-BLAST: the alignments of one query that hold a pattern in both sequences."""

from cyblast.core.backend import Backend
from cyblast.core.division.work import ONE_THREAD, Threads, share
from cyblast.core.hits.alignments import Alignments
from cyblast.core.hits.contests import contest_for
from cyblast.core.hits.hitlist import HitLists
from cyblast.core.hits.ranking import Ranking
from cyblast.core.letters.masking import masked_proteins
from cyblast.core.letters.seg import SegMasker
from cyblast.core.phi.stages import PatternParameters, PatternStages
from cyblast.core.query_info import QueryInfo
from cyblast.core.seqsrc import SeqSrc
from cyblast.core.sequence import SequenceBlk
from cyblast.core.stages.traceback import trace_hits

SUBJECTS_IN_PIECE = 200
HITS_IN_PIECE = 8


class PatternSearch:
    """The search of one query, which can be looked at before it is run."""

    def __init__(self, parameters: PatternParameters, query: SequenceBlk, source: SeqSrc, backend: Backend) -> None:
        options = parameters.options
        seg = SegMasker(*options.seg) if options.seg else None
        self.contexts = QueryInfo(masked_proteins(query, seg, options.soft_masking))
        parameters.apply_to(self.contexts)
        self.occurrences = parameters.query_occurrences()
        self._parameters, self._source, self._backend = parameters, source, backend

    def run(self, threads: Threads = ONE_THREAD) -> list[Alignments]:
        """The alignments of each occurrence in the query."""
        hits = self._find(threads)
        share(
            threads,
            range(0, hits.counts()[0], HITS_IN_PIECE),
            self._stages,
            lambda stages, first: trace_hits(stages, self._source, hits, 0, first, first + HITS_IN_PIECE),
        )
        options = self._parameters.options
        contest = contest_for(self._parameters, self.contexts, 0, True) if options.has_contests else None
        return self._parameters.split(Ranking(options, self.contexts, self._source).finish(hits, 0, None, contest))

    def _stages(self) -> PatternStages:
        return PatternStages(self._parameters, self.contexts, self._backend, self._parameters.preliminary_hitlist_size)

    def _find(self, threads: Threads) -> HitLists:
        workers = share(
            threads,
            range(0, self._source.oid_count, SUBJECTS_IN_PIECE),
            self._stages,
            lambda stages, first: stages.search(self._source, first, first + SUBJECTS_IN_PIECE),
        )
        hits = HitLists(1, self._parameters.preliminary_hitlist_size)
        for stages in workers:
            hits.absorb(stages.hits)
        hits.finish()
        self._parameters.subject_occurrences = sum(stages.occurrence_count for stages in workers)
        return hits
