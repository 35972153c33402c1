"""One pass of a batch over all subjects, divided among threads."""

from collections.abc import Callable
from itertools import accumulate, pairwise
from typing import NamedTuple, TypeAlias

from cyblast.core.division.subject_parts import SubjectParts
from cyblast.core.division.work import Piece, Threads, share
from cyblast.core.hits.contests import PreliminaryContests
from cyblast.core.hits.hitlist import UNLIMITED, HitLists
from cyblast.core.programs.program import Program
from cyblast.core.query_info import QueryInfo
from cyblast.core.stages.base import Extender, Seeder
from cyblast.core.stages.preliminary import ChunkHsps, SubjectSearch

SUBJECT_PIECES = 256  # at least, so that threads finish together
MOST_SUBJECTS_IN_PIECE = 2000
PIECES_IN_ROUND = 16  # for each thread
LETTERS_IN_PIECE = 5_000_000  # about: no subject is divided more finely
STAGE_COUNTS = ("ungapped_tried", "gapped_tried", "gapped_kept")  # attributes of the seeders and extenders that count

_Searches: TypeAlias = dict[range, SubjectSearch]  # of one thread, by their part of the queries


class Portion(NamedTuple):
    """What one process does of a pass. Only a program that `seeds_parts` can leave out queries."""

    queries: range
    oids: range


class SubjectPass:
    """The pieces of work are ranges of subjects, then the chunks of long subjects.

    If those are too few to occupy the threads, each is done once for each of several parts of the queries.
    """

    def __init__(self, program: Program, queries: QueryInfo, threads: Threads, portion: Portion | None = None) -> None:
        self._program, self._queries, self._threads = program, queries, threads
        part, self._oids = portion or (range(queries.query_count), range(program.source.oid_count))
        self._parts = self._divide_queries(part)
        self._seeders: dict[range, Callable[[], Seeder]] = {}
        self._workers: list[_Searches] = [{} for _ in range(threads.number)]
        self._stages: list[Seeder | Extender] = []  # of all threads
        # About how many letters of the queries as they were given fall to each part and subject.
        letters = queries.concatenated_length / min(queries.contexts_per_query, 2)
        self._subject_share = letters / len(self._parts) / max(program.source.oid_count, 1)

    def run(self) -> tuple[HitLists, int]:
        """Each query's best subjects, and the number of ungapped segments that were found.

        Contests cannot be held among only some of the subjects, so all hits of those are then kept.
        """
        share(self._threads, self._parts, lambda: self._program, self._prepare_part)
        parameters, count = self._program.parameters, len(self._oids)
        starts = self._oids[:: min(count // SUBJECT_PIECES + 1, MOST_SUBJECTS_IN_PIECE)]
        if not parameters.options.has_contests:
            hits = self._search_subjects(starts, parameters.preliminary_hitlist_size)
            hits.finish()
        elif count == self._program.source.oid_count:
            hits = self._hold_contests(starts)
        else:
            hits = self._search_subjects(starts, UNLIMITED)
        segment_count = sum(search.segment_count for search in self._searches())
        self._report_counts(segment_count)
        return hits, segment_count

    def _report_counts(self, segment_count: int) -> None:
        names = STAGE_COUNTS + ("word_hits",) * self._program.parameters.options.counts_words
        counts = dict.fromkeys(names, 0)
        for stage in self._stages:
            for name in names:
                counts[name] += getattr(stage, name, 0)
        self._threads.watcher.count({**counts, "ungapped_kept": segment_count})

    def _hold_contests(self, starts: range) -> HitLists:
        """Contests need every hit, in the order of the subjects. Working in rounds keeps few of them waiting."""
        contests = PreliminaryContests(self._program.parameters, self._queries)
        size = PIECES_IN_ROUND * self._threads.number
        for first in range(0, len(starts), size):
            contests.take(self._search_subjects(starts[first : first + size], UNLIMITED))
        return contests.winners()

    def _divide_queries(self, whole: range) -> list[range]:
        program, count = self._program, self._threads.number
        pieces = max(program.source.oid_count, program.parameters.size.letters // LETTERS_IN_PIECE)
        if not program.seeds_parts or count == 1 or pieces >= 4 * count or not whole:
            return [whole]
        lengths = self._queries.block.lengths()[:: self._queries.contexts_per_query]
        return [whole[part.start : part.stop] for part in even_parts(lengths[whole.start : whole.stop], count)]

    def _prepare_part(self, program: Program, part: range) -> None:
        self._seeders[part] = program.seeders(self._queries, part)

    def _search_subjects(self, starts: range, limit: int) -> HitLists:
        chunks: list[tuple[range, int, int, int]] = []

        def search_range(searches: _Searches, piece: tuple[range, int]) -> None:
            part, start = piece
            stop = min(start + starts.step, self._oids.stop)
            left = self._search(searches, part).search(start, stop)
            chunks.extend([(part, *chunk) for chunk in left])
            self._advance(stop - start - (len({oid for oid, _, _ in left}) if left else 0))

        self._share([(part, start) for start in starts for part in self._parts], search_range)
        if chunks:
            self._search_chunks(chunks)
        hits = HitLists(self._queries.query_count, limit)
        for search in self._searches():
            hits.absorb(search.hits)
        return hits

    def _search_chunks(self, chunks: list[tuple[range, int, int, int]]) -> None:
        found: dict[tuple[range, int], dict[tuple[int, int], ChunkHsps]] = {}
        for part, oid, frame, start in chunks:  # entered in order, whichever is done first
            found.setdefault((part, oid), {})[frame, start] = ChunkHsps()

        def search_chunk(searches: _Searches, chunk: tuple[range, int, int, int]) -> None:
            part, oid, frame, start = chunk
            found[part, oid][frame, start] = self._search(searches, part).search_chunk(oid, frame, start)
            self._advance(1 / len(found[part, oid]))

        def join_chunks(searches: _Searches, subject: tuple[range, int]) -> None:
            part, oid = subject
            self._search(searches, part).join_chunks(oid, found.pop(subject).values())

        self._share(chunks, search_chunk)
        self._share(list(found), join_chunks)

    def _advance(self, subjects: float) -> None:
        self._threads.watcher.advance(subjects * self._subject_share)

    def _share(self, pieces: list[Piece], do: Callable[[_Searches, Piece], None]) -> None:
        share(self._threads, pieces, self._workers.copy().pop, do)

    def _searches(self) -> list[SubjectSearch]:
        return [search for worker in self._workers for search in worker.values()]

    def _search(self, searches: _Searches, part: range) -> SubjectSearch:
        if part not in searches:
            program, queries = self._program, self._queries
            tracer = None if program.parameters.options.gapped else program.tracer(queries)
            parts = SubjectParts(program.parameters.options, program.subject_code)
            seeder, extender = self._seeders[part](), program.extender(queries, parts)
            self._stages += seeder, extender
            searches[part] = SubjectSearch(program.parameters, queries, program.source, parts, seeder, extender, tracer)
        return searches[part]


def even_parts(lengths: list[int], count: int) -> list[range]:
    """At most `count` ranges of indices, with about the same total length."""
    total = max(sum(lengths), 1)
    middles = [end - length / 2 for end, length in zip(accumulate(lengths), lengths, strict=True)]
    owners = [min(int(middle * count / total), count - 1) for middle in middles]
    starts = [index for index, owner in enumerate(owners) if index == 0 or owner != owners[index - 1]]
    return [range(start, stop) for start, stop in pairwise([*starts, len(lengths)])]
