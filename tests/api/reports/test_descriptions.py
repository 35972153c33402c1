import pytest

from support.reports import hsp, lines_from, report_of


def figures(hsps, **options):
    return [line[70:] for line in lines_from(report_of(hsps, **options), "one", 2)]


def test_a_row_shows_the_hsp_with_the_most_bits():
    hsps = [hsp(0, 0, 0, "AAAA", "AAAA", bits=30), hsp(0, 2, 9, "AAAA", "AAAC", bits=40.5)]
    assert figures(hsps, sorthits=0)[0].split() == ["40.5", "70.5", "6%", "1e-07", "75%"]


@pytest.mark.parametrize(("release", "coverage"), [("2.12", "66%"), ("2.17", "67%")])
def test_only_the_later_release_rounds_the_coverage(release, coverage):
    row = figures([hsp(0, 0, 0, "AA", "AA")], query="AAA", sorthits=0, search={"release": release})[0]
    assert row.split()[2] == coverage


def test_a_long_total_in_the_last_row_alone_widens_the_scores():
    def twice(oid):
        return [hsp(oid, 0, 0, "A", "A", bits=60000)] * 2

    assert figures([hsp(0, 0, 0, "A", "A"), *twice(1)]) == ["23.9       1e-07", "60000      1e-07"]
    assert figures([*twice(0), *twice(1)]) == ["60000   1e-07"] * 2
