import threading

import pytest

from cyblast.api.threads import thread_team
from cyblast.core.division.work import Task, Watcher


@pytest.mark.parametrize("number", [1, 2])
def test_only_a_team_of_one_works_on_the_calling_thread(number):
    worker = Task(thread_team(number, Watcher()), threading.current_thread).result()
    assert (worker is threading.current_thread()) == (number == 1)
