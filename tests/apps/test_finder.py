from importlib.machinery import PathFinder

import pytest

from cyblast import core
from cyblast.apps.finder import Finder


@pytest.mark.parametrize("name", ["options", "sequence", "stats"], ids=["source", "compiled", "package"])
def test_it_finds_what_python_would(name):
    ours, theirs = (finder.find_spec(f"cyblast.core.{name}", core.__path__) for finder in (Finder(), PathFinder))
    assert ours == theirs is not None


@pytest.mark.parametrize("name", ["cyblast.core.missing", "other.options"])
def test_all_else_is_left_to_python(name):
    assert Finder().find_spec(name, core.__path__) is None
