"""One pass of a batch over all subjects, divided among threads."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice, product
from typing import TypeAlias

from cyblast.core.division.query_parts import divide_queries
from cyblast.core.division.subject_parts import SubjectParts
from cyblast.core.division.work import Piece, Threads, share, shrinking
from cyblast.core.hits.hitlist import UNLIMITED, HitLists
from cyblast.core.programs.program import Program
from cyblast.core.query_info import QueryInfo
from cyblast.core.stages.base import Extender, Seeder
from cyblast.core.stages.preliminary import ChunkHsps, SubjectSearch
from cyblast.core.tuples import NamedTuple

LETTERS_IN_PIECE = 1 << 20  # about; seeding is faster on long runs of subjects
USUAL_PIECES = 256  # of a larger database
LEAST_PIECES = 4  # of a smaller one, so that there is progress to tell
MOST_SUBJECTS_IN_PIECE = 4000
PIECES_IN_ROUND = 16  # for each thread
STAGE_COUNTS = ("ungapped_tried", "gapped_tried", "gapped_kept")  # attributes of the seeders and extenders that count

_Chunk: TypeAlias = tuple[int, int]  # of a subject: its frame and start


class Portion(NamedTuple):
    """What one process does of a pass. Only a program that `seeds_parts` can leave out queries."""

    queries: range
    oids: range


class _Stages(NamedTuple):
    part: range  # of the contexts
    search: SubjectSearch
    seeder: Seeder
    extender: Extender


class _Worker:
    """It keeps stages only for its present part, since their scratch space can be as large as a chunk."""

    stages: _Stages | None = None


class _ChunkedSubject:
    """Gathers what each chunk of a subject gives for each part of a group."""

    def __init__(self, oid: int, chunks: list[_Chunk], parts: list[range]) -> None:
        self.oid = oid
        self.found = {chunk: {part: ChunkHsps() for part in parts} for chunk in chunks}  # in order, whichever is first
        self._countdown = list(range(len(chunks) * len(parts)))

    def add(self, chunk: _Chunk, part: range, hsps: ChunkHsps) -> bool:
        """Returns true for only one thread: that which brings the last piece."""
        self.found[chunk][part] = hsps
        return self._countdown.pop() == 0

    def by_chunk(self) -> Iterator[ChunkHsps]:
        for by_part in self.found.values():
            first, *others = by_part.values()
            for other in others:
                first.absorb(other)
            yield first


class SubjectPass:
    """The pieces of work are ranges of subjects, then the chunks of long subjects.

    If those are too few to occupy the threads, each is done once for each of several parts of the contexts.
    """

    def __init__(self, program: Program, queries: QueryInfo, threads: Threads, portion: Portion | None = None) -> None:
        self._program, self._queries, self._threads = program, queries, threads
        wanted, self._oids = portion or (range(queries.query_count), range(program.source.oid_count))
        self._groups = divide_queries(program, queries, wanted, self._oids, threads.number)
        self._parts = [part for group in self._groups for part in group]
        self._seeders: dict[range, Callable[[], Seeder]] = {}
        self._workers: list[_Worker] = []
        self._left_hits: list[HitLists] = []  # by stages that are gone
        self._counts: list[dict[str, int]] = []  # of their work
        # About how many letters of the queries as they were given fall to each part and subject.
        letters = queries.concatenated_length / min(queries.contexts_per_query, 2)
        self._subject_share = letters / len(self._parts) / max(program.source.oid_count, 1)

    def run(self) -> tuple[HitLists, int]:
        """Each query's best subjects, and the number of ungapped segments that were found.

        Contests cannot be held among only some of the subjects, so all hits of those are then kept.
        """
        share(self._threads, self._parts, lambda: self._program, self._prepare_part)
        parameters, ranges = self._program.parameters, shrinking(self._oids, self._largest_piece(), self._threads)
        if not parameters.options.has_contests:
            hits = self._search_subjects(ranges, parameters.preliminary_hitlist_size)
            hits.finish()
        elif len(self._oids) == self._program.source.oid_count:
            hits = self._hold_contests(ranges)
        else:
            hits = self._search_subjects(ranges, UNLIMITED)
        return hits, self._report_counts()

    def _largest_piece(self) -> int:
        size, count = self._program.parameters.size, len(self._oids)
        usual = max(LETTERS_IN_PIECE * size.sequences // max(size.letters, 1), count // USUAL_PIECES)
        return min(usual, count // LEAST_PIECES, MOST_SUBJECTS_IN_PIECE) + 1

    def _prepare_part(self, program: Program, part: range) -> None:
        self._seeders[part] = program.seeders(self._queries, part)

    def _hold_contests(self, ranges: Iterator[range]) -> HitLists:
        """Contests need every hit, in the order of the subjects. Working in rounds keeps few of them waiting."""
        from cyblast.core.hits.contests import PreliminaryContests

        contests = PreliminaryContests(self._program.parameters, self._queries)
        while some := list(islice(ranges, PIECES_IN_ROUND * self._threads.number)):
            contests.take(self._search_subjects(some, UNLIMITED))
        return contests.winners()

    def _search_subjects(self, ranges: Iterable[range], limit: int) -> HitLists:
        if len(self._groups[0]) == 1:
            chunked = self._search_short_subjects(ranges)
        else:  # the strands of a query can be joined only chunk by chunk
            chunked = [oid for oids in ranges for oid in oids if oid in self._program.source]
        if chunked:
            self._share(self._chunk_pieces(chunked), self._search_chunk)
        hits = HitLists(self._queries.query_count, limit)
        while self._left_hits:
            hits.absorb(self._left_hits.pop())
        for worker in self._workers:
            if worker.stages:
                hits.absorb(worker.stages.search.hits)
        return hits

    def _search_short_subjects(self, ranges: Iterable[range]) -> list[int]:
        """Returns the long ones."""
        long_oids: set[int] = set()

        def search_range(worker: _Worker, piece: tuple[range, range]) -> None:
            part, oids = piece
            left = {oid for oid, _, _ in self._search(worker, part).search(oids.start, oids.stop)}
            long_oids.update(left)
            self._advance(len(oids) - len(left))

        if len(self._parts) > 1:  # subjects are then few
            ranges = list(ranges)
        self._share(((part, oids) for part in self._parts for oids in ranges), search_range)
        return sorted(long_oids)

    def _chunk_pieces(self, oids: list[int]) -> Iterator[tuple[_ChunkedSubject, range, _Chunk]]:
        cutter = SubjectParts(self._program.parameters.options, self._program.subject_code)
        for group, oid in product(self._groups, oids):
            chunks = cutter.chunks(self._program.source.length(oid))
            subject = _ChunkedSubject(oid, chunks, group)
            yield from product([subject], group, chunks)

    def _search_chunk(self, worker: _Worker, piece: tuple[_ChunkedSubject, range, _Chunk]) -> None:
        subject, part, chunk = piece
        search = self._search(worker, part)
        if subject.add(chunk, part, search.search_chunk(subject.oid, *chunk)):
            search.join_chunks(subject.oid, subject.by_chunk())
        self._advance(1 / len(subject.found))

    def _advance(self, subjects: float) -> None:
        self._threads.watcher.advance(subjects * self._subject_share)

    def _share(self, pieces: Iterable[Piece], do: Callable[[_Worker, Piece], None]) -> None:
        known = iter(self._workers)
        used = share(self._threads, pieces, lambda: next(known, None) or _Worker(), do)
        self._workers = [*used, *known]

    def _search(self, worker: _Worker, part: range) -> SubjectSearch:
        if worker.stages is None or worker.stages.part != part:
            self._dismiss(worker)
            worker.stages = self._new_stages(part)
        return worker.stages.search

    def _new_stages(self, part: range) -> _Stages:
        program, queries = self._program, self._queries
        tracer = None if program.parameters.options.gapped else program.tracer(queries)
        parts = SubjectParts(program.parameters.options, program.subject_code)
        seeder, extender = self._seeders[part](), program.extender(queries, parts)
        search = SubjectSearch(program.parameters, queries, program.source, parts, seeder, extender, tracer)
        return _Stages(part, search, seeder, extender)

    def _dismiss(self, worker: _Worker) -> None:
        if worker.stages:
            (_, search, seeder, extender), worker.stages = worker.stages, None
            counts = {name: getattr(seeder, name, 0) + getattr(extender, name, 0) for name in self._count_names()}
            self._counts.append({**counts, "ungapped_kept": search.segment_count})
            self._left_hits.append(search.hits)

    def _count_names(self) -> tuple[str, ...]:
        return STAGE_COUNTS + ("word_hits",) * self._program.parameters.options.counts_words

    def _report_counts(self) -> int:
        """Returns that of the ungapped segments."""
        for worker in self._workers:
            self._dismiss(worker)
        totals = {name: sum(each[name] for each in self._counts) for name in (*self._count_names(), "ungapped_kept")}
        self._threads.watcher.count(totals)
        return totals["ungapped_kept"]
