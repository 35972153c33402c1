import pytest

from cyblast.api.db.writer.entries import check_naming
from cyblast.api.errors import OptionError


@pytest.mark.parametrize("name", ["", "folder/", "folder/..", 'a"b', "a\nb", "a\0/b"])
def test_a_name_must_fit_in_an_alias_file(name):
    check_naming('"quoted" folder/my db.1', "a\ntitle")
    with pytest.raises(OptionError, match="cannot name a database"):
        check_naming(name, "")
