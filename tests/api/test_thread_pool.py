import itertools
import subprocess
import sys
import threading
from functools import partial

import pytest

from cyblast.api import thread_pool
from cyblast.api.threads import thread_team
from cyblast.core.division.work import Task, Watcher, check_in, share

PATIENCE = 60  # seconds


def team(number):
    return thread_team(number, Watcher())


def helpers():
    return [thread for thread in threading.enumerate() if thread.name == "cyblast"]


def endless(started):
    started.set()
    while True:
        check_in()


@pytest.mark.parametrize("number", [2, 64])
def test_so_many_threads_work_at_once_and_no_more(number):
    barrier = threading.Barrier(number, timeout=PATIENCE)
    workers = share(team(number), range(3 * number), object, lambda worker, piece: barrier.wait())
    assert len(workers) == number


def test_a_task_that_waits_for_its_pieces_leaves_them_its_seat():
    threads, barrier = team(3), threading.Barrier(3, timeout=PATIENCE)
    task = Task(threads, partial(share, threads, range(6), object, lambda worker, piece: barrier.wait()))
    assert len(task.result()) == 3


def test_the_pieces_of_the_earlier_task_come_first():
    """The owner keeps one of the two seats, so the other takes the pieces one at a time."""
    threads, order, ended = team(2), [], threading.Semaphore(0)
    both_posted = threading.Event()

    def work(name):
        both_posted.wait(PATIENCE)
        share(threads, name * 3, object, lambda _, piece: order.append(piece))
        ended.release()

    tasks = [Task(threads, partial(work, name)) for name in "ab"]
    both_posted.set()
    assert all(ended.acquire(timeout=PATIENCE) for _ in tasks)
    assert "".join(order) == "aaabbb"


def test_a_task_fails_alone_and_when_its_result_is_asked_for():
    threads, failed = team(3), threading.Event()
    earlier = Task(threads, lambda: failed.wait(PATIENCE))
    later = Task(threads, lambda: share(threads, [1, 0], object, lambda _, piece: failed.set() or 1 / piece))
    assert earlier.result()
    with pytest.raises(ZeroDivisionError):
        later.result()


def test_stopping_reaches_the_pieces_of_tasks_and_ends_the_threads():
    threads, started = team(4), threading.Event()
    task = Task(threads, partial(share, threads, [started] * 9, object, lambda _, piece: endless(piece)))
    assert started.wait(PATIENCE)
    before = set(threads.pool._helpers)
    threads.pool.stop()
    assert task.is_done()
    assert not before.intersection(helpers())


@pytest.mark.parametrize("allowed", [0, 1])
def test_the_work_is_done_even_if_threads_cannot_be_started(monkeypatch, allowed):
    starts, start = itertools.count(), threading.Thread.start

    def start_if_allowed(thread):
        if next(starts) >= allowed:
            raise RuntimeError("can't start new thread")
        start(thread)

    monkeypatch.setattr(threading.Thread, "start", start_if_allowed)
    threads = team(3)
    first = Task(threads, partial(share, threads, range(5), list, list.append))
    second = Task(threads, lambda: sorted(piece for worker in first.result() for piece in worker))
    assert second.result() == list(range(5))


def test_an_error_keeps_its_kind_if_the_owner_does_the_work_alone(monkeypatch):
    monkeypatch.setattr(thread_pool.ThreadPool, "_start_helper", lambda pool: setattr(pool, "_lacks_threads", True))
    threads = team(3)
    first = Task(threads, partial(share, threads, range(5), list, lambda _, piece: 1 / piece))
    with pytest.raises(ZeroDivisionError):
        Task(threads, first.result).result()


def test_nobody_is_left_waiting_if_the_pool_itself_fails(monkeypatch):
    draws, draw = itertools.count(), thread_pool._Posting.draw

    def draw_or_fail(posting):
        if next(draws) == 3:
            raise MemoryError
        draw(posting)

    monkeypatch.setattr(thread_pool._Posting, "draw", draw_or_fail)
    threads = team(3)
    with pytest.raises(MemoryError):
        Task(threads, partial(share, threads, range(9), list, list.append)).result()


def test_python_ends_although_a_task_was_left_running():
    script = """
from cyblast.api.threads import thread_team
from cyblast.core.division.work import Task, Watcher, check_in
import threading
started = threading.Event()
def endless():
    started.set()
    try:
        while True:
            check_in()
    finally:
        print("stopped")
Task(thread_team(2, Watcher()), endless)
started.wait()
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=PATIENCE).stdout == b"stopped\n"
