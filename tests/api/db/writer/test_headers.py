import pytest

from cyblast.api.db.headers import decode_header
from cyblast.api.db.writer.headers import encode_header, is_numeric_tag
from cyblast.api.inputs.deflines import Defline
from cyblast.api.inputs.seqid_parser import parse_ids
from support.databases import accession, ber, defline, fields, general, local, seqid


def test_a_header_has_the_bytes_that_blast_plus_writes():
    expected = (
        f"3080 3080 a080 1a06 {b'second'.hex()} 0000 a180 3080 a080 a180 1a04 {b'myid'.hex()} 0000 0000 0000 0000"
        "a280 0202 2586 0000 0000 0000"
    )
    assert encode_header([Defline(parse_ids("myid"), "second", taxids=(9606,))], 0) == bytes.fromhex(expected)


@pytest.mark.parametrize("oid", [0, 127, 128, 2**31 - 1])
def test_an_entry_without_ids_is_named_by_its_oid(oid):
    assert encode_header([Defline((), "a b")], oid) == ber([defline("a b", general("BL_ORD_ID", oid))])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("123", local(123)),
        ("0123", local("0123")),
        ("sp|P12345.2|ABC", accession("sp", "P12345", 2, "ABC", "reviewed")),
        ("tr|A0A023GPI8|", accession("sp", "A0A023GPI8", release="unreviewed")),
        ("pdb|1ABC|A", seqid("pdb", fields("1ABC", 65, None, "A"))),
        ("pdb|1ABC|AA", seqid("pdb", fields("1ABC", None, None, "AA"))),
        ("1ABC", seqid("pdb", fields("1ABC"))),
    ],
)
def test_the_fields_of_ids(text, expected):
    assert encode_header([Defline(parse_ids(text), "")], 0) == ber([defline("", expected)])


@pytest.mark.parametrize("length", [0, 127, 128, 255, 256, 70000])
def test_all_that_a_defline_holds_is_read_back(length):
    texts = ["gi|4294967294|ref|np_000509.1|", "gnl|db|7", "gnl|db|x", "pat|US|RE33188|1", "pgp|US|12|3", "gim|5"]
    texts += ["bbs|6", "pir||S1", "prf|a.1|b", "gb||name", "abcd|b|c", "x" * 200, "\N{GREEK SMALL LETTER BETA}\udce9"]
    deflines = [Defline(parse_ids(text), "t" * length, "", (5, 6), 3, (6,), 77) for text in texts]
    assert decode_header(encode_header(deflines, 0), 0) == deflines


def test_numbers_that_would_change_stay_text():
    texts = ["1", "2147483647", "2147483648", "0", "01", "-1", "", "\N{SUPERSCRIPT TWO}"]
    assert list(filter(is_numeric_tag, texts)) == texts[:2]
