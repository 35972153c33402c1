import pytest

from cyblast.api.subjects import open_database
from cyblast.core.options import RELEASES


def test_what_all_subjects_can_tell():
    subjects = open_database(["MKTAYIAK", "MVHL"], release=RELEASES["2.17"], warn=pytest.fail)
    assert (list(subjects.oids()), subjects.find("Subject_2"), subjects.parses_ids) == ([0, 1], [1], False)
    assert [subjects.part(0, slice(*ends)) for ends in ((2, -2), (5, 2), (6, 99))] == ["TAYI", "", "AK"]
    assert (subjects.parts[0][2:], str(subjects.record(1).seq)) == (("Unknown", 12, 2), "MVHL")
