"""Dividing work among threads that the caller owns, and stopping it."""

from _thread import _local  # the module threading is slow to import, and one thread does without it
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from itertools import chain, islice
from typing import Generic, Protocol, TypeVar

from cyblast.core.division.unwinding import prepare_to_unwind
from cyblast.core.tuples import NamedTuple

Piece = TypeVar("Piece")
Worker = TypeVar("Worker")
Result = TypeVar("Result")

MOST_AHEAD = 8  # batches, or chunks of one, that are under way at once; each has its own tables
EVEN_PIECES = 32  # for each thread, about
LAST_PIECES = 4  # for each thread: no piece is a larger share of what is left
FINEST_PIECES = 128  # for each thread: none is a smaller share of the whole, since each costs a turn with the GIL


class Watcher:
    """Is told, from any thread, how a search goes. This one ignores it."""

    def advance(self, letters: float) -> None:
        """The equal of this many more letters of queries has met all subjects. A thread that waits tells of none."""

    def count(self, counts: Mapping[str, int]) -> None:
        """Add to the counts of the stages' work, by name."""


class Stopped(Exception):
    """The step at hand is no longer wanted."""


class Job:
    """Steps that may be done at the same time. The first failure stops the others, and the jobs that they began."""

    def __init__(self, steps: Iterable[Callable[[], None]], is_urgent: bool = False) -> None:
        from threading import Event

        self.steps, self.is_urgent, self.parent = iter(steps), is_urgent, _duty.job
        self.error: BaseException | None = None
        self.ended = Event()

    def do(self, step: Callable[[], None]) -> None:
        outer, _duty.job = _duty.job, self
        try:
            check_in()
            step()
        except BaseException as error:
            self.stop(error)
        finally:
            _duty.job = outer

    def stop(self, error: BaseException) -> None:
        if self.error is None:
            self.error = error


class _Duty(_local):
    """What `check_in` needs to know of its thread, without each stage having to pass it down."""

    job: Job | None = None


_duty = _Duty()


def check_in() -> None:
    """For a long step to call now and then. On the main thread, merely running Python lets Ctrl-C through."""
    job = _duty.job
    while job is not None:
        if job.error is not None:
            raise Stopped
        job = job.parent


def is_in_step() -> bool:
    return _duty.job is not None


class Pool(Protocol):
    def post(self, job: Job) -> None:
        """Have the steps done. They may post and wait for jobs of their own."""

    def wait(self, job: Job, watcher: Watcher) -> None:
        """Return when the job has ended, or raise its error."""

    def stop(self) -> None:
        """Give up all jobs."""


class Threads(NamedTuple):
    number: int
    pool: Pool | None  # without one, the calling thread does everything
    watcher: Watcher = Watcher()

    @property
    def ahead(self) -> int:
        """How many tasks are worth having under way, so that the serial steps of one overlap with the others."""
        return min(self.number, MOST_AHEAD)


ONE_THREAD = Threads(1, None)


def share(
    threads: Threads, pieces: Iterable[Piece], new_worker: Callable[[], Worker], do: Callable[[Worker, Piece], object]
) -> list[Worker]:
    """Do each piece on some thread, with a worker that no other has meanwhile, and return the workers.

    Pieces are drawn as they are needed, and should release the GIL. Between them, and wherever they `check_in`, Ctrl-C
    gets through, and a failure stops the other threads.
    """
    prepare_to_unwind()
    workers: list[Worker] = []
    idle: list[Worker] = []

    def do_piece(piece: Piece) -> None:
        try:
            worker = idle.pop()
        except IndexError:
            workers.append(worker := new_worker())
        do(worker, piece)
        idle.append(worker)

    rest = iter(pieces)
    first = list(islice(rest, 2))
    if threads.pool is None or len(first) < 2:
        for piece in chain(first, rest):
            check_in()
            do_piece(piece)
    else:
        threads.pool.post(job := Job(partial(do_piece, piece) for piece in chain(first, rest)))
        threads.pool.wait(job, threads.watcher)
    return workers


def shrinking(whole: range, largest: int, threads: Threads) -> Iterator[range]:
    """Pieces of a range that get smaller towards its end, so that threads finish together.

    >>> [len(piece) for piece in shrinking(range(40), 4, Threads(2, None))][:8]
    [4, 4, 4, 3, 3, 2, 2, 2]
    """
    smallest = largest if threads.number == 1 else len(whole) // (FINEST_PIECES * threads.number) + 1
    while whole:
        size = min(max(len(whole) // (LAST_PIECES * threads.number), smallest), largest)
        yield whole[:size]
        whole = whole[size:]


def even_pieces(count: int, threads: Threads) -> Iterator[range]:
    """For so many things that take about equally long."""
    return shrinking(range(count), count // (EVEN_PIECES * threads.number) + 1, threads)


class Task(Generic[Result]):
    """Work that goes on beside its caller, and may `share` in its turn. Without a pool it is done at once."""

    _result: Result

    def __init__(self, threads: Threads, work: Callable[[], Result]) -> None:
        self._threads, self._job = threads, None
        if threads.pool is None:
            self._keep(work)
        else:
            self._job = Job([partial(self._keep, work)], is_urgent=True)
            threads.pool.post(self._job)

    def is_done(self) -> bool:
        return self._job is None or self._job.ended.is_set()

    def cancel(self) -> None:
        if self._job:
            self._job.stop(Stopped())

    def result(self) -> Result:
        if self._threads.pool and self._job:
            self._threads.pool.wait(self._job, self._threads.watcher)
        return self._result

    def _keep(self, work: Callable[[], Result]) -> None:
        self._result = work()


def overlapped(threads: Threads, works: Iterable[Callable[[], Result]]) -> Iterator[Result]:
    """The results in order, while the next few works are under way."""
    tasks = deque[Task[Result]]()
    for work in works:
        tasks.append(Task(threads, work))
        if len(tasks) >= threads.ahead:
            yield tasks.popleft().result()
    while tasks:
        yield tasks.popleft().result()
