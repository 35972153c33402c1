"""Dividing work among threads that the caller owns."""

from collections import deque
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeVar

Piece = TypeVar("Piece")
Worker = TypeVar("Worker")


class Threads(NamedTuple):
    number: int
    # Calls its argument once on each thread, all at the same time, and returns when they have or raises what one did.
    run: Callable[[Callable[[], None]], None]


ONE_THREAD = Threads(1, lambda work: work())


def share(
    threads: Threads, pieces: Iterable[Piece], new_worker: Callable[[], Worker], do: Callable[[Worker, Piece], object]
) -> list[Worker]:
    """Do each piece on some thread, with that thread's worker, and return the workers.

    Pieces should be short and release the GIL. Between them Ctrl-C gets through, and a failure stops the other threads.
    """
    queue = deque(pieces)
    workers: list[Worker] = []

    def work() -> None:
        worker = None
        try:
            while (piece := _take(queue)) is not None:
                if worker is None:
                    workers.append(worker := new_worker())
                do(worker, piece)
        finally:
            queue.clear()

    threads.run(work)
    return workers


def _take(queue: deque[Piece]) -> Piece | None:
    try:
        return queue.popleft()
    except IndexError:
        return None
