"""Running one piece of work on several threads at once."""

import threading
from collections.abc import Callable
from functools import partial

from cyblast.core.division.work import Threads, Watcher


def thread_team(count: int, watcher: Watcher) -> Threads:
    return Threads(count, partial(run_on_threads, count), watcher)


def run_on_threads(count: int, work: Callable[[], None]) -> None:
    """Call `work` on `count` threads, wait for them all, and raise the first exception of any.

    The calling thread is one of them, so that Ctrl-C reaches the work itself.
    """
    errors: list[BaseException] = []

    def guarded() -> None:
        try:
            work()
        except BaseException as error:
            errors.append(error)

    helpers = []
    for _ in range(count - 1):
        helper = threading.Thread(target=guarded, name="cyblast", daemon=True)
        try:
            helper.start()
        except RuntimeError:  # the system allows no more threads, and the result does not depend on their number
            break
        helpers.append(helper)
    guarded()
    for helper in helpers:
        helper.join()
    if errors:
        raise errors[0]
