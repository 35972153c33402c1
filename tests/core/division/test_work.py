import random
import signal
import threading
from functools import partial

import pytest

from cyblast.api import blastn
from cyblast.api.threads import run_on_threads
from cyblast.core.division.work import Threads, check_in, share


def on_three_threads(work):
    threads = [threading.Thread(target=work) for _ in range(3)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()


def test_each_piece_is_done_once():
    workers = share(Threads(3, on_three_threads), range(1000), list, list.append)
    assert sorted(piece for worker in workers for piece in worker) == list(range(1000))


def test_no_worker_is_made_without_a_piece():
    assert share(Threads(3, on_three_threads), [], list, list.append) == []


def test_a_failure_leaves_nothing_for_the_other_threads():
    done = []

    def one_after_the_other(work):
        with pytest.raises(ZeroDivisionError):
            work()
        work()

    share(Threads(2, one_after_the_other), [1, 0, 2], list, lambda _, piece: done.append(1 / piece))
    assert done == [1]


def test_a_failure_ends_a_piece_that_checks_in():
    started = threading.Event()

    def do(_, piece):
        if piece == "endless":
            started.set()
            while True:
                check_in()
        started.wait()
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        share(Threads(2, partial(run_on_threads, 2)), ["endless", "failing"], list, do)
    check_in()  # outside any work, it does nothing


def test_signals_reach_python_in_the_middle_of_a_long_subject():
    """The handler stands for that of Ctrl-C, but passes over signals that come between pieces of work."""
    rng = random.Random(1)
    query, subject = ("".join(rng.choices("ACGT", k=length)) for length in (200_000, 1_000_000))

    def on_alarm(_, frame):
        if frame.f_code.co_name == "check_in":
            raise KeyboardInterrupt

    previous = signal.signal(signal.SIGVTALRM, on_alarm)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.01, 0.01)
    try:
        with pytest.raises(KeyboardInterrupt):
            list(blastn(query, subject, task="blastn", word_size=7))
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)
