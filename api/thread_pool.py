"""A pool of threads whose jobs may post jobs of their own, and wait for them."""

import atexit
import mmap
import threading
from bisect import insort
from collections.abc import Callable
from itertools import count

from cyblast.core.division.unwinding import prepare_to_unwind
from cyblast.core.division.work import Job, Stopped, Watcher, is_in_step

TICK = 0.1  # seconds for which a waiting thread leaves its watcher alone
ROOM_FOR_THREAD = 32 << 20  # bytes of address space: a stack, and plenty to spare


class _Posting:
    """A job that has not ended."""

    def __init__(self, job: Job, lineage: tuple[int, ...]) -> None:
        self.job, self.lineage = job, lineage  # the serial numbers of its ancestors, and its own
        self.running = 0  # steps
        self.next_step: Callable[[], None] | None = None

    def rank(self) -> tuple[bool, tuple[int, ...]]:
        """Tasks begin with serial steps, so they start early. Otherwise the results that are due first come first."""
        return not self.job.is_urgent, self.lineage

    def draw(self) -> None:
        try:
            self.next_step = next(self.job.steps, None)
        except Exception as error:
            self.next_step = None
            self.job.stop(error)


class ThreadPool:
    """Keeps `seats` threads at work, of which its owner is one. Threads are made on demand, and end with the last job.

    A thread that waits for a job gives up its seat. It takes one again at once, and the next thread to end a step then
    makes room. So the serial parts of a search never wait for the parallel ones.
    """

    def __init__(self, seats: int) -> None:
        self._free_seats = seats - 1
        self._lock = threading.Lock()  # not taken through the condition, in whose code Ctrl-C could leave it held
        self._wakeup = threading.Condition(self._lock)
        self._serials = count()
        self._open: dict[Job, _Posting] = {}
        self._queue: list[_Posting] = []  # those with a next step, by rank
        self._helpers: list[threading.Thread] = []
        self._sleepers = 0
        self._is_calling = False  # a helper has been woken or started, and will call the next
        self._lacks_threads = False
        self._breakdown: BaseException | None = None  # of the pool's own work, after which its counts mean nothing

    def post(self, job: Job) -> None:
        with self._lock:
            ancestors = self._open[job.parent].lineage if job.parent in self._open else ()
            posting = _Posting(job, (*ancestors, next(self._serials)))
            if not self._open:
                atexit.register(self.stop)  # results may be left half taken, and helpers must not outlive Python
            self._open[job] = posting
            posting.draw()
            insort(self._queue, posting, key=_Posting.rank)
            self._review(posting)
            self._call_helper()

    def wait(self, job: Job, watcher: Watcher) -> None:
        """If the owner's wait fails, by Ctrl-C for one, all other jobs are stopped too."""
        try:
            if not job.ended.is_set():
                self._wait_unseated(job, watcher)
            if job.error is not None:
                raise job.error
        except BaseException:
            if not is_in_step():
                self.stop()
            raise

    def stop(self) -> None:
        """Returns when the helpers have ended, unless it is the garbage collector that calls this on one of them."""
        for job in list(self._open):
            job.stop(Stopped())
        while threading.current_thread() not in self._helpers:
            with self._lock:
                for posting in list(self._open.values()):
                    self._review(posting)
                self._wakeup.notify_all()
            helper = next(filter(threading.Thread.is_alive, self._helpers), None)
            if helper is None:
                return
            helper.join(TICK)

    def _wait_unseated(self, job: Job, watcher: Watcher) -> None:
        with self._lock:
            self._free_seats += 1
            self._call_helper()
        try:
            while not job.ended.is_set():
                if self._lacks_threads:
                    self._guard(self._do_alone, job)
                if self._breakdown is not None:
                    raise self._breakdown
                if not job.ended.wait(TICK):
                    watcher.advance(0)
        finally:
            with self._lock:
                self._free_seats -= 1

    def _guard(self, work: Callable[..., None], *arguments: Job) -> None:
        """Memory can run out between steps too, and nobody must then be left waiting."""
        try:
            work(*arguments)
        except BaseException as error:
            self._breakdown = error

    def _do_alone(self, job: Job) -> None:
        with self._lock:
            while (posting := self._open.get(job)) and posting.next_step:
                self._take_step(posting, posting.next_step)

    def _help(self) -> None:
        prepare_to_unwind()
        with self._lock:
            self._is_calling = False
            while self._open and self._breakdown is None:
                if self._queue and self._free_seats > 0 and self._queue[0].next_step:
                    self._take_step(self._queue[0], self._queue[0].next_step)
                else:
                    self._sleepers += 1
                    self._wakeup.wait()
                    self._sleepers -= 1
                    self._is_calling = False

    # The rest is called with the lock held.

    def _take_step(self, posting: _Posting, step: Callable[[], None]) -> None:
        self._free_seats -= 1
        posting.running += 1
        posting.draw()
        self._review(posting)
        self._call_helper()
        self._lock.release()
        try:
            posting.job.do(step)
        finally:
            self._lock.acquire()
        self._free_seats += 1
        posting.running -= 1
        self._review(posting)

    def _review(self, posting: _Posting) -> None:
        """Take a job off the queue if it has no more steps to give, and end it if none is running either."""
        if posting.job.error is not None:
            posting.next_step = None
        if posting.next_step is None and posting in self._queue:
            self._queue.remove(posting)
        if posting.next_step is None and not posting.running:
            del self._open[posting.job]
            posting.job.ended.set()
            if not self._open:
                atexit.unregister(self.stop)
                self._wakeup.notify_all()

    def _call_helper(self) -> None:
        if self._is_calling or not self._queue or self._free_seats <= 0:
            return
        if self._sleepers:
            self._wakeup.notify()
        elif not self._start_helper():
            return
        self._is_calling = True

    def _start_helper(self) -> bool:
        helper = threading.Thread(target=self._guard, args=[self._help], name="cyblast", daemon=True)
        self._helpers = [*filter(threading.Thread.is_alive, self._helpers), helper]
        try:
            # Python would wait for ever for a thread that gets its stack and then runs out of memory.
            mmap.mmap(-1, ROOM_FOR_THREAD).close()
            helper.start()
        except (RuntimeError, MemoryError, OSError):  # results do not depend on the number of threads
            self._lacks_threads = True
            return False
        return True
