import pytest

from cyblast.api.db.id_query import FITS_AS_GIVEN, FITS_AS_PARSED, FITS_IN_OTHER_CASE, NO_FIT, id_query, readings
from cyblast.api.inputs.deflines import Defline
from cyblast.api.inputs.seqid_parser import parse_ids


@pytest.mark.parametrize(
    ("text", "fit"),
    [
        ("P68871.2", FITS_AS_GIVEN),
        ("HBB_HUMAN", FITS_AS_GIVEN),
        ("sp|P68871|", FITS_AS_PARSED),
        ("hbb_human", FITS_IN_OTHER_CASE),
        ("P68871.1", NO_FIT),
        ("lcl|6", NO_FIT),
    ],
)
def test_how_well_an_id_fits(text, fit):
    assert id_query(text).fit(Defline(parse_ids("gi|6|sp|P68871.2|HBB_HUMAN"), "")) == fit


def test_a_number_is_first_read_as_a_gi_and_a_malformed_id_as_a_word():
    assert [query.seqid.long_form for text in ("6", "gi|x") for query in readings(text)] == [
        "gi|6",
        "lcl|6",
        "lcl|gi|x",
    ]
