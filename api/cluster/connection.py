"""The little that a search asks of Dask, with its failures as ClusterErrors."""

import asyncio
import logging
import re
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any, TypeAlias, TypeVar

from cyblast.api.errors import ClusterError, OptionError
from cyblast.api.extras import require

Future: TypeAlias = Any  # Dask's. Its task lives for as long as it, or a task that depends on it, does
T = TypeVar("T")


class Connection:
    """To a user's client, which stays open, or through one of its own to the scheduler at an address."""

    def __init__(self, client: object) -> None:
        self._dask = require("distributed", "cluster", "A search on a cluster")
        self._is_own = isinstance(client, str)
        if isinstance(client, str):
            client = self._connect(client)
        elif not isinstance(client, self._dask.Client) or client.asynchronous:
            raise OptionError(f"client must be a synchronous Dask Client or a scheduler's address, not {client!r}")
        self._client: Any = client

    def slots(self) -> list[str]:
        """The address of each worker, once for each task that it can run at a time. The order is always the same."""
        with self._failures():
            return [worker for worker, count in sorted(self._client.nthreads().items()) for _ in range(count)]

    def submit(self, task: Callable[..., object], *arguments: object, worker: str | None = None) -> Future:
        """`worker` is only a preference: another takes over if it is busy or dies."""
        place = {"workers": [worker], "allow_other_workers": True} if worker else {}
        with self._failures():
            return self._client.submit(task, *arguments, pure=False, **place)

    def share(self, value: object) -> Future:
        """Send once what many tasks need. Unlike scattered data, it outlives the workers that hold it."""
        return self.submit(shared, value)

    def result(self, future: Future) -> Any:
        with self._failures():
            return future.result()

    def close(self) -> None:
        if not self._is_own:
            return
        log = logging.getLogger("distributed.client")
        log.addFilter(_is_not_cancellation)
        try:
            self._client.close()
        finally:
            log.removeFilter(_is_not_cancellation)

    def _connect(self, address: str) -> object:
        if not re.fullmatch(r"(\w+://)?\S+:\d{1,5}", address):  # or Dask would fill in a host or a port of its own
            raise OptionError(f"the address of a scheduler must be tcp://HOST:PORT, not {address!r}")
        try:
            return self._dask.Client(address, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise ClusterError(f"the scheduler at {address} cannot be reached: {error}") from None

    @contextmanager
    def _failures(self) -> Iterator[None]:
        if self._client.status != "running":
            raise ClusterError("the connection to the scheduler is closed")
        try:
            yield
        except self._dask.KilledWorker as error:
            raise ClusterError(
                f"several workers died on one task, the last at {error.last_worker.address}; see their logs. "
                "Dask counts the mapped database as a worker's memory, so start them with --memory-limit 0"
            ) from error
        except (CancelledError, OSError) as error:
            raise ClusterError(f"the scheduler was lost, or cancelled the search: {error}") from error


def _is_not_cancellation(record: logging.LogRecord) -> bool:
    """Closing a client that is trying to find a lost scheduler again would log a long traceback."""
    return not (record.exc_info and isinstance(record.exc_info[1], asyncio.CancelledError))


def shared(value: T) -> T:
    return value
