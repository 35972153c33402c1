import pytest

from cyblast.api.errors import BlastError
from cyblast.api.extras import require


def test_an_installed_module_is_returned():
    assert require("os.path", "all", "joining").join("a", "b") == "a/b"


def test_a_missing_module_is_an_import_error_that_names_the_cure():
    with pytest.raises(ImportError, match=r"a plot needs absent, .* \[plot\] .*pip install absent$") as caught:
        require("absent.figure", "plot", "a plot")
    assert isinstance(caught.value, BlastError)
