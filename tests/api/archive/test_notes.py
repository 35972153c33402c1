import json

import pytest

from cyblast.api.archive import notes
from cyblast.api.asn1.text import Asn1Error, dumps, parse
from cyblast.api.batch_result import KarlinAltschul, QueryStatistics, Round

SEARCH = {"layout": 1, "program": "psiblast", "options": {}, "subject_file": None, "size": [1, 9], "subject_masks": []}


def node(value, prefix=""):
    return next(parse(dumps("Note", prefix + json.dumps(value))))


def test_what_a_later_release_adds_is_passed_over():
    assert notes.read_search_note(node(SEARCH | {"new": 1})) == notes.read_search_note(node(SEARCH))
    query = notes.read_query_note(node([2, 0, 7, [[0.3, 0.1, 0.4], None, 5, 80, "new"], [], [], "new"]))
    assert query == notes.QueryNote(2, 0, 7, QueryStatistics(KarlinAltschul(0.3, 0.1, 0.4), None, 5, 80), (), [])
    batch = notes.read_batch_note(node({"round": [2, [4], True, 3, "new"], "patterns": None, "new": 1}))
    assert batch == (Round(2, frozenset({4}), True, 3), None)


@pytest.mark.parametrize("stored", ["A-C", ["A-C", False]])
def test_a_stored_pattern_is_never_taken_for_the_name_of_a_file(stored):
    note = notes.read_search_note(node(SEARCH | {"options": {"phi_pattern": stored}}))
    assert note.options["phi_pattern"].text == "A-C"


@pytest.mark.parametrize(
    ("change", "cause"),
    [({"program": "other"}, "not a program"), ({"size": [-1, 9]}, "not a count"), ({"subject_file": "\0"}, "NUL")],
)
def test_a_damaged_note_is_refused_with_its_line(change, cause):
    with pytest.raises(Asn1Error, match=f"line 1: .*{cause}"):
        notes.read_search_note(node(SEARCH | change))
