import os
from pathlib import Path

import pytest

from cyblast.api import BlastWarning, DatabaseError, OptionError, make_database, make_profile_database, rpsblast
from support.profiles import QUERIES, STORED, WITH_SCORES, copy_of_stored


def scores(results):
    return [hsp.score for result in results for hit in result for hsp in hit.hsps]


def test_without_frequencies_the_stored_scores_serve():
    os.remove(f"{copy_of_stored()}.freq")
    with pytest.warns(BlastWarning, match="no freq ratios"):
        found = scores(rpsblast(QUERIES, "copy"))
    assert found == scores(rpsblast(QUERIES, STORED, comp_based_stats=0)) != scores(rpsblast(QUERIES, STORED))


def test_a_database_of_sequences_is_refused():
    make_database(QUERIES, "plain", dbtype="prot")
    for name in ("plain", QUERIES):
        with pytest.raises(DatabaseError, match="is not a database of profiles"):
            rpsblast(QUERIES, name)


def test_databases_of_different_scales_cannot_be_joined():
    make_profile_database(WITH_SCORES, "unscaled")
    with pytest.raises(DatabaseError, match="cannot be searched together"):
        rpsblast(QUERIES, f"unscaled {copy_of_stored()}")


def test_the_database_fixes_the_matrix():
    with pytest.raises(OptionError, match="matrix is not an option of rpsblast"):
        rpsblast(QUERIES, STORED, matrix="PAM30")


def test_coverage_is_that_of_the_query():
    """Each profile covers a fifth of its query."""
    assert [bool(scores(rpsblast(QUERIES, STORED, evalue=1e-5, qcov_hsp_perc=n))) for n in (15, 25)] == [True, False]


def test_of_equal_profiles_the_later_comes_first_within_a_volume_but_not_across_volumes():
    text = WITH_SCORES[0].read_text()
    for name in "abcd":
        Path(name).write_text(text.replace('"P1"', f'"{name}"'))
    make_profile_database(list("abcd"), "made", max_smp_vol=3)
    assert [hit.id for hit in next(rpsblast(QUERIES, "made", evalue=1e-5))] == list("badc")
