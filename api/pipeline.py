"""Keeping several batches under way, so that reading and reporting overlap with searching."""

from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from typing import Protocol, TypeAlias

from cyblast.api.batches import Batches
from cyblast.api.errors import Warn
from cyblast.api.progress import Monitor
from cyblast.api.queries import QueryBatch
from cyblast.api.query_reader import QueryReader
from cyblast.api.threads import thread_team
from cyblast.core.division.work import Task, Threads, Watcher
from cyblast.core.engine import Engine, Outcome
from cyblast.core.sequence import SequenceBlk
from cyblast.core.tuples import NamedTuple


class AnyEngine(Protocol):
    def search(self, queries: SequenceBlk, threads: Threads) -> Outcome: ...


class Flight(NamedTuple):
    """A batch that is being searched. The first two wait for their answers."""

    outcome: Callable[[], Outcome]
    segment_count: Callable[[], int]  # may be 0 where batches have a fixed size
    is_done: Callable[[], bool]
    cancel: Callable[[], None] = lambda: None  # where merely to drop the flight would not do that
    portions: int = 1  # in which its preliminary stage was sent off


class Runner(Protocol):
    """Searches batches beside the thread that reads and reports them."""

    def launch(self, block: SequenceBlk, watcher: Watcher) -> Flight: ...

    def is_full(self, flights: Sequence[Flight]) -> bool:
        """Whether the oldest should be waited for before another is read."""

    def close(self) -> None:
        """Give up the batches that are under way."""


class LocalRunner:
    """With one thread, a batch is done when it has been launched, and so nothing is read ahead."""

    def __init__(self, engine: AnyEngine, threads: int, counts_segments: bool) -> None:
        self._engine, self._threads, self._counts_segments = engine, thread_team(threads, Watcher()), counts_segments

    def launch(self, block: SequenceBlk, watcher: Watcher) -> Flight:
        engine, threads = self._engine, self._threads._replace(watcher=watcher)
        if not (self._counts_segments and isinstance(engine, Engine)):
            task = Task(threads, lambda: engine.search(block, threads))
            return Flight(task.result, lambda: 0, task.is_done, task.cancel)
        begun = Task(threads, lambda: engine.begin(block, threads))
        task = Task(threads, lambda: engine.complete_gradually(begun.result(), threads))

        def cancel() -> None:
            task.cancel()
            begun.cancel()

        return Flight(task.result, lambda: begun.result().segment_count, task.is_done, cancel)

    def is_full(self, flights: Sequence[Flight]) -> bool:
        return len(flights) >= self._threads.ahead

    def close(self) -> None:
        if self._threads.pool:
            self._threads.pool.stop()


class Batch(NamedTuple):
    queries: QueryBatch
    block: SequenceBlk  # what is searched of them


Searched: TypeAlias = tuple[Batch, Outcome]


class Pipeline:
    """Gives results, warnings and errors in the order in which one thread would.

    The size of a batch may depend on the preliminary stage of the one before. While sizes are steady, batches are cut
    without waiting for that. If the guess proves wrong, they are given up and their queries are read again.
    """

    def __init__(self, reader: QueryReader, sizes: Batches, runner: Runner, monitor: Monitor, warn: Warn) -> None:
        self._reader, self._sizes, self._runner, self._monitor, self._warn = reader, sizes, runner, monitor, warn
        self._under_way = deque[tuple[Batch, Flight]]()
        self._unlearnt = 0  # of those, the last so many have not yet had their say in the size

    def run(self, prepare: Callable[[SequenceBlk], SequenceBlk]) -> Generator[Searched, None, None]:
        """`prepare` has the last word on what is searched."""
        try:
            while True:
                if self._launch_next(prepare):
                    yield from self._land_those_due()
                elif self._under_way:
                    yield from self._land()  # which may put queries back
                else:
                    return
        finally:
            self._under_way.clear()  # which cancels the tasks of a cluster

    def _launch_next(self, prepare: Callable[[SequenceBlk], SequenceBlk]) -> bool:
        """False after the last query, or at an error whose turn has not come."""
        try:
            queries, block = self._reader.read(self._sizes.size)
        except Exception:
            if self._under_way:
                return False
            self._reader.give_warnings(self._warn)
            raise
        if not self._under_way:
            self._reader.give_warnings(self._warn, queries)
        if not queries:
            return False
        block = prepare(block)
        flight = self._runner.launch(block, self._monitor.begin_batch(len(queries), sum(block.lengths())))
        self._under_way.append((Batch(queries, block), flight))
        self._unlearnt += 1
        return True

    def _land_those_due(self) -> Iterator[Searched]:
        """The results that are ready, or must make room for the next batch."""
        under_way = self._under_way
        while under_way and (under_way[0][1].is_done() or self._runner.is_full([flight for _, flight in under_way])):
            yield from self._land()
        while self._unlearnt and not self._sizes.is_steady:
            self._learn()

    def _land(self) -> Iterator[Searched]:
        self._reader.give_warnings(self._warn, self._under_way[0][0].queries)
        if self._unlearnt == len(self._under_way):
            self._learn()
        batch, flight = self._under_way.popleft()
        outcome = flight.outcome()
        yield batch, outcome
        deque(outcome.alignments, maxlen=0)  # waits for any that are pending, which must not outlast the runner

    def _learn(self) -> None:
        guess = self._sizes.size
        self._sizes.learn(self._under_way[-self._unlearnt][1].segment_count())
        self._unlearnt -= 1
        while self._unlearnt and self._sizes.size != guess:
            batch, flight = self._under_way.pop()
            flight.cancel()
            self._monitor.abandon_batch()
            self._reader.put_back(batch.queries)
            self._unlearnt -= 1
