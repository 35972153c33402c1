"""The threads of one search."""

from cyblast.core.division.work import Threads, Watcher


def thread_team(number: int, watcher: Watcher) -> Threads:
    if number == 1:
        return Threads(1, None, watcher)
    from cyblast.api.thread_pool import ThreadPool  # which a quick search on one thread is spared

    return Threads(number, ThreadPool(number), watcher)
