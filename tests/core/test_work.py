import threading

import pytest

from cyblast.core.work import Threads, share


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
