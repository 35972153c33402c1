"""A list whose parts are still being made, so that its first items can be used meanwhile."""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain
from typing import Any, TypeVar

from cyblast.core.division.work import Task, Threads

Item = TypeVar("Item")


class Pending(Sequence[Item]):
    """The parts are adjoining ranges of indices, from 0. To read an item waits for its part, or raises its error."""

    def __init__(self, threads: Threads, parts: Sequence[range], make: Callable[[range], list[Item]]) -> None:
        self._stops = [part.stop for part in parts]
        self._tasks = [Task(threads, partial(make, part)) for part in parts]

    def __len__(self) -> int:
        return self._stops[-1]

    def __getitem__(self, index: Any) -> Any:
        if not 0 <= index < len(self):
            raise IndexError(index)
        part = bisect_right(self._stops, index)
        return self._tasks[part].result()[index - self._stops[part]]

    def __iter__(self) -> Iterator[Item]:
        return chain.from_iterable(task.result() for task in self._tasks)
