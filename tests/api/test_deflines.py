import pytest

from cyblast.api.deflines import tidy_title, unparsed_entry
from cyblast.api.molecules import PROTEIN


@pytest.mark.parametrize(
    ("title", "tidy"),
    [
        ("plain title [Homo sapiens]", "plain title [Homo sapiens]"),
        ("  a   b .,;~ ", "a b"),
        ("a ( b ) c", "a (b) c"),
        ("a , b ,c,,d, ,e", "a, b, c, d, e"),
        ("a ; b; ; c;;d", "a; b; c;;d"),
        ("a&amp;b &#65; &unknown; R&D", "a&b A &unknown; R&D"),
        ("MAG TPA_asm: x", "x"),
        ("unverified: x", "x"),
        ("PREDICTED: x", "PREDICTED: x"),
        ("..", ".."),
    ],
)
def test_tidy_title(title, tidy):
    assert tidy_title(title) == tidy


@pytest.mark.parametrize(
    ("title", "word"), [("abc.", "abc"), ("abc; x", "abc;"), ("TPA: x y", "x"), ("gi|5 x", "gi|5"), ("", "unnamed")]
)
def test_an_unparsed_entry_goes_by_the_first_word_of_its_tidy_title(title, word):
    entry = unparsed_entry(7, title, PROTEIN)
    assert (entry.seqid, entry.accession, entry.accver, entry.gi, entry.title) == (word, word, word, 0, title)
    assert entry.ids[0].long_form == "gnl|BL_ORD_ID|7"
