"""Dividing work among threads that the caller owns, and stopping it."""

import threading
from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple, TypeVar

Piece = TypeVar("Piece")
Worker = TypeVar("Worker")


class Watcher:
    """Is told how a search goes. This one ignores it."""

    def advance(self, letters: float) -> None:
        """From any thread: the equal of this many more letters of queries has met all subjects."""

    def count(self, counts: Mapping[str, int]) -> None:
        """Add to the counts of the stages' work, by name."""


class Threads(NamedTuple):
    number: int
    # Calls its argument once on each thread, all at the same time, and returns when they have or raises what one did.
    run: Callable[[Callable[[], None]], None]
    watcher: Watcher = Watcher()


ONE_THREAD = Threads(1, lambda work: work())


class _Stopped(Exception):
    """The piece at hand is no longer wanted."""


class _Duty(threading.local):
    """What `check_in` needs to know of its thread, without each stage having to pass it down."""

    stops: Sequence[type[BaseException]] = ()  # why the work that the thread shares in has ended


_duty = _Duty()


def share(
    threads: Threads, pieces: Iterable[Piece], new_worker: Callable[[], Worker], do: Callable[[Worker, Piece], object]
) -> list[Worker]:
    """Do each piece on some thread, with that thread's worker, and return the workers.

    Pieces should release the GIL. Between them, and wherever they `check_in`, Ctrl-C gets through, and a failure stops
    the other threads.
    """
    queue = deque(pieces)
    if not queue:
        return []
    if len(queue) == 1 or threads.number == 1:
        only = new_worker()
        while queue:
            do(only, queue.popleft())
        return [only]
    workers: list[Worker] = []
    stops: list[type[BaseException]] = []

    def work() -> None:
        worker, outer, _duty.stops = None, _duty.stops, stops
        try:
            while not stops and (piece := _take(queue)) is not None:
                if worker is None:
                    workers.append(worker := new_worker())
                do(worker, piece)
        except _Stopped:
            pass
        except BaseException as error:
            stops.append(type(error))
            raise
        finally:
            _duty.stops = outer

    try:
        threads.run(work)
    except BaseException as error:  # Ctrl-C can also come while the calling thread waits for the others
        stops.append(type(error))
        raise
    return workers


def check_in() -> None:
    """For a long piece to call now and then. On the main thread, merely running Python lets Ctrl-C through."""
    if _duty.stops:
        raise _Stopped


def _take(queue: deque[Piece]) -> Piece | None:
    try:
        return queue.popleft()
    except IndexError:
        return None
