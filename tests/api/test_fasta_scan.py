import pytest

from cyblast.api.fasta_scan import last_header, scan_sections
from cyblast.api.molecules import PROTEIN
from cyblast.core.alphabet import encode


def test_only_plain_bodies_are_encoded():
    text = b"MK\n>a\nMK\n\nV*\n>\n>b\nMk\n>c\nM\n>?3\n"
    sections = [
        (10, None, None, b"MK\n"),
        (11, b"a", encode("MKV*"), b""),
        (15, b"", b"", b""),
        (16, b"b", None, b"Mk\n"),
        (18, b"c", None, b"M\n>?3\n"),
    ]
    assert scan_sections(text, 10, PROTEIN.codes) == (sections, 21)


def test_an_unfinished_line_is_refused():
    with pytest.raises(ValueError, match="whole lines"):
        scan_sections(b">a\nMK", 1, PROTEIN.codes)


@pytest.mark.parametrize(("text", "position"), [(b">a\nM\n>b>c\n>?3\n", 5), (b">a\n", 0), (b"M>\n", -1), (b"", -1)])
def test_last_header(text, position):
    assert last_header(text) == position
