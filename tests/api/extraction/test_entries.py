import pytest

from cyblast.api.extraction.entries import EntryWriter, Layout
from cyblast.api.extraction.requests import Cut, Request
from support.indexed import make, opened


@pytest.mark.parametrize(
    ("layout", "cut", "expected"),
    [
        (Layout(line_length=3), Cut(), b">a one >lcl|b two\nAAC\nGR\n"),
        (Layout(ctrl_a=True), Cut(1, 99, is_minus=True), b">a:c5-2 one\1lcl|b two\nYCGT\n"),
        (Layout("%a %s"), Cut(5), b"a AACGR\nb AACGR\n"),
        (Layout("%o %l"), Cut(), b"0 5\n"),
    ],
)
def test_an_entry_with_two_headers(layout, cut, expected):
    writer = EntryWriter(opened(make(">a one\1b two\nAACGR\n", dbtype="nucl")).volumes, layout)
    assert b"".join(writer.pieces([Request(0, cut)])) == expected
