import pytest

from cyblast.core.letters.alphabet import LETTERS, decode, encode


def test_codes_are_those_of_blast_databases():
    assert encode("-AXU*OJ") == bytes([0, 1, 21, 24, 25, 26, 27])


def test_either_case_round_trips_to_upper_case():
    assert decode(encode(LETTERS.lower())) == decode(encode(LETTERS.encode())) == LETTERS


@pytest.mark.parametrize("text", ["MK1V", "MK\N{GREEK SMALL LETTER ALPHA}V", b"MK\xffV"])
def test_other_characters_are_refused_with_their_position(text):
    with pytest.raises(ValueError, match="position 3"):
        encode(text)
