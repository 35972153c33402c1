import pytest

from cyblast.core.hits.alignments import Alignments
from support.pssms import cells, msa_of

QUERY = "ACDEFGHIKLMNPQRSTVWY"
OTHER = "YWVTSRQPNMLKIHGFEDCA"


def purged(*rows):
    msa = msa_of(QUERY, *(row.ljust(len(QUERY)) for row in rows))
    msa.purge()
    return [msa[row] for row in range(1, len(msa))]


def expected(*rows):
    return [cells(row.ljust(len(QUERY))) for row in rows]


def test_earlier_hsps_keep_their_cells_and_insertions_are_dropped():
    alignments, msa = Alignments(), msa_of("ACDEFGHI")
    alignments.append(0, 20, 1, 0, "DE-FG", "W-YWW", 9, 9.0, 1e-9)
    alignments.append(0, 20, 0, 9, "CDE", "KKK", 5, 5.0, 1e-5)
    msa.add_subject(alignments, range(2), offset=1)
    assert msa[1] == cells(" KW-WW  ")
    with pytest.raises(IndexError):
        msa.add_subject(alignments, [0], offset=4)


def test_only_stretches_identical_to_the_query_are_erased():
    assert purged("ACDEF  IKLMW", QUERY[:-1] + "A") == expected("       IKLMW", QUERY[:-1] + "A")


def test_the_later_of_two_nearly_identical_rows_is_erased():
    assert purged(OTHER, "A" + OTHER[1:]) == expected(OTHER, "")
    assert purged(OTHER, "AA" + OTHER[2:]) == expected(OTHER, "AA" + OTHER[2:])


def test_rows_are_compared_over_their_union():
    assert purged(OTHER, OTHER[:15]) == expected(OTHER, OTHER[:15])


def test_an_x_is_not_compared_and_survives_only_at_the_front_of_an_inner_stretch():
    assert purged("XCDXF  XXLMN") == expected("       XX")


def test_neighbours_are_compared_first():
    second, third = "A" + OTHER[1:], "AA" + OTHER[2:]
    assert purged(OTHER, second, third) == expected(OTHER, "", third)


@pytest.mark.parametrize("row", [b"\1", b"\1\x1c"])
def test_bad_rows_are_refused(row):
    with pytest.raises(ValueError, match="2 cells"):
        msa_of("AC").add_row(row)
