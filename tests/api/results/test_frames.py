import sys

import pytest

from cyblast.api import MissingExtraError, blastp, to_dataframe
from support.examples import QUERY, SUBJECT
from support.searches import SEARCHES, results_of


@pytest.mark.parametrize("program", SEARCHES)
def test_rows_say_what_the_objects_say(program):
    results = results_of(program)
    assert [tuple(row) for row in to_dataframe(results).itertuples(index=False)] == [
        (
            *(result.id, hit.id, hsp.percent_identity, hsp.length, hsp.mismatches, hsp.gap_openings),
            *(hsp.query_start, hsp.query_end, hsp.subject_start, hsp.subject_end, hsp.evalue, hsp.bit_score),
            *(hsp.score, hsp.identities, hsp.gaps, result.length, hit.length),
            *(hsp.query_frame or 0, hsp.subject_frame or 0, hit.title),
        )
        for result in results
        for hit in result
        for hsp in hit
    ]


def test_results_of_several_searches_keep_their_own_subjects():
    results = [*blastp(QUERY, SUBJECT), *blastp(QUERY, subjects=QUERY, subject_loc=(21, 90))]
    assert to_dataframe(results)[["slen", "sstart"]].values.tolist() == [[len(SUBJECT), 1], [len(QUERY), 21]]


def test_no_hits_give_the_same_columns():
    table = blastp("WWWHHHPPPCCC", SUBJECT, evalue=1e-5).to_dataframe()
    assert table.empty
    assert table.dtypes.equals(results_of("blastp")[0].to_dataframe().dtypes)


def test_without_pandas_the_error_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(MissingExtraError, match="pip install pandas"):
        to_dataframe([])
