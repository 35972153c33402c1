"""The stages of a search, in order. They are the same for every program."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from cyblast.core.backend import Backend
from cyblast.core.composition.early_stop import pass_over_late_subjects
from cyblast.core.division.split_query import join_pieces
from cyblast.core.division.subject_pass import Portion, SubjectPass
from cyblast.core.division.work import ONE_THREAD, Threads, share
from cyblast.core.hits.alignments import Alignments
from cyblast.core.hits.contests import PreliminaryContests, contest_for
from cyblast.core.hits.hitlist import HitLists
from cyblast.core.hits.ranking import Ranking
from cyblast.core.options import DatabaseSize, SearchOptions
from cyblast.core.programs.program import Chunk, program_for
from cyblast.core.query_info import QueryInfo
from cyblast.core.seqsrc import SeqSrc
from cyblast.core.sequence import SequenceBlk
from cyblast.core.stages.traceback import trace_hits
from cyblast.core.stats.scoring import ScoringSystem

if TYPE_CHECKING:
    from cyblast.core.profiles.pssm import Pssm

TRACEBACK_PIECES = 1024  # about; enough for threads to finish together, and for Ctrl-C to get through


class Outcome(NamedTuple):
    alignments: list[Alignments]  # by query
    segment_count: int  # from which blastn chooses the size of its next batch; 0 if this one was split
    contexts: QueryInfo  # with the masks and statistics of the queries


class CutChunk(NamedTuple):
    """One chunk of a split batch."""

    pieces: Chunk
    queries: SequenceBlk  # the pieces, as queries of their own
    search_spaces: list[int]  # by context: those of the whole queries


class Engine:
    """Searches batches of queries against one set of subjects. Any number of searches may run at once.

    With a PSSM, a batch is the one protein that it scores.
    `search` does all; the other methods are its steps, which different processes may take.
    """

    def __init__(
        self,
        options: SearchOptions,
        scoring: ScoringSystem,
        subjects: SeqSrc,
        size: DatabaseSize,
        backend: Backend,
        pssm: Pssm | None = None,
    ) -> None:
        self._options, self._pssm = options, pssm
        self._program = program_for(options, scoring, subjects, size, backend)
        if pssm is not None and pssm.gapped_lambda:
            self._program.parameters.set_gapped_lambda(pssm.gapped_lambda)

    def search(self, queries: SequenceBlk, threads: Threads = ONE_THREAD) -> Outcome:
        """As in BLAST+, a few rules depend on which queries share a batch."""
        contexts = self.contexts(queries)
        if chunks := self.split(queries):
            found = (
                (pieces, self.find(self.contexts(block, spaces), threads)[0])
                for pieces, block, spaces in self.cut(queries, contexts, chunks)
            )
            hits, segment_count = self.join(contexts, found), 0
        else:
            hits, segment_count = self.find(contexts, threads)
        return Outcome(self.finish(queries, contexts, hits, threads), segment_count, contexts)

    @property
    def divides_queries(self) -> bool:
        """Whether a portion may have less than all the queries of its batch."""
        return self._program.seeds_parts

    def contexts(self, queries: SequenceBlk, search_spaces: Sequence[int] | None = None) -> QueryInfo:
        """The masks and statistics of a batch, without a search."""
        contexts = self._program.contexts(queries)
        if self._pssm is not None and search_spaces is None:  # BLAST+ scores pieces with the matrix
            self._pssm.attach(contexts)
        self._program.parameters.apply_to(contexts, search_spaces)
        if self._options.linking:
            from cyblast.core.link_hsps import linker_for

            contexts.linker = linker_for(self._program.parameters, contexts)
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

    def _trace(self, contexts: QueryInfo, hits: HitLists, threads: Threads) -> None:
        program, counts = self._program, hits.counts()
        step = min(sum(counts) // TRACEBACK_PIECES + 1, 64)
        share(
            threads,
            [(query, start, start + step) for query, count in enumerate(counts) for start in range(0, count, step)],
            lambda: program.tracer(contexts),
            lambda tracer, piece: trace_hits(
                tracer, program.source, hits, *piece, self._options.subject_masks == "hard"
            ),
        )

    def _rank(self, batch: SequenceBlk, contexts: QueryInfo, hits: HitLists, threads: Threads) -> list[Alignments]:
        options, queries = self._options, range(contexts.query_count)
        if options.iterated:
            options = options._replace(hitlist_size=self._program.parameters.preliminary_hitlist_size)
        realigned = options.gapped and (options.composition_mode or options.use_sw_tback)
        overflowed = pass_over_late_subjects(hits, options) if realigned else [None for _ in queries]
        results: dict[int, Alignments] = {}

        def finish(ranking: Ranking, query: int) -> None:
            contest = contest_for(self._program.parameters, contexts, query, True) if options.has_contests else None
            results[query] = ranking.finish(hits, query, overflowed[query], contest)

        share(threads, queries, lambda: Ranking(options, contexts, self._program.source, batch), finish)
        return [results[query] for query in queries]
