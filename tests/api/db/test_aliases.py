import os
from pathlib import Path

import pytest

from cyblast.api.db.aliases import AliasReader
from cyblast.api.errors import DatabaseError
from cyblast.api.inputs.molecules import PROTEIN
from support.databases import write_alias


def volumes(name, warn=pytest.fail):
    reader = AliasReader(PROTEIN, [""], warn)
    return [os.path.relpath(path) for path, _ in reader.join([reader.find(name)]).routes()]


def test_members_are_sought_beside_the_alias_first():
    Path("sub").mkdir()
    for path in ("a.pin", "b.pin", "sub/a.pin", "sub/c d.pin"):
        Path(path).touch()
    assert volumes(write_alias("sub/all", DBLIST='"a" b "c d"')) == ["sub/a", "b", "sub/c d"]


def test_an_alias_may_name_the_volume_that_it_hides():
    Path("a.pin").touch()
    Path("b.pin").touch()
    assert volumes(write_alias("a", DBLIST="a b")) == ["a", "b"]


def test_loops_are_refused():
    write_alias("b", DBLIST="./a")
    with pytest.raises(DatabaseError, match=r"loop: .*a\.pal -> .*b\.pal -> .*a\.pal"):
        volumes(write_alias("a", DBLIST="b"))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"DBLIST": ""}, "x.pal names no database"),
        ({"DBLIST": "v gone"}, r"volume or alias file \(gone\) referenced in alias file \(.*x.pal\)"),
        ({"GILIST": "gone.gil"}, r"GILIST file \(.*gone.gil\)"),
        ({"NSEQ": "many"}, "x.pal, line 4: 'many' is not a possible value of NSEQ"),
        ({"MEMB_BIT": 33}, "not a possible value of MEMB_BIT"),
        ({"TILIST": "traces"}, "x.pal, line 4: the alias key TILIST is not supported"),
    ],
)
def test_unusable_aliases_are_refused(settings, message):
    Path("v.pin").touch()
    with pytest.raises(DatabaseError, match=message):
        volumes(write_alias("x", **{"DBLIST": "v"} | settings))


def test_an_unknown_key_is_warned_of():
    Path("v.pin").touch()
    warnings = []
    assert volumes(write_alias("x", DBLIST="v", MAXOID=5, GILST="a"), warnings.append) == ["v"]
    assert [warning.partition(", ")[2] for warning in warnings] == [
        "line 5: 'GILST' is not an alias key, and has no effect"
    ]
