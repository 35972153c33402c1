import itertools
import random
import signal
import threading
from functools import partial

import pytest

from cyblast.api import blastn
from cyblast.api.threads import thread_team
from cyblast.core.division.work import ONE_THREAD, Watcher, check_in, overlapped, share, shrinking


@pytest.mark.parametrize("number", [1, 3])
def test_each_piece_is_done_once(number):
    workers = share(thread_team(number, Watcher()), range(1000), list, list.append)
    assert sorted(piece for worker in workers for piece in worker) == list(range(1000))


def test_no_worker_is_made_without_a_piece():
    assert share(thread_team(3, Watcher()), [], list, list.append) == []


def test_no_piece_is_drawn_after_a_failure():
    with pytest.raises(ZeroDivisionError):
        share(thread_team(2, Watcher()), itertools.count(), list, lambda _, piece: 1 / piece)


def test_a_failure_in_drawing_a_piece_is_raised():
    with pytest.raises(ZeroDivisionError):
        share(thread_team(2, Watcher()), (1 / number for number in range(5, -1, -1)), list, list.append)


@pytest.mark.parametrize("whole", [range(0), range(5, 6), range(7, 10_000)])
@pytest.mark.parametrize("number", [1, 2, 64])
def test_shrinking_pieces_cover_the_range(whole, number):
    pieces = list(shrinking(whole, 100, ONE_THREAD._replace(number=number)))
    assert [index for piece in pieces for index in piece] == list(whole)
    assert [*map(len, pieces)] == sorted(map(len, pieces), reverse=True)


def test_overlapped_works_give_their_results_in_order():
    second_began = threading.Event()
    works = [partial(second_began.wait, 60), second_began.set, lambda: 3]
    assert list(overlapped(thread_team(2, Watcher()), works)) == [True, None, 3]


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
        share(thread_team(2, Watcher()), ["endless", "failing"], list, do)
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
