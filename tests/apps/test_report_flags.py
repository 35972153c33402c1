import pytest

from cyblast.apps.report_flags import take_report_options


@pytest.mark.parametrize(
    ("typed", "shown", "left", "warned"),
    [
        ({"evalue": 1}, (None, None), {"evalue": 1}, []),
        ({"max_target_seqs": 7}, (7, 7), {"max_target_seqs": 7}, []),
        ({"num_alignments": 0}, (None, 0), {"max_target_seqs": 500}, []),
        ({"num_descriptions": 1, "num_alignments": 2}, (1, 2), {"max_target_seqs": 2}, ["Examining"]),
        ({"outfmt": "5", "max_target_seqs": 9}, (9, 9), {"max_target_seqs": 9}, []),
        ({"outfmt": "5", "num_descriptions": 900}, (900, None), {"max_target_seqs": 500}, ["-num_descriptions"]),
        ({"outfmt": "1", "sorthits": 1, "sorthsps": 1, "line_length": 9}, (None, None), {}, ["-sorthsps"]),
    ],
)
def test_counts_and_warnings(typed, shown, left, warned):
    warnings = []
    options = take_report_options(given := dict(typed), (), warnings.append)
    assert ((options.num_descriptions, options.num_alignments), given) == (shown, left)
    assert all(word in warning for word, warning in zip(warned, warnings, strict=True))


def test_the_words_after_the_number():
    options = take_report_options({"outfmt": " 10 qacc  sacc", "out": "hits.csv"}, ["blastp"], pytest.fail)
    assert (options.format, options.specification, options.out) == (10, "qacc  sacc", "hits.csv")
