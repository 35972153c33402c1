"""A search whose batches run on a cluster. The client reads the queries, and takes the results in their order."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple, get_args

from cyblast.api.batch_result import BatchResult
from cyblast.api.batches import Batches, FixedBatches
from cyblast.api.cluster import tasks
from cyblast.api.cluster.connection import Connection, Future
from cyblast.api.cluster.division import Division
from cyblast.api.cluster.plan import Plan, volumes_of
from cyblast.api.errors import OptionError, SequenceError, Warn
from cyblast.api.inputs.sequences import SequenceSource
from cyblast.api.options import SplitBy
from cyblast.api.progress import ProgressOption
from cyblast.api.queries import QueryBatch
from cyblast.api.search import Search, engine_options
from cyblast.api.settings import Settings
from cyblast.api.subjects import DatabaseSource
from cyblast.core.engine import Engine, Outcome
from cyblast.core.query_info import QueryInfo
from cyblast.core.sequence import SequenceBlk

# No further batch is read while both of these are in flight.
BATCHES_AHEAD = 4  # so that tracing one batch and reporting another overlap with searching
PORTIONS_AHEAD = 2  # for each slot
MERGED_AT_ONCE = 16  # hit lists; no worker has to hold those of a thousand ranges


class _Flight(NamedTuple):
    """A batch that the cluster has been given."""

    queries: QueryBatch
    block: SequenceBlk
    contexts: QueryInfo
    portions: int
    segment_count: Future | None  # None if the size of the next batch does not depend on it
    result: Future


class ClusterSearch(Search):
    """`client` is a Dask Client, or the address of a scheduler."""

    def __init__(
        self,
        settings: Settings,
        queries: SequenceSource,
        database: DatabaseSource | None,
        subjects: SequenceSource | None,
        warn: Warn,
        progress: ProgressOption = None,
        warns_about_queries: bool = True,
        *,
        client: object,
        split_by: SplitBy | None = None,
    ) -> None:
        if split_by not in (None, *get_args(SplitBy)):
            raise OptionError(f"split_by must be one of {', '.join(get_args(SplitBy))}, not {split_by!r}")
        if subjects is not None:
            raise OptionError("subject sequences cannot be searched on a cluster; make a database with makeblastdb")
        super().__init__(settings, queries, database, None, warn, progress, warns_about_queries)
        options, opened = engine_options(self._settings, self.subjects), self.subjects
        self._plan = Plan(options, settings.scoring, opened, settings.threads)
        self._local = Engine(options, settings.scoring, opened.source, opened.size, settings.backend)
        source = volumes_of(opened).source
        self._division = Division(source, opened.stored_letters, split_by, self._local.divides_queries)
        self._cluster = Connection(client)
        self._flights = deque[_Flight]()

    def batches(self) -> Iterator[BatchResult]:
        try:
            try:
                yield from self._keep_busy()
            except SequenceError:  # as in a local search, the batches before a faulty query are reported
                yield from self._land_all()
                raise
            yield from self._land_all()
        finally:
            self._flights.clear()  # which cancels their tasks
            self._monitor.close()
            self._cluster.close()

    def _keep_busy(self) -> Iterator[BatchResult]:
        """Submit every batch, and meanwhile give the results that are ready or must make room."""
        cluster, flights = self._cluster, self._flights
        plan = cluster.share(self._plan)
        if not cluster.slots():
            self._warn("The cluster has no workers yet; the search waits for them")
            cluster.result(plan)  # a waiting task also makes an adaptive cluster grow
        sizes = self._settings.batch_rule(self.subjects.size.letters)
        for queries, block in self._read(sizes):
            slots = cluster.slots()
            flights.append(self._submit(plan, slots, queries, self._without_repeats(block), sizes))
            counting = flights[-1].segment_count
            while flights and (flights[0].result.done() or self._is_full(len(slots))):
                yield self._land()
            sizes.learn(0 if counting is None else cluster.result(counting))

    def _is_full(self, slots: int) -> bool:
        portions = sum(flight.portions for flight in self._flights)
        return len(self._flights) >= BATCHES_AHEAD and portions >= PORTIONS_AHEAD * slots

    def _submit(
        self, plan: Future, slots: list[str], queries: QueryBatch, block: SequenceBlk, sizes: Batches
    ) -> _Flight:
        cluster, contexts = self._cluster, self._local.contexts(block)
        whole = cluster.share(tasks.pack_queries(block))
        chunks, passes, segment_count = [], [], None
        if split := self._local.split(block):
            for pieces, cut, spaces in self._local.cut(block, contexts, split):
                chunks.append(pieces)
                passes.append(self._submit_pass(plan, slots, cut, cluster.share(tasks.pack_queries(cut, spaces))))
        else:
            passes.append(self._submit_pass(plan, slots, block, whole))
            if not isinstance(sizes, FixedBatches):
                segment_count = cluster.submit(tasks.count_segments, passes[0][0])
        found, portions = zip(*passes, strict=True)
        result = cluster.submit(tasks.finish, plan, whole, chunks, *found)
        return _Flight(queries, block, contexts, sum(portions), segment_count, result)

    def _submit_pass(self, plan: Future, slots: list[str], block: SequenceBlk, packed: Future) -> tuple[Future, int]:
        """The best subjects of the whole database for a batch or a chunk, and the number of its portions."""
        submit, portions = self._cluster.submit, self._division.portions(block.lengths(), slots)
        found = [submit(tasks.find, plan, packed, portion, worker=worker) for portion, worker in portions]
        while len(found) > 1:
            starts = range(0, len(found), MERGED_AT_ONCE)
            found = [submit(tasks.merge, *found[start : start + MERGED_AT_ONCE]) for start in starts]
        divides_subjects = len(portions[0][0].oids) < self.subjects.source.oid_count
        if self._plan.options.has_contests and divides_subjects:
            return submit(tasks.hold_contests, plan, packed, found[0]), len(portions)
        return found[0], len(portions)

    def _land(self) -> BatchResult:
        """Wait for the oldest batch."""
        flight = self._flights.popleft()
        self._monitor.begin_batch(len(flight.queries), 1)
        alignments, counts = self._cluster.result(flight.result)
        self._monitor.count(counts)
        self._monitor.advance(1)
        self._monitor.end_batch()
        return self._result(flight.queries, flight.block, Outcome(alignments, 0, flight.contexts))

    def _land_all(self) -> Iterator[BatchResult]:
        while self._flights:
            yield self._land()
