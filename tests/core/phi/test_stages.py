import pytest

from support.patterns import pattern_search

PATTERN = [("CDE", 0)]


def first_evalue(query, subjects):
    return pattern_search(PATTERN, query, subjects).run()[0][0]["evalue"]


def test_the_evalue_grows_with_the_occurrences_on_both_sides():
    alone = first_evalue("WWCDEWW", ["WWCDEWW"])
    assert first_evalue("WWCDEWW", ["WWCDEWW", "PCDEPCDEP"]) == pytest.approx(3 * alone)
    assert first_evalue("WWCDEWWPPPPPCDE", ["WWCDEWW"]) == pytest.approx(2 * alone)


def test_occurrences_that_mostly_overlap_count_as_one():
    def evalue(run):
        return pattern_search([("AAAA", 0)], "WWW" + "A" * run, ["WWWAAAA"]).run()[0][0]["evalue"]

    assert evalue(6) == evalue(4)
    assert evalue(7) == pytest.approx(2 * evalue(4))


def test_each_occurrence_ranks_its_own_subjects():
    subjects = ["WWCDEHHH", "WWWCDEHH"]
    parts = pattern_search(PATTERN, "WWWCDE" + "P" * 60 + "CDEHHH", subjects).run()
    assert [[oid for oid, _ in part.by_subject()] for part in parts] == [[1, 0], [0, 1]]
