"""What is public is what the listing says, and is documented."""

import inspect
import re

import pytest
from public_surface import listing

from cyblast import api
from cyblast.api import statistics
from support.examples import ROOT

PUBLIC = {name: getattr(module, name) for module in (api, statistics) for name in module.__all__}


def test_the_listing_is_that_of_the_code():
    """If this fails, read tools/public_surface.py."""
    assert listing().splitlines() == (ROOT / "tests/public_surface.txt").read_text().splitlines()


def test_type_checkers_see_the_same_names():
    block = inspect.getsource(api).partition("if TYPE_CHECKING:")[2].partition("else:")[0]
    imported = re.findall(r"\w+", re.sub(r"from \S+ import", "", block))
    assert sorted(imported) == sorted(api.__all__)


def test_no_public_class_is_a_tuple():
    """That would promise its length and order."""
    assert [name for name, value in PUBLIC.items() if isinstance(value, type) and issubclass(value, tuple)] == []


def test_every_name_has_a_docstring_and_is_in_the_manual():
    manual = "".join(path.read_text() for path in (ROOT / "docs").glob("*.md"))
    assert [name for name, value in PUBLIC.items() if not value.__doc__ or not re.search(rf"`{name}\b", manual)] == []


def test_a_missing_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="has no attribute 'blastz'"):
        api.blastz  # noqa: B018
