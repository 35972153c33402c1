import itertools
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from cyblast.api import Database
from cyblast.api.db.writer.staging import replace_file
from cyblast.api.errors import DatabaseError, SequenceError
from support.building import contents, files, make, numbered

SINGLE, SPLIT = {"blastdb_version": 4}, {"blastdb_version": 4, "max_file_sz": 1}


def test_a_failed_build_leaves_the_old_database():
    old, before = contents(make(numbered(2))), files()
    with pytest.raises(SequenceError):
        make(numbered(300, "WW") + ">\nMKW\n", parse_seqids=True)
    assert files() == before and contents(Database("db")) == old


@pytest.mark.parametrize(("old_options", "new_options"), list(itertools.product([SINGLE, SPLIT], repeat=2)))
def test_wherever_a_build_stops_no_mixture_answers(old_options, new_options, monkeypatch):
    old_text, new_text = numbered(3, "MKW", "a"), numbered(2, "WKM", "b")
    old, new = contents(make(old_text, **old_options)), contents(make(new_text, **new_options))
    expected_files, outcomes = files(), []
    make(old_text, **old_options)

    def watched(change):
        def watch(path, *target):
            change(path, *target)
            if not path.endswith("scratch"):
                try:
                    outcomes.append(contents(Database("db", "prot")))
                except DatabaseError:
                    outcomes.append(None)

        return watch

    monkeypatch.setattr(os, "remove", watched(os.remove))
    monkeypatch.setattr(os, "replace", watched(os.replace))
    make(new_text, **new_options)
    assert len(outcomes) >= 6 and all(outcome in (old, None, new) for outcome in outcomes)
    assert outcomes[-1] == new and files() == expected_files


def test_only_the_files_of_the_old_database_go():
    make(numbered(3), parse_seqids=True, hash_index=True, lcase_masking=True, max_file_sz=1)
    make(numbered(1), "db.07", **SINGLE)
    make(numbered(1, "ACGT"), dbtype="nucl", **SINGLE)
    Path("db.pdf").touch()
    make(numbered(1), **SINGLE)
    kept = [f"{stem}{ending}" for stem in ("db.07.p", "db.n", "db.p") for ending in ("hr", "in", "sq")]
    assert files() == sorted([*kept, "db.pdf"])


def test_what_a_killed_build_left_is_cleared():
    Path(".db.p-build").mkdir()
    Path(".db.p-build/5.pin").touch()
    make(numbered(1), **SINGLE)
    assert files() == ["db.phr", "db.pin", "db.psq"]


def test_builds_of_one_database_take_turns(monkeypatch):
    monkeypatch.setattr("cyblast.api.db.writer.make.Database", lambda *_, **__: None)  # another build may be under way
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda count: make(numbered(count), max_file_sz=5000), range(300, 308)))
    assert len(contents(Database("db"))) in range(300, 308) and not files()[0].startswith(".")


def test_a_file_is_restored_after_a_failure():
    Path("old").write_text("before")
    with pytest.raises(KeyError), replace_file("old", b"after"), replace_file("new", b""):
        assert Path("old").read_text() == "after"
        raise KeyError
    assert files() == ["old"] and Path("old").read_text() == "before"
