import threading

import pytest

from cyblast.api.threads import run_on_threads


@pytest.mark.parametrize("count", [1, 4])
def test_all_threads_work_at_once_and_the_caller_is_one(count):
    barrier, workers = threading.Barrier(count, timeout=60), []

    def work():
        barrier.wait()
        workers.append(threading.current_thread())

    run_on_threads(count, work)
    assert len(set(workers)) == count
    assert threading.current_thread() in workers


def test_an_error_on_another_thread_reaches_the_caller():
    caller = threading.current_thread()

    def work():
        if threading.current_thread() is not caller:
            raise MemoryError

    with pytest.raises(MemoryError):
        run_on_threads(3, work)


def test_the_work_is_done_even_if_no_thread_can_be_started(monkeypatch):
    def refuse(thread):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    calls = []
    run_on_threads(3, lambda: calls.append(1))
    assert calls == [1]
