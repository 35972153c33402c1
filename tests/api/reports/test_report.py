import pytest

from cyblast.api.errors import OptionError
from cyblast.api.reports.report import PIECE_SIZE, ReportOptions, SearchInfo, gathered, hitlist_size, open_report
from cyblast.api.search import Search
from cyblast.api.settings import resolve
from support.examples import QUERY
from support.reports import report_of


@pytest.mark.parametrize(
    ("options", "size"),
    [
        (ReportOptions(0, num_descriptions=5), 250),
        (ReportOptions(0, num_descriptions=5, num_alignments=3), 5),
        (ReportOptions(6, num_descriptions=900), 500),
        (ReportOptions(6, num_descriptions=900, legacy=True), 900),
    ],
)
def test_the_hit_list_holds_what_the_report_shows(options, size):
    assert hitlist_size(options) == size


@pytest.mark.parametrize(("number", "release"), [(19, "2.17"), (20, "2.12")])
def test_unknown_formats_are_refused(number, release):
    with pytest.raises(OptionError, match=f"{number} is not a valid output format"):
        report_of([], format=number, search={"release": release})


@pytest.mark.parametrize("number", [0, 1, 7, 20])
def test_there_is_no_report_without_a_query(number):
    settings = resolve("blastp", {}, pytest.fail)
    subjects = Search(settings, [], None, [QUERY], pytest.fail).subjects
    assert not list(open_report(ReportOptions(number), SearchInfo("blastp", settings, subjects), pytest.fail).end())


def test_a_full_piece_is_given_before_more_is_made():
    texts = iter([b"a" * (PIECE_SIZE - 1), b"b", b"c"])
    assert len(next(gathered(texts))) == PIECE_SIZE
    assert list(texts) == [b"c"]
