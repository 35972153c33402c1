import threading

import pytest

from cyblast.api.threads import thread_team
from cyblast.core.division.pending import Pending
from cyblast.core.division.work import Watcher

PARTS = [range(2), range(2, 5)]


def test_the_first_items_can_be_read_while_the_last_are_made():
    may_end = threading.Event()

    def squares(part):
        assert not part.start or may_end.wait(60)
        return [number**2 for number in part]

    pending = Pending(thread_team(2, Watcher()), PARTS, squares)
    assert (len(pending), pending[1]) == (5, 1)
    may_end.set()
    assert list(pending) == [pending[index] for index in range(5)] == [0, 1, 4, 9, 16]
    with pytest.raises(IndexError):
        pending[5]


def test_a_failure_is_raised_by_the_items_of_its_part():
    pending = Pending(thread_team(2, Watcher()), PARTS, lambda part: [1 / (number - 3) for number in part])
    assert pending[1] == -0.5
    with pytest.raises(ZeroDivisionError):
        pending[2]
