import pytest

from support.proteins import source_of
from support.seeding import scanner_of, words_of

DISTINCT = "ACDEFGHIKLMNPQRSTVWY"


def word_hits(subjects, masks=None, **options):
    scanner = scanner_of(words_of([DISTINCT], threshold=1000, **options), counts_words=True)
    scanner.segments(source_of(subjects, masks))
    return scanner.word_hits


@pytest.mark.parametrize("size", [2, 3, 4])
def test_no_word_spans_two_subjects(size):
    assert word_hits([DISTINCT], word_size=size) == 21 - size
    assert word_hits([DISTINCT[:9], DISTINCT[9:]], word_size=size) == 22 - 2 * size


@pytest.mark.parametrize("size", [3, 4])
def test_words_inside_masks_are_left_out_across_reads(size):
    subjects = ["W" * 1010, DISTINCT]
    assert word_hits(subjects, {1: [(5, 16)]}, word_size=size) == 21 - size - 10
