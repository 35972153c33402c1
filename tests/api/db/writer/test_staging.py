import errno
import itertools
import os
import shutil
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import pytest

from cyblast.api import Database, make_profile_database, rpsblast
from cyblast.api.db.writer.aliases import make_alias
from cyblast.api.errors import DatabaseError, OptionError, SequenceError
from cyblast.api.inputs.molecules import PROTEIN
from support.building import contents, files, make, numbered
from support.profiles import QUERIES, WITH_SCORES, WITHOUT_SCORES

SINGLE = {"blastdb_version": 4}


def sequences(prefix, count, **options):
    return partial(make, numbered(count, "MKW", prefix), parse_seqids=True, **options)


def alias_of(gis):
    def build():
        if not Path("whole.pin").exists():
            make(">gi|1\nMK\n>gi|2\nMKW\n>gi|3\nMKWV\n", "whole", parse_seqids=True, **SINGLE)
        Path("gis").write_text(gis)
        make_alias("db", PROTEIN, gis, ["whole"], {"GILIST": "gis"}, pytest.fail)

    return build


REBUILDS = {
    "one volume": (sequences("a", 3, **SINGLE), sequences("b", 3)),
    "more volumes": (sequences("a", 3, lcase_masking=True), sequences("b", 2, max_file_sz=1, **SINGLE)),
    "fewer volumes": (sequences("a", 3, max_file_sz=1, **SINGLE), sequences("b", 2, max_file_sz=1)),
    "no alias": (sequences("a", 2, max_file_sz=1), sequences("b", 2, **SINGLE)),
    "profiles": (partial(make_profile_database, WITHOUT_SCORES[:1], "db", **SINGLE), sequences("b", 1, **SINGLE)),
    "alias": (alias_of("1"), alias_of("2 3")),
}


def answer():
    """All that the database says, or None if it is refused."""
    try:
        database = Database("db", dbtype="prot")
    except DatabaseError as error:
        assert "db.pal marks a build that was killed" in str(error)
        return None
    return database.title, contents(database), [name in database for name in ("a0", "a2", "b0", "b1")]


def before_each_move(monkeypatch, action):
    def watched(change, *paths):
        if not paths[0].endswith("scratch"):
            action()
        change(*paths)

    for name in ("remove", "replace"):
        monkeypatch.setattr(os, name, partial(watched, getattr(os, name)))


def test_a_failed_build_leaves_the_old_database():
    old, before = contents(make(numbered(2))), files()
    with pytest.raises(SequenceError):
        make(numbered(300, "WW") + ">\nMKW\n", parse_seqids=True)
    assert files() == before and contents(Database("db")) == old


@pytest.mark.parametrize(("build_old", "build_new"), REBUILDS.values(), ids=REBUILDS)
def test_wherever_a_build_is_killed_no_mixture_answers(build_old, build_new, monkeypatch):
    Path("db").write_text(">a file that must not stand in for the database\nMKW\n")
    build_old()
    old, answers = answer(), []
    before_each_move(monkeypatch, lambda: answers.append(answer()))
    build_new()
    assert [each for each, _ in itertools.groupby([*answers, answer()])] == [old, None, answer()]


@pytest.mark.parametrize("name", ["more volumes", "no alias", "alias"])
@pytest.mark.parametrize("failure", [OSError(errno.ENOSPC, "full"), KeyboardInterrupt()], ids=["full", "Ctrl-C"])
def test_an_exchange_that_fails_is_undone(name, failure, monkeypatch):
    build_old, build_new = REBUILDS[name]
    build_old()
    old, before = answer(), files()

    def count_down():
        if not next(countdown):
            raise failure

    before_each_move(monkeypatch, count_down)
    for step in (0, 1, 2) if name == "alias" else (0, 1, 9, 20):
        countdown = itertools.count(step, -1)
        with pytest.raises(type(failure)):
            build_new()
        assert (answer(), files()) == (old, before)


def test_the_next_build_clears_the_volumes_of_one_that_was_killed(monkeypatch, tmp_path):
    Path("work").mkdir()
    monkeypatch.chdir("work")
    make(numbered(3), max_file_sz=1, **SINGLE)
    steps = itertools.count()
    with monkeypatch.context() as patch:
        before_each_move(patch, lambda: (step := next(steps)) in (5, 20) and shutil.copytree(".", f"../{step}"))
        make(numbered(4), max_file_sz=1, **SINGLE)
    for step in ("5", "20"):
        monkeypatch.chdir(tmp_path / step)
        make(numbered(1), **SINGLE)
        assert files() == ["db.phr", "db.pin", "db.psq"]


def test_stray_frequencies_do_not_join_new_profiles():
    make_profile_database(WITHOUT_SCORES, "db")
    Path("db.rps").unlink()
    make_profile_database(WITH_SCORES[::-1], "db")
    assert next(rpsblast(QUERIES, "db", comp_based_stats=0)).hits


@pytest.mark.parametrize("path", ["db.pos", "db.07.psq", "db.pal", "link"])
def test_no_input_is_replaced(path):
    Path("db.pos" if path == "link" else path).write_text("s0 5\n")
    Path("link").symlink_to("db.pos")
    for build in (
        partial(make, numbered(1), parse_seqids=True, taxid_map=path),
        partial(make, numbered(1), mask_data=path),
        partial(make_profile_database, [path], "db", index=True),
        partial(make_alias, "db", PROTEIN, "", [], {"SEQIDLIST": path}, pytest.fail),
    ):
        with pytest.raises(OptionError, match=f"{path} is named as part of the database"):
            build()


def test_only_the_files_of_the_old_database_go():
    make(numbered(3), parse_seqids=True, hash_index=True, lcase_masking=True, max_file_sz=1)
    make(numbered(1), "db.07", **SINGLE)
    make(numbered(1, "ACGT"), dbtype="nucl", **SINGLE)
    Path("db.pdf").touch()
    make(numbered(1), **SINGLE)
    kept = [f"{stem}{ending}" for stem in ("db.07.p", "db.n", "db.p") for ending in ("hr", "in", "sq")]
    assert files() == sorted([*kept, "db.pdf"])


def test_builds_of_one_database_take_turns(monkeypatch):
    monkeypatch.setattr("cyblast.api.db.writer.make.Database", lambda *_, **__: None)  # another build may be under way
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda count: make(numbered(count), max_file_sz=5000), range(300, 308)))
    assert len(contents(Database("db"))) in range(300, 308) and not files()[0].startswith(".")
