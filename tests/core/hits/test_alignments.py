import pickle

import pytest

from cyblast.core.hits.alignments import Alignments


def test_columns_are_counted_from_the_rows():
    alignments = Alignments()
    alignments.append(0, 50, 0, 0, "MK", "MK", 10, 5.0, 1.0)
    alignments.append(7, 50, 2, 10, "AC--DEF-G", "ACWW-EYKG", 20, 9.0, 0.1)
    hsp = alignments[1]
    assert [hsp[field] for field in ("columns", "identities", "gaps", "gap_openings")] == [9, 4, 4, 3]
    assert (hsp["query_stop"], hsp["subject_stop"]) == (8, 18)
    assert alignments.rows(1) == ("AC--DEF-G", "ACWW-EYKG")


@pytest.mark.parametrize("order", [1, -1])
def test_frame_shifts_are_neither_columns_nor_gaps(order):
    rows = ("MK\\SAY//V", "MK--AW--V")[::order]
    alignments = Alignments()
    alignments.append(0, 50, 0, 0, *rows, 1, 1.0, 1.0)
    assert [alignments[0][field] for field in ("columns", "identities", "gaps", "gap_openings")] == [6, 4, 1, 1]
    assert alignments.rows(0) == rows


def test_rows_must_be_equally_long():
    with pytest.raises(ValueError, match="equally long"):
        Alignments().append(0, 5, 0, 0, "MK", "M", 1, 1.0, 1.0)


def test_long_runs_and_odd_letters_survive_being_stored_as_edits():
    rows = "W" * 300 + "-*-A" + "K" * 128 + "*", "W" * 300 + "*-Z*" + "K" * 128 + "*"
    alignments = Alignments()
    alignments.append(0, 500, 0, 0, *rows, 1, 1.0, 1.0)
    assert (alignments.rows(0), alignments[0]["identities"]) == (rows, 429)


def test_a_translated_side_spans_bases():
    alignments = Alignments()
    alignments.append(0, 50, 4, 2, "MK\\SA-//V", "MK--AW--V", 1, 1.0, 1.0, query_frame=-2, linked=3, adjustment=2)
    fields = "query_stop", "subject_stop", "query_frame", "linked", "adjustment"
    assert [alignments[0][field] for field in fields] == [4 + 15 + 1 - 2, 7, -2, 3, 2]


def test_hsps_are_grouped_by_subject_and_survive_a_pickle():
    alignments = Alignments()
    for oid in (7, 7, 2):
        alignments.append(oid, 50, 2, 10, "AC--DEF-G", "ACWW-EYKG", 20, 9.0, 0.1)
    copy = pickle.loads(pickle.dumps(alignments))
    assert copy.by_subject() == [(7, range(2)), (2, range(2, 3))]
    assert (list(copy), copy.rows(2)) == (list(alignments), alignments.rows(2))
    assert not pickle.loads(pickle.dumps(Alignments(searched=False))).searched
