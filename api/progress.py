"""How far a search has come, and how much work its stages have done."""

import os
import sys
from _thread import allocate_lock, get_ident  # the module threading is slow to import
from collections import Counter, deque
from collections.abc import Callable, Mapping, Sized
from functools import cached_property
from time import monotonic
from typing import IO, TYPE_CHECKING, Any, TypeAlias

from cyblast.api.errors import Warn
from cyblast.api.inputs.sequences import SequenceSource
from cyblast.core.division.work import Watcher

if TYPE_CHECKING:
    from cyblast.api.records import Diagnostics, Progress

BAR_DELAY = 1.0  # seconds; a shorter search shows no bar, and is spared importing tqdm
INTERVAL = 0.1  # seconds between two reports
PRELIMINARY_SHARE = 0.99  # of a batch: it is not done until its hits are traced
LARGEST_COUNTED_FILE = 1 << 28  # bytes, which take well under a second to count

ProgressOption: TypeAlias = bool | Callable[["Progress"], object] | None


def is_terminal(stream: IO[Any] | None) -> bool:
    try:
        return stream is not None and stream.isatty()
    except (AttributeError, ValueError):  # a stand-in, or closed
        return False


class _BatchWatcher(Watcher):
    def __init__(self, monitor: "Monitor", size: int, letters: int) -> None:
        self._monitor, self.size, self._letters = monitor, size, max(letters, 1)
        self._met: dict[int, float] = {}  # letters, by the thread that searched them
        self.counts: list[Mapping[str, int]] = []  # kept apart until the end, since the batch may be abandoned

    def advance(self, letters: float) -> None:
        if self._monitor.is_watched:
            thread = get_ident()
            self._met[thread] = self._met.get(thread, 0.0) + letters
            self._monitor.report_if_due()

    def count(self, counts: Mapping[str, int]) -> None:
        self.counts.append(counts)

    def queries_done(self) -> float:
        return self.size * min(sum(self._met.copy().values()) / self._letters, 1) * PRELIMINARY_SHARE


class Monitor(Watcher):
    """Follows a search from batch to batch. The bar and the callback are served only on the thread that drives it."""

    def __init__(self, queries: SequenceSource, progress: ProgressOption = None) -> None:
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise TypeError(f"progress must be True, False, None or a function, not {progress!r}")
        self._queries = queries
        self._callback = progress if callable(progress) else None
        self._wants_bar = progress is True or (progress is None and is_terminal(sys.stderr))
        self._bar: Any = None
        self.is_watched = self._wants_bar or self._callback is not None
        self._counts, self._counting = Counter[str](), allocate_lock()
        self._batches = deque[_BatchWatcher]()  # that are under way
        self._done = self._driver = 0
        self._due = self._reported = 0.0

    def begin_batch(self, size: int, letters: int) -> Watcher:
        """Returns the batch's own watcher. While no other is under way, the monitor serves as well."""
        self._batches.append(_BatchWatcher(self, size, letters))
        self._driver = get_ident()
        self._due = self._due or monotonic() + (BAR_DELAY if self._wants_bar else INTERVAL)
        return self._batches[-1]

    def advance(self, letters: float) -> None:
        self._batches[-1].advance(letters)

    def report_if_due(self) -> None:
        if get_ident() == self._driver and monotonic() >= self._due:
            self._report()

    def end_batch(self) -> None:
        """The oldest."""
        batch = self._batches.popleft()
        self._done += batch.size
        for counts in batch.counts:
            self.count(counts)
        if self._callback:
            self._report()
        elif self._wants_bar:
            if self._batches:  # the driver may be too busy with results to wait, and so to hear of progress
                self.report_if_due()
            if is_terminal(sys.stdout):  # where the results are about to be printed
                self.make_room()

    def abandon_batch(self) -> None:
        """The newest."""
        self._batches.pop()

    def beside_bar(self, warn: Warn) -> Warn:
        def warn_on_own_line(message: str) -> None:
            self.make_room()
            warn(message)

        return warn_on_own_line

    def make_room(self) -> None:
        """Take the bar off the terminal's line, until there is more progress."""
        if self._bar is not None:
            self._bar.clear()

    def close(self) -> None:
        self._batches.clear()
        if self._bar is not None:
            self._bar.close()

    def count(self, counts: Mapping[str, int]) -> None:
        with self._counting:
            self._counts.update(counts)

    def diagnostics(self) -> "Diagnostics":
        from cyblast.api.records import Diagnostics

        return Diagnostics(**self._counts)

    def _report(self) -> None:
        done = self._reported = max(self._done + sum(batch.queries_done() for batch in self._batches), self._reported)
        if self._callback:
            from cyblast.api.records import Progress

            self._callback(Progress(done=done, total=self._total))
        elif self._bar is None:
            self._bar = _new_bar(done, self._total)
        else:
            self._bar.update(done - self._bar.n)
        self._due = monotonic() + INTERVAL

    @cached_property
    def _total(self) -> int | None:
        queries = self._queries
        if isinstance(queries, str | os.PathLike):
            return _count_records(queries)
        if hasattr(queries, "reverse_complement"):  # a SeqRecord or a Seq, whose length counts letters
            return 1
        return len(queries) if isinstance(queries, Sized) else None


def _count_records(path: str | os.PathLike[str]) -> int | None:
    if path == "-" or not os.path.isfile(path) or os.path.getsize(path) > LARGEST_COUNTED_FILE:
        return None
    with open(path, "rb") as stream:
        if stream.read(1) != b">":
            return None
        count, last = 1, b""
        while block := stream.read(1 << 20):
            count += (last + block).count(b"\n>")
            last = block[-1:]
    return count


def _new_bar(done: float, total: int | None) -> Any:
    layout = "{l_bar}{bar}| {n:,.1f}/{total:,} queries, {remaining} left" if total else "{n:,.1f} queries, {rate_fmt}"
    return new_bar(
        total=total, initial=done, unit=" queries", bar_format=layout, mininterval=0, miniters=0, smoothing=0
    )


def new_bar(**settings: Any) -> Any:
    from threading import RLock

    from tqdm import tqdm

    class Bar(tqdm):  # type: ignore[type-arg]
        monitor_interval = 0  # no thread of its own

    Bar.set_lock(RLock())  # tqdm's own lock can start a process
    return Bar(leave=False, **settings)
