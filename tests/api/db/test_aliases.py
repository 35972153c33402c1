import os
from itertools import product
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


def test_the_depth_is_limited_even_through_aliases_that_were_read_before():
    Path("a0.pin").touch()
    for depth in range(1, 34):
        write_alias(f"a{depth}", DBLIST=f"a{depth - 1}")
    assert volumes("a32") == ["a0"]
    for name in ("a33", write_alias("both", DBLIST="a20 a32")):
        with pytest.raises(DatabaseError, match=rf"{name}\.pal leads through .* more than 32 deep"):
            volumes(name)


def test_aliases_that_fan_out_and_meet_again_are_read_once_and_refused():
    Path("a0.pin").touch()
    Path("b0.pin").touch()
    for depth, letter in product(range(1, 31), "ab"):
        write_alias(f"{letter}{depth}", DBLIST=f"a{depth - 1} b{depth - 1}", OTHER="key")
    warnings = []
    assert (len(volumes("a4", warnings.append)), len(warnings)) == (16, 7)
    with pytest.raises(DatabaseError, match=r"a16\.pal leads to more than 100,000 volumes and aliases"):
        volumes("a30", warnings.append)


def test_loops_are_refused():
    write_alias("b", DBLIST="./a")
    with pytest.raises(DatabaseError, match=r"loop: .*a\.pal -> .*b\.pal -> .*a\.pal"):
        volumes(write_alias("a", DBLIST="b"))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"DBLIST": "v gone"}, r"volume or alias file \(gone\) referenced in alias file \(.*x.pal\)"),
        ({"GILIST": "gone.gil"}, r"GILIST file \(.*gone.gil\)"),
        ({"GILIST": "v.pin"}, r"v.pin is truncated: the GILIST file of .*x.pal is empty"),
    ],
)
def test_unusable_aliases_are_refused(settings, message):
    Path("v.pin").touch()
    with pytest.raises(DatabaseError, match=message):
        volumes(write_alias("x", **{"DBLIST": "v"} | settings))
