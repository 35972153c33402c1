"""The stages of a search, in order. They are the same for every program."""

from collections.abc import Sequence

from cyblast.core.alignments import Alignments
from cyblast.core.backend import Backend
from cyblast.core.early_stop import pass_over_late_subjects
from cyblast.core.hitlist import HitLists
from cyblast.core.options import DatabaseSize, SearchOptions
from cyblast.core.parameters import Parameters
from cyblast.core.preliminary import SubjectSearch
from cyblast.core.programs import Blastp, Program
from cyblast.core.query_info import QueryInfo
from cyblast.core.ranking import Ranking
from cyblast.core.scoring import ScoringSystem
from cyblast.core.seqsrc import SeqSrc
from cyblast.core.sequence import SequenceBlk
from cyblast.core.split_query import cut_pieces, join_pieces, split_batch
from cyblast.core.traceback import trace_hits
from cyblast.core.work import RunOnThreads, on_this_thread, share

SUBJECT_PIECES = 256  # at least, so that threads finish together
MOST_SUBJECTS_IN_PIECE = 2000
MOST_HITS_IN_PIECE = 16


class Engine:
    """Searches batches of queries against one set of subjects. Any number of searches may run at once."""

    def __init__(
        self, options: SearchOptions, scoring: ScoringSystem, subjects: SeqSrc, size: DatabaseSize, backend: Backend
    ) -> None:
        self._options = options
        self._subjects = subjects
        self._parameters = Parameters(options, scoring, size)
        self._program: Program = Blastp(self._parameters, backend)

    def search(self, queries: SequenceBlk, run: RunOnThreads = on_this_thread) -> list[Alignments]:
        """The alignments of each query. As in BLAST+, a few rules depend on which queries share a batch."""
        contexts = self._contexts(queries)
        chunks = split_batch(queries.lengths(), self._options.chunk_size) if self._options.gapped else []
        hits = self._find_in_chunks(queries, contexts, chunks, run) if chunks else self._find(contexts, run)
        self._trace(contexts, hits, run)
        return self._rank(contexts, hits, run)

    def _contexts(self, queries: SequenceBlk, search_spaces: Sequence[int] | None = None) -> QueryInfo:
        contexts = self._program.contexts(queries)
        self._parameters.apply_to(contexts, search_spaces)
        return contexts

    def _find(self, contexts: QueryInfo, run: RunOnThreads) -> HitLists:
        """The preliminary stage: each query's best subjects, with scores and boxes but no paths."""
        program, count = self._program, self._subjects.oid_count
        new_seeder = program.seeders(contexts)
        step = min(count // SUBJECT_PIECES + 1, MOST_SUBJECTS_IN_PIECE)
        searches = share(
            run,
            range(0, count, step),
            lambda: SubjectSearch(self._parameters, contexts, self._subjects, new_seeder(), program.extender(contexts)),
            lambda search, start: search.search(start, min(start + step, count)),
        )
        hits = self._new_hit_lists(contexts)
        for search in searches:
            hits.absorb(search.hits)
        hits.finish()
        return hits

    def _find_in_chunks(
        self, queries: SequenceBlk, contexts: QueryInfo, chunks: list[list[tuple[int, int, int]]], run: RunOnThreads
    ) -> HitLists:
        hits = self._new_hit_lists(contexts)
        for chunk in chunks:
            pieces = [piece for piece in chunk if contexts[piece[0]]["valid"]]
            search_spaces = [contexts[query]["search_space"] for query, _, _ in pieces]
            join_pieces(hits, self._find(self._contexts(cut_pieces(queries, pieces), search_spaces), run), pieces)
        return hits

    def _new_hit_lists(self, contexts: QueryInfo) -> HitLists:
        return HitLists(contexts.query_count, self._parameters.preliminary_hitlist_size)

    def _trace(self, contexts: QueryInfo, hits: HitLists, run: RunOnThreads) -> None:
        step = MOST_HITS_IN_PIECE
        share(
            run,
            [
                (query, start, start + step)
                for query, count in enumerate(hits.counts())
                for start in range(0, count, step)
            ],
            lambda: self._program.tracer(contexts),
            lambda tracer, piece: trace_hits(tracer, self._subjects, hits, *piece),
        )

    def _rank(self, contexts: QueryInfo, hits: HitLists, run: RunOnThreads) -> list[Alignments]:
        options, queries = self._options, range(contexts.query_count)
        realigned = options.gapped and (options.composition_mode or options.use_sw_tback)
        overflowed = pass_over_late_subjects(hits, options) if realigned else [None for _ in queries]
        results: dict[int, Alignments] = {}

        def finish(ranking: Ranking, query: int) -> None:
            results[query] = ranking.finish(hits, query, overflowed[query])

        share(run, queries, lambda: Ranking(options, contexts, self._subjects), finish)
        return [results[query] for query in queries]
