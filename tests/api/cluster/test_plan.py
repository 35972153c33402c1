import os
import pickle
from pathlib import Path

import pytest

from cyblast.api import ClusterError, DatabaseError
from cyblast.api.cluster import plan
from cyblast.api.search import open_subjects
from cyblast.api.settings import resolve
from support.building import make, numbered
from support.databases import overwrite


def opened():
    make(numbered(100))
    return open_subjects(resolve("blastp", {}, pytest.fail), "db", None, pytest.fail)


def sent(subjects):
    settings = resolve("blastp", {}, pytest.fail)
    return pickle.dumps(plan.Plan(settings.options, settings.scoring, subjects, 1))


def test_a_plan_that_is_in_use_can_be_passed_on():
    first = pickle.loads(sent(opened()))
    assert first.engine is first.engine is not pickle.loads(pickle.dumps(first)).engine


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda: overwrite("db.psq", 251, b"\1"), "db.psq differs from the client's in content"),
        (lambda: Path("db.pin").write_bytes(b""), "db.pin differs from the client's in size"),
        (lambda: os.remove("db.psq"), "db.psq cannot be read"),
    ],
)
def test_a_copy_that_differs_is_refused(change, message):
    packed = sent(opened())
    change()
    with pytest.raises(DatabaseError, match=f"a worker on .*{message}"):
        _ = pickle.loads(packed).engine


def test_a_database_that_was_replaced_after_the_client_opened_it_is_refused():
    subjects = opened()
    make(numbered(101))
    with pytest.raises(DatabaseError, match="has been replaced"):
        _ = pickle.loads(sent(subjects)).engine


def test_another_version_is_refused(monkeypatch):
    packed = sent(opened())
    monkeypatch.setattr(plan, "__version__", "0.0")
    with pytest.raises(ClusterError, match=r"has cyblast 0\.0, but the client"):
        _ = pickle.loads(packed).engine


@pytest.mark.parametrize(("size", "time_counts"), [(1 << 20, False), (2 << 20, True)])
def test_the_time_counts_only_for_a_file_that_is_sampled(size, time_counts):
    Path("file").write_bytes(bytes(size))
    first = plan.stamp("file")
    os.utime("file", (0, 0))
    assert (plan.stamp("file") != first) == time_counts
    overwrite("file", size - 1, b"\1")
    assert plan.stamp("file").content != first.content
