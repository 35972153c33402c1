import random

import pytest

from cyblast.core.options import RELEASES
from support.proteins import QUERY, mutant, search

RNG = random.Random(5)
DISTANT, MIDDLING = mutant(RNG, QUERY, 0.65, 0), mutant(RNG, QUERY, 0.55, 0)
SUBJECTS = [DISTANT + "P" * 100 + QUERY[:60], MIDDLING]  # the best HSP of all is the short one


def oids(subjects, **options):
    return [hsp["oid"] for hsp in search([QUERY], subjects, composition_mode=0, evalue=1e-6, **options)[0]]


def test_of_identical_subjects_the_later_is_first_and_is_kept():
    assert oids([QUERY] * 4, hitlist_size=2) == [3, 2]


def test_max_hsps_comes_before_the_coverage_test_and_subjects_are_not_replaced():
    assert oids(SUBJECTS) == [0, 0, 1]
    assert oids(SUBJECTS, max_hsps=1, qcov_hsp_perc=70) == [1]
    assert oids(SUBJECTS, max_hsps=1, qcov_hsp_perc=70, hitlist_size=1) == []


@pytest.mark.parametrize(("release", "expected"), [("2.12", [0, 1]), ("2.17", [1, 0])])
def test_only_later_releases_rank_after_the_filters(release, expected):
    assert oids(SUBJECTS, qcov_hsp_perc=70, release=RELEASES[release]) == expected


def test_rows_show_the_letters_as_given():
    query = QUERY[:30] + "O" + QUERY[31:]
    assert search([query], [query])[0].rows(0) == (query, query)
