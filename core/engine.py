"""The stages of a search, in order. They are the same for every program."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import accumulate
from operator import mul
from typing import TYPE_CHECKING

from cyblast.core.backend import Backend
from cyblast.core.composition.early_stop import pass_over_late_subjects
from cyblast.core.division.query_parts import even_parts
from cyblast.core.division.split_query import join_pieces
from cyblast.core.division.subject_pass import Portion, SubjectPass
from cyblast.core.division.work import ONE_THREAD, Threads, even_pieces, overlapped, share
from cyblast.core.hits.alignments import Alignments
from cyblast.core.hits.hitlist import HitLists
from cyblast.core.hits.ranking import Ranking
from cyblast.core.options import DatabaseSize, SearchOptions
from cyblast.core.programs.program import Chunk, program_for
from cyblast.core.query_info import QueryInfo
from cyblast.core.seqsrc import SeqSrc
from cyblast.core.sequence import SequenceBlk
from cyblast.core.stages.base import Tracer
from cyblast.core.stages.traceback import trace_hits
from cyblast.core.stats.scoring import ScoringSystem
from cyblast.core.tuples import NamedTuple

if TYPE_CHECKING:
    from cyblast.core.hits.contest import Contest
    from cyblast.core.profiles.pssm import Pssm

LEAST_PARTS, USUAL_PARTS = 4, 12  # for each thread, of a batch that is completed gradually


class Outcome(NamedTuple):
    alignments: Sequence[Alignments]  # by query
    segment_count: int  # from which blastn chooses the size of its next batch; 0 if this one was split
    contexts: QueryInfo  # with the masks and statistics of the queries


class Preliminary(NamedTuple):
    """A batch after its preliminary stage."""

    queries: SequenceBlk
    contexts: QueryInfo
    hits: HitLists
    segment_count: int


class CutChunk(NamedTuple):
    """One chunk of a split batch."""

    pieces: Chunk
    queries: SequenceBlk  # the pieces, as queries of their own
    search_spaces: list[int]  # by context: those of the whole queries


class Engine:
    """Searches batches of queries against one set of subjects. Any number of searches may run at once.

    With a PSSM, a batch is the one protein that it scores.
    `search` is `begin` and then `complete`. The other methods are their steps, which different processes may take.
    """

    def __init__(
        self,
        options: SearchOptions,
        scoring: ScoringSystem,
        subjects: SeqSrc,
        size: DatabaseSize,
        backend: Backend,
        pssm: "Pssm | None" = None,
    ) -> None:
        self._options, self._pssm = options, pssm
        # Which subjects BLAST+ then passes over depends on all queries of the batch.
        self._realigns = options.gapped and bool(options.composition_mode or options.use_sw_tback)
        self._program = program_for(options, scoring, subjects, size, backend)
        if pssm is not None and pssm.gapped_lambda:
            self._program.parameters.set_gapped_lambda(pssm.gapped_lambda)

    def search(self, queries: SequenceBlk, threads: Threads = ONE_THREAD, uncut: SequenceBlk | None = None) -> Outcome:
        """As in BLAST+, a few rules depend on which queries share a batch.

        If it is split, its pieces are cut from `uncut` where that is given: the same queries with other masks.
        """
        return self.complete(self.begin(queries, threads, uncut), threads)

    def begin(self, queries: SequenceBlk, threads: Threads, uncut: SequenceBlk | None = None) -> Preliminary:
        contexts = self.contexts(queries, threads=threads)
        chunks = self.split(queries)
        if not chunks:
            return Preliminary(queries, contexts, *self.find(contexts, threads))

        def find_in(chunk: CutChunk) -> tuple[Chunk, HitLists]:
            return chunk.pieces, self.find(self.contexts(chunk.queries, chunk.search_spaces, threads), threads)[0]

        cut = self.cut(queries if uncut is None else uncut, contexts, chunks)
        found = overlapped(threads, (partial(find_in, chunk) for chunk in cut))
        return Preliminary(queries, contexts, self.join(contexts, found), 0)

    def complete(self, begun: Preliminary, threads: Threads) -> Outcome:
        queries, contexts, hits, segment_count = begun
        return Outcome(self.finish(queries, contexts, hits, threads), segment_count, contexts)

    def complete_gradually(self, begun: Preliminary, threads: Threads) -> Outcome:
        """`complete`, but if the work divides evenly among the queries, their alignments are still pending."""
        if threads.pool is None or self._realigns or self._pssm is not None:
            return self.complete(begun, threads)
        counts = begun.hits.counts()
        weights = list(map(mul, counts, begun.queries.lengths()))
        if max(weights) * LEAST_PARTS * threads.number >= sum(weights):
            return self.complete(begun, threads)
        from cyblast.core.division.pending import Pending

        finish = partial(self._finish_part, begun, list(accumulate(counts, initial=0)))
        alignments = Pending(threads, even_parts(weights, USUAL_PARTS * threads.number), finish)
        return Outcome(alignments, begun.segment_count, begun.contexts)

    @property
    def divides_queries(self) -> bool:
        """Whether a portion may have less than all the queries of its batch."""
        return self._program.seeds_parts

    def contexts(
        self, queries: SequenceBlk, search_spaces: Sequence[int] | None = None, threads: Threads = ONE_THREAD
    ) -> QueryInfo:
        """The masks and statistics of a batch, without a search. The threads will also link its HSPs."""
        contexts = self._program.contexts(queries, threads)
        if self._pssm is not None and search_spaces is None:  # BLAST+ scores pieces with the matrix
            self._pssm.attach(contexts)
        self._program.parameters.apply_to(contexts, search_spaces)
        if self._options.linking:
            from cyblast.core.link_hsps import linker_for

            contexts.linker = linker_for(self._program.parameters, contexts, threads)
        return contexts

    def split(self, queries: SequenceBlk) -> list[Chunk]:
        """No chunks if the batch is searched whole."""
        return self._program.split(queries) if self._options.gapped else []

    def cut(self, queries: SequenceBlk, contexts: QueryInfo, chunks: list[Chunk]) -> Iterator[CutChunk]:
        cut, each = self._program.cutter(queries), contexts.contexts_per_query
        for chunk in chunks:
            pieces = [piece for piece in chunk if contexts.is_searched(piece[0])]
            spaces = [contexts[query * each + k]["search_space"] for query, _, _ in pieces for k in range(each)]
            yield CutChunk(pieces, cut(pieces), spaces)

    def find(self, contexts: QueryInfo, threads: Threads, portion: Portion | None = None) -> tuple[HitLists, int]:
        """The preliminary stage of a batch or a chunk: its hits, and the number of its ungapped segments."""
        return SubjectPass(self._program, contexts, threads, portion).run()

    def hold_contests(self, contexts: QueryInfo, found: HitLists) -> HitLists:
        """What `find` leaves undone if it is given ranges of the subjects. `found` has the hits of them all."""
        from cyblast.core.hits.contests import PreliminaryContests

        contests = PreliminaryContests(self._program.parameters, contexts)
        contests.take(found)
        return contests.winners()

    def join(self, contexts: QueryInfo, found: Iterable[tuple[Chunk, HitLists]]) -> HitLists:
        """The hits of a split batch, from the pieces and the hits of its chunks in order."""
        hits = HitLists(contexts.query_count, self._program.parameters.preliminary_hitlist_size)
        for pieces, chunk_hits in found:
            join_pieces(contexts, hits, chunk_hits, pieces)
        return hits

    def finish(self, queries: SequenceBlk, contexts: QueryInfo, hits: HitLists, threads: Threads) -> list[Alignments]:
        """Trace, filter and rank the best subjects of the whole database. This uses up the hits."""
        final = self._final_contexts(queries, contexts)
        if self._options.gapped:
            self._trace(final, hits, threads)
        return self._rank(queries, final, hits, threads)

    def _final_contexts(self, queries: SequenceBlk, contexts: QueryInfo) -> QueryInfo:
        """A rescaled PSSM has a K of its own, which reports do not show."""
        if self._pssm is None or not self._options.composition_mode:
            return contexts
        from cyblast.core.composition.pssm_rescaling import PssmRescaler

        final = self.contexts(queries)
        PssmRescaler(self._program.parameters.scoring).set_final_statistics(final)
        return final

    def _finish_part(self, begun: Preliminary, firsts: list[int], part: range) -> list[Alignments]:
        """On one thread, and only if subjects are not realigned."""
        queries, contexts, hits, _ = begun
        if self._options.gapped:
            piece = range(firsts[part.start], firsts[part.stop])
            self._trace_piece(hits, firsts, self._program.tracer(contexts), piece)
        ranking = Ranking(self._options, contexts, self._program.source, queries)
        return ranking.finish_run(hits, part.start, [None] * len(part), self._final_contests(contexts, part))

    def _trace(self, contexts: QueryInfo, hits: HitLists, threads: Threads) -> None:
        firsts = list(accumulate(hits.counts(), initial=0))
        trace = partial(self._trace_piece, hits, firsts)
        share(threads, even_pieces(firsts[-1], threads), lambda: self._program.tracer(contexts), trace)

    def _trace_piece(self, hits: HitLists, firsts: list[int], tracer: Tracer, piece: range) -> None:
        """The hits are numbered straight through the queries, and `firsts` has the number of each query's first."""
        query = bisect_right(firsts, piece.start) - 1
        start, masks_hard = piece.start - firsts[query], self._options.subject_masks == "hard"
        trace_hits(tracer, self._program.source, hits, query, start, start + len(piece), masks_hard)

    def _rank(self, batch: SequenceBlk, contexts: QueryInfo, hits: HitLists, threads: Threads) -> list[Alignments]:
        options, source, count = self._options, self._program.source, contexts.query_count
        if options.iterated:
            options = options._replace(hitlist_size=self._program.parameters.preliminary_hitlist_size)
        overflows = pass_over_late_subjects(hits, options) if self._realigns else [None] * count
        results: dict[int, list[Alignments]] = {}  # by the first query of each piece

        def finish(ranking: Ranking, piece: range) -> None:
            contests = self._final_contests(contexts, piece)
            results[piece.start] = ranking.finish_run(
                hits, piece.start, [overflows[query] for query in piece], contests
            )

        share(threads, even_pieces(count, threads), partial(Ranking, options, contexts, source, batch), finish)
        return [alignments for first in sorted(results) for alignments in results[first]]

    def _final_contests(self, contexts: QueryInfo, queries: range) -> "list[Contest | None]":
        if not self._options.has_contests:
            return [None] * len(queries)
        from cyblast.core.hits.contests import contest_for

        return [contest_for(self._program.parameters, contexts, query, True) for query in queries]
