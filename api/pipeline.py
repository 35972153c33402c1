"""Keeping several batches under way, so that reading and reporting overlap with searching."""

from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from typing import Protocol, TypeAlias

from cyblast.api.batches import Batches
from cyblast.api.errors import Warn
from cyblast.api.queries import QueryBatch
from cyblast.api.threads import thread_team
from cyblast.core.division.work import Task, Threads, Watcher
from cyblast.core.engine import Engine, Outcome
from cyblast.core.sequence import SequenceBlk
from cyblast.core.tuples import NamedTuple

ADAPTIVE_AHEAD = 2  # batches of blastn: they are large, and each must wait for the preliminary stage of the one before


class AnyEngine(Protocol):
    def search(self, queries: SequenceBlk, threads: Threads) -> Outcome: ...


class Flight(NamedTuple):
    """A batch that is being searched. The first two wait for their answers."""

    outcome: Callable[[], Outcome]
    segment_count: Callable[[], int]  # may be 0 where batches have a fixed size
    is_done: Callable[[], bool]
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
            return Flight(task.result, lambda: 0, task.is_done)
        begun = Task(threads, lambda: engine.begin(block, threads))
        task = Task(threads, lambda: engine.complete(begun.result(), threads))
        return Flight(task.result, lambda: begun.result().segment_count, task.is_done)

    def is_full(self, flights: Sequence[Flight]) -> bool:
        return len(flights) >= (ADAPTIVE_AHEAD if self._counts_segments else self._threads.ahead)

    def close(self) -> None:
        if self._threads.pool:
            self._threads.pool.stop()


class Batch(NamedTuple):
    queries: QueryBatch
    block: SequenceBlk  # what is searched of them
    watcher: Watcher


_Searched: TypeAlias = tuple[Batch, Outcome]


class _UnderWay(NamedTuple):
    batch: Batch
    flight: Flight
    warnings: list[str]  # from reading it


class Pipeline:
    """Gives results, warnings and errors in the order in which one thread would."""

    def __init__(self, warn: Warn) -> None:
        self._warn = warn
        self._under_way = deque[_UnderWay]()
        self._held: list[str] = []

    def warn_in_turn(self, message: str) -> None:
        """For the reader, whose warnings must wait for those about earlier batches."""
        if self._under_way:
            self._held.append(message)
        else:
            self._warn(message)

    def run(self, batches: Iterator[Batch], runner: Runner, sizes: Batches) -> Generator[_Searched, None, None]:
        """Each of the batches must have the size that holds when it is asked for."""
        try:
            while True:
                try:
                    batch = next(batches)
                except StopIteration:
                    break
                except Exception:
                    yield from self._land_all()
                    raise
                yield from self._launch(batch, runner, sizes)
                del batch  # before the next one is read
            yield from self._land_all()
        finally:
            self._under_way.clear()  # which cancels the tasks of a cluster

    def _launch(self, batch: Batch, runner: Runner, sizes: Batches) -> Iterator[_Searched]:
        """Meanwhile give the results that are ready, or must make room for the next batch."""
        under_way, flight = self._under_way, runner.launch(batch.block, batch.watcher)
        under_way.append(_UnderWay(batch, flight, self._held))
        self._held = []
        while under_way and (under_way[0].flight.is_done() or runner.is_full([each.flight for each in under_way])):
            yield self._land()
        sizes.learn(flight.segment_count())

    def _land(self) -> _Searched:
        batch, flight, warnings = self._under_way.popleft()
        for message in warnings:
            self._warn(message)
        return batch, flight.outcome()

    def _land_all(self) -> Iterator[_Searched]:
        while self._under_way:
            yield self._land()
        while self._held:
            self._warn(self._held.pop(0))
