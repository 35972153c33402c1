import pytest

from cyblast.api.subjects import read_subjects
from support.examples import QUERY, handmade_result


@pytest.fixture
def result():
    subjects = read_subjects(
        [QUERY, QUERY[:50]], location=(20, 90), lcase_masking=False, parse_deflines=False, warn=pytest.fail
    )
    hsps = [(1, 2, 5, "MKIA--WC", "MKVGHHW-"), (1, 30, 0, "AA", "AA"), (0, 0, 0, "W", "W")]
    return handmade_result(subjects, hsps, location=(10, 60))


def test_hsps_are_grouped_by_subject_in_report_order(result):
    assert [(hit.length, len(hit.hsps)) for hit in result.hits] == [(50, 2), (len(QUERY), 1)]
    assert repr(result) == "<QueryResult 'Query_1': 2 hits>"


def test_coordinates_count_from_one_along_the_whole_sequences(result):
    hsp = result.hits[0].hsps[0]
    assert (hsp.query_start, hsp.query_end, hsp.subject_start, hsp.subject_end) == (13, 18, 26, 32)


def test_columns_are_counted(result):
    hsp = result.hits[0].hsps[0]
    assert (hsp.aligned_query, hsp.aligned_subject) == ("MKIA--WC", "MKVGHHW-")
    assert (hsp.length, hsp.identities, hsp.positives, hsp.mismatches, hsp.gaps, hsp.gap_openings) == (8, 3, 4, 2, 3, 2)
