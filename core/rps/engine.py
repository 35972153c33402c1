"""RPS-BLAST: proteins, or the frames of nucleotides, against a database of profiles."""

from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from cyblast.core.backend import Backend
from cyblast.core.composition.matrices import MatrixAdjuster
from cyblast.core.division.work import ONE_THREAD, Threads, share
from cyblast.core.engine import Outcome
from cyblast.core.hits.alignments import Alignments
from cyblast.core.hits.contests import contest_for
from cyblast.core.hits.hitlist import HitLists
from cyblast.core.hits.ranking import Ranking
from cyblast.core.letters.translate import FrameReader, GeneticCode
from cyblast.core.options import DatabaseSize, SearchOptions
from cyblast.core.programs.proteins import ProteinSearch
from cyblast.core.query_info import QueryInfo
from cyblast.core.rps.preliminary import ProfileScan
from cyblast.core.rps.roles import ReversedParameters
from cyblast.core.rps.seeding import ProfileSeeder, SweepSeeder, TableSeeder
from cyblast.core.rps.traceback import (
    FrequencyTracer,
    ProfileTracer,
    ScoreTracer,
    hits_by_profile,
    merge_volumes,
    set_bit_scores,
)
from cyblast.core.rps.volume import ProfileVolume
from cyblast.core.seqsrc import MemorySeqSrc, SeqSrc
from cyblast.core.sequence import SequenceBlk
from cyblast.core.stats.scoring import ScoringSystem

PROFILES_IN_PIECE = 16
HITS_IN_PIECE = 64


class Profiles(NamedTuple):
    """A profile database. Its source has the sequence of each profile."""

    source: SeqSrc
    size: DatabaseSize
    volumes: Sequence[ProfileVolume]  # in the order of their OIDs
    scale: int  # stored scores have this many units to a raw one


class ProfileEngine:
    """Like Engine, but results do not depend on which queries share a batch."""

    def __init__(self, options: SearchOptions, scoring: ScoringSystem, profiles: Profiles, backend: Backend) -> None:
        self._options, self._profiles, self._backend = options, profiles, backend
        self._program = ProteinSearch(options, scoring, profiles.source, profiles.size, backend)
        self._stored = ReversedParameters(self._program.parameters, profiles.scale, profiles.scale)
        # BLAST+ leaves the X-drop at the database's scale even where the scores are made anew.
        self._unscaled = ReversedParameters(self._program.parameters, 1, profiles.scale)
        self._adjuster = MatrixAdjuster(scoring, 1, backend) if options.composition_mode else None
        self._first_oids = [volume.first_oid for volume in profiles.volumes]

    def search(self, queries: SequenceBlk, threads: Threads = ONE_THREAD) -> Outcome:
        contexts = self._program.contexts(queries)
        parameters, space, frames = self._program.parameters, self._options.searchsp, contexts.contexts_per_query
        # In the preliminary stage, BLAST+ divides a given search space among the frames.
        parameters.apply_to(contexts, [max(space // frames, 1)] * len(contexts) if space else None)
        hits, segment_count = self._find(contexts, sum(queries.lengths()), threads)
        if space:
            parameters.apply_to(contexts)
        self._trace(queries, contexts, hits, threads)
        return Outcome(self._rank(queries, contexts, hits), segment_count, contexts)

    def _find(self, contexts: QueryInfo, letters: int, threads: Threads) -> tuple[HitLists, int]:
        source = self._profiles.source
        pieces = [
            (volume, first, min(first + PROFILES_IN_PIECE, volume.first_oid + volume.count))
            for volume in self._profiles.volumes
            for first in range(volume.first_oid, volume.first_oid + volume.count, PROFILES_IN_PIECE)
        ]

        def search(scan: ProfileScan, piece: tuple[ProfileVolume, int, int]) -> None:
            scan.search(*piece)
            threads.watcher.advance(letters / len(pieces))

        scans = share(
            threads, pieces, lambda: ProfileScan(self._stored, contexts, source, self._seeder(), self._backend), search
        )
        hits = HitLists(contexts.query_count, self._stored.preliminary_hitlist_size)
        for scan in scans:
            hits.absorb(scan.hits)
        hits.finish()
        segment_count = sum(scan.segment_count for scan in scans)
        counts = {name: sum(getattr(scan.extender, name) for scan in scans) for name in ("gapped_tried", "gapped_kept")}
        threads.watcher.count({**counts, "ungapped_kept": segment_count})
        return hits, segment_count

    def _seeder(self) -> ProfileSeeder:
        window = self._options.window_size
        if self._backend.name == "scalar":
            return TableSeeder(window)
        return SweepSeeder(window, self._profiles.scale, self._backend)

    def _trace(self, queries: SequenceBlk, contexts: QueryInfo, hits: HitLists, threads: Threads) -> None:
        def trace(tracer: ProfileTracer, piece: list[tuple[int, int, int]]) -> None:
            for oid, query, index in piece:
                tracer.trace(self._volume_of(oid), hits, query, index)

        places = hits_by_profile(hits)
        pieces = [places[start : start + HITS_IN_PIECE] for start in range(0, len(places), HITS_IN_PIECE)]
        share(threads, pieces, lambda: self._tracer(queries, contexts), trace)

    def _tracer(self, queries: SequenceBlk, contexts: QueryInfo) -> ProfileTracer:
        source, translation = self._profiles.source, self._options.translation
        if self._adjuster is None:
            return ScoreTracer(self._stored, contexts, source, self._backend)
        code = translation and translation.query_code
        frames = FrameReader(GeneticCode(code), MemorySeqSrc(queries)) if code else None
        return FrequencyTracer(self._unscaled, contexts, source, self._backend, self._adjuster, frames)

    def _rank(self, queries: SequenceBlk, contexts: QueryInfo, hits: HitLists) -> list[Alignments]:
        options, results = self._options, []
        ranking = Ranking(options, contexts, self._profiles.source, queries)
        for query in range(contexts.query_count):
            contest = contest_for(self._program.parameters, contexts, query, True) if options.has_contests else None
            results.append(ranking.finish(hits, query, None, contest))
            set_bit_scores(results[-1], self._stored, self._volume_of)
            if len(self._first_oids) > 1:
                merge_volumes(results[-1], self._volume_of)
        return results

    def _volume_of(self, oid: int) -> ProfileVolume:
        return self._profiles.volumes[bisect_right(self._first_oids, oid) - 1]
