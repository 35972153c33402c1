import re

from check_packages import EXTRAS, floors, sdist_faults, wheel_faults
from support.examples import ROOT

PYPROJECT = (ROOT / "pyproject.toml").read_text()
TRACKED = [".gitignore", "LICENSE", "api/data/a.tsv", "core/b.pyx", "core/b.pxd", "core/simd/c.h"]
METADATA = ("METADATA", "RECORD", "WHEEL", "entry_points.txt", "top_level.txt", "licenses/LICENSE")
WHEEL = [
    "cyblast/core/b.pyi",
    "cyblast/core/b.cpython-310-x86_64-linux-gnu.so",
    "cyblast/api/data/a.tsv",
    *(f"cyblast/{package}/py.typed" for package in ("api", "apps", "core")),
    *(f"cyblast-0.1.0.dist-info/{name}" for name in METADATA),
]


def requirements(key):
    return re.findall(r'"(.*?)"', re.search(rf"^{key} = \[(.*?)\]$", PYPROJECT, re.MULTILINE | re.DOTALL)[1])


def test_every_requirement_has_a_floor_to_pin():
    declared = [each for key in ("requires", "dependencies", *EXTRAS) for each in requirements(key)]
    assert floors(PYPROJECT) == [each.replace(">=", "==") for each in declared]


def test_every_extra_is_tried():
    assert requirements("all") == [f"cyblast[{','.join(EXTRAS)}]"]


def test_what_a_wheel_must_hold():
    assert wheel_faults(WHEEL, TRACKED) == []
    assert wheel_faults([*WHEEL[1:], "core/b.py"], TRACKED) == ["lacks cyblast/core/b.pyi", "should not have core/b.py"]


def test_what_an_sdist_must_hold():
    names = [*TRACKED[2:], "PKG-INFO", "setup.cfg", "cyblast.egg-info/SOURCES.txt", "build/b.cpp"]
    members = [f"cyblast-0.1.0/{name}" for name in names]
    assert sdist_faults(members, TRACKED) == ["lacks LICENSE", "should not have build/b.cpp"]
