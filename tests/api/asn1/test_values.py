from cyblast.api.asn1.values import asn1_octets, json_string, xml_string
from cyblast.api.inputs.deflines import decode_text


def test_bytes_that_are_not_utf_8_are_taken_as_windows_1252():
    title = decode_text(b"caf\xe9 \x80 \x81 " + "β".encode())
    assert json_string(title).decode() == "café € \ufffd β"
    assert xml_string(title) == b"caf&#233; &#8364; &#65533; &#946;"


def test_white_space_survives_in_xml_and_json():
    assert (xml_string("a\tb\r"), json_string("a\tb\\")) == (b"a&#9;b&#13;", b"a\\u0009b\\\\")


def test_lines_of_octets_end_between_bytes():
    assert list(map(len, asn1_octets(bytes(70), column=31).split())) == [48, 78, 14]
