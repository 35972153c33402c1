import pytest

from cyblast.api.molecules import NUCLEOTIDE
from cyblast.api.settings import resolve
from cyblast.api.subjects import read_subjects
from support.examples import QUERY, handmade_batch


@pytest.fixture
def result():
    subjects = read_subjects(
        [QUERY, QUERY[:50]], location=(20, 90), lcase_masking=False, parse_deflines=False, warn=pytest.fail
    )
    hsps = [(1, 2, 5, "MKIA--WC", "MKVGHHW-"), (1, 30, 0, "AA", "AA"), (0, 0, 0, "W", "W")]
    return next(handmade_batch(resolve("blastp", {"query_loc": (11, 60)}, pytest.fail), subjects, hsps).results())


def test_hsps_are_grouped_by_subject_in_report_order(result):
    assert [(hit.length, len(hit.hsps)) for hit in result.hits] == [(50, 2), (len(QUERY), 1)]
    assert repr(result) == "<QueryResult 'Query_1': 2 hits>"


def test_coordinates_count_from_one_along_the_whole_sequences(result):
    hsp = result.hits[0].hsps[0]
    assert (hsp.query_start, hsp.query_end, hsp.subject_start, hsp.subject_end) == (13, 18, 26, 32)
    assert hsp.strand is None


def test_the_subject_runs_backward_on_the_minus_strand():
    subjects = read_subjects(
        ["ACGT" * 20], location=(20, 70), lcase_masking=False, parse_deflines=False, warn=print, molecule=NUCLEOTIDE
    )
    hsps = [(0, 2, 5, "ACRNT", "ACANT", strand) for strand in (1, -1)]
    (result,) = handmade_batch(resolve("blastn", {}, pytest.fail), subjects, hsps).results()
    assert [(hsp.strand, hsp.query_start, hsp.subject_start, hsp.subject_end) for hsp in result.hits[0].hsps] == [
        ("plus", 3, 26, 30),
        ("minus", 3, 30, 26),
    ]
    assert result.hits[0].hsps[0].positives == 4


def test_columns_are_counted(result):
    hsp = result.hits[0].hsps[0]
    assert (hsp.aligned_query, hsp.aligned_subject) == ("MKIA--WC", "MKVGHHW-")
    assert (hsp.length, hsp.identities, hsp.positives, hsp.mismatches, hsp.gaps, hsp.gap_openings) == (8, 3, 4, 2, 3, 2)
