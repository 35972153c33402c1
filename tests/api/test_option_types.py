import pytest

from cyblast import api
from cyblast.api.options import OPTION_NAMES


@pytest.mark.parametrize("program", sorted(OPTION_NAMES.keys() - {"psitblastn"}))
def test_type_checkers_accept_what_a_search_does(program):
    assert getattr(api, f"{program.capitalize()}Options").__annotations__.keys() == OPTION_NAMES[program]
