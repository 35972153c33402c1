import pytest

from cyblast.api.inputs.fasta_scan import encode_letters, is_suspect, last_header, scan_reads, scan_sections, title_of
from cyblast.api.inputs.molecules import PROTEIN
from cyblast.core.letters.alphabet import encode


def test_only_plain_bodies_are_encoded():
    text = b"MK\n>a\nMK\n\nV*\n>\n>b\nM k\n>c\nM\n>?3\n"
    sections = [
        (10, None, b"MK\n", None),
        (11, b"a", encode("MKV*"), []),
        (15, b"", b"", []),
        (16, b"b", encode("MK"), [(1, 2)]),
        (18, b"c", b"M\n>?3\n", None),
    ]
    assert scan_sections(text, 10, PROTEIN.codes) == (sections, 21)


@pytest.mark.parametrize("text", [b"%c", b"%cM", b"M%c", b" %c\n"])
def test_each_byte_is_a_letter_or_a_blank_or_refused(text):
    for byte in range(256):
        letters = b"".join((text % byte).split())
        is_plain = all(chr(each).isalpha() and each < 128 for each in letters.replace(b"*", b""))
        encoded = encode_letters(text % byte, PROTEIN.codes)
        assert (encoded and encoded[0]) == (encode(letters) if is_plain else None)


def test_an_unfinished_line_is_refused():
    with pytest.raises(ValueError, match="whole lines"):
        scan_sections(b">a\nMK", 1, PROTEIN.codes)


@pytest.mark.parametrize(("text", "position"), [(b">a\nM\n>b>c\n>?3\n", 5), (b">a\n", 0), (b"M>\n", -1), (b"", -1)])
def test_last_header(text, position):
    assert last_header(text) == position


@pytest.mark.parametrize("rest", [b"", b"@b\nMK\n+\n", b"@b\nM\nK\n+\nII\n", b"@b\nM?\n+\nII\n", b"@b\nMK\n+\nI\n"])
def test_reads_are_taken_while_they_are_plain_and_whole(rest):
    assert scan_reads(b"@a\nMk\n+\n@I\n" + rest, 3, PROTEIN.codes) == ([(3, b"a", encode("MK"), [(1, 2)])], rest, 7)


def test_a_title_is_suspect_if_more_than_the_run_ends_in_letters():
    headers = [b"", b"ACG", b"AACG", b"x ACG", b"x NCG", b"x ACG ", b"x A\0G"]
    assert [header for header in headers if is_suspect(header, b"ACGT", 3)] == [b"AACG", b"x ACG"]


@pytest.mark.parametrize(
    ("header", "title"), [(b"\t a  b \tc", "a  b"), (b"  ", ""), (b"\xc3\xa9\xff\1x", "\xe9\udcff")]
)
def test_title_of(header, title):
    assert title_of(header) == title
