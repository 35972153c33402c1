import pytest

from cyblast.api.reports import sorting
from cyblast.core.hits.alignments import Alignments


@pytest.mark.parametrize(
    ("sorthits", "sorthsps", "scores"),
    [
        (None, None, [50, 40, 30]),
        (sorting.TOTAL_SCORE, None, [40, 30, 50]),
        (sorting.IDENTITY, None, [30, 40, 50]),
        (None, sorting.QUERY_START, [50, 30, 40]),
    ],
)
def test_subjects_and_their_hsps_are_sorted(sorthits, sorthsps, scores):
    alignments = Alignments()
    for oid, start, subject_row, score in ((0, 0, "MAAA", 50), (1, 9, "MKWA", 40), (1, 2, "MKWV", 30)):
        alignments.append(oid, 100, start, 0, "MKWV", subject_row, score, score, 1 / score)
    assert [hsp["score"] for hsp in sorting.sorted_hits(alignments, sorthits, sorthsps)] == scores
