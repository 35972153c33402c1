import io

import pytest

from cyblast.api.errors import SequenceError
from cyblast.api.inputs.molecules import PROTEIN
from cyblast.api.subjects.stand_ins import memory_database


def test_an_open_file_and_bare_letters_stand_in_for_a_database():
    of_file, of_letters = (memory_database(each, PROTEIN, pytest.fail) for each in (io.StringIO(">a b\nMK\n"), ["MK"]))
    assert of_file.is_database and of_file.size == of_letters.size and of_file.letters(0) == of_letters.letters(0)
    assert [each.deflines(0)[0].given_id for each in (of_file, of_letters)] == ["a", "Subject_1"]
    with pytest.raises(SequenceError, match="holds no sequences"):
        memory_database([], PROTEIN, pytest.fail)
