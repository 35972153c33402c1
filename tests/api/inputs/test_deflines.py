import random

import pytest

from cyblast.api.inputs.deflines import Defline, tidy_title, unparsed_entry
from cyblast.api.inputs.molecules import NUCLEOTIDE, PROTEIN
from cyblast.api.inputs.seqid_parser import parse_ids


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


def test_the_quick_way_to_a_first_word_agrees_with_tidying():
    rng, parts = random.Random(1), [*" ,;().~:&a", " ", "a", "MAG", "tpa:", "&amp;"]
    for _ in range(5000):
        title = "".join(rng.choices(parts, k=rng.randrange(1, 7)))
        assert unparsed_entry(0, title, NUCLEOTIDE).stand_in == tidy_title(title).partition(" ")[0], title


@pytest.mark.parametrize(
    "text", ["seq1", "np_000509.1", "1ABC_A", "sp|P12345|ABC_HUMAN", "gb|X|", "gnl|db|x", "gi|5|gb|AAA12345.1|", "gi|5"]
)
def test_a_parsed_id_is_given_back(text):
    assert Defline(parse_ids(text), "").given_id == text


@pytest.mark.parametrize("title", ["a&#9;b", "a&#10;b", f"&#{'9' * 5000};a"], ids=["tab", "line", "long"])
def test_an_entity_that_would_break_a_table_stays(title):
    assert tidy_title(title) == title
