import io
import pickle
import re
from pathlib import Path

import pytest

from cyblast.api import OptionError, blastp, phiblast, write_report
from support.command import run_cyblast
from support.examples import QUERY, SUBJECT
from support.searches import SEARCHES, command_of, results_of

FORMATS = ["0", "0 -html", "3", "5", "7 std qcovs btop stitle", "8", "10", "12", "15", "16", "17 SQ"]


def text_of(results, outfmt):
    out = io.StringIO()
    write_report(results, out, outfmt.removesuffix(" -html"), html=outfmt.endswith("-html"))
    return re.sub("\tCL:[^\t]*", "", out.getvalue())


@pytest.mark.parametrize("outfmt", FORMATS)
def test_reports_are_those_of_the_command_line(outfmt, capfd):
    results, flags = results_of("blastn"), f"-outfmt '{outfmt}'".replace(" -html'", "' -html")
    expected = re.sub("\tCL:[^\t]*", "", run_cyblast(command_of("blastn", flags), capfd).out)
    assert text_of(results, outfmt) == expected
    assert text_of([pickle.loads(pickle.dumps(result)) for result in results], outfmt) == expected


@pytest.mark.parametrize("program", SEARCHES)
def test_pickled_results_keep_their_statistics_masks_and_positives(program):
    results = results_of(program)
    assert text_of(pickle.loads(pickle.dumps(results)), "0") == text_of(results, "0")


def test_some_results_may_be_written_in_any_order():
    results = results_of("blastp")[::-2]
    assert text_of(results, "6") == "".join(result.format(6) for result in results)


def test_a_path_and_a_binary_file_get_the_same_bytes():
    out = io.BytesIO()
    blastp(QUERY, SUBJECT).write(out, 9)
    blastp(QUERY, SUBJECT).write(Path("hits.asn"), 9)
    assert Path("hits.asn").read_bytes() == out.getvalue() != b""


def test_each_query_gets_its_file_in_format_13():
    blastp([QUERY, SUBJECT], SUBJECT).write("hits.json", 13)
    assert sorted(path.name for path in Path().glob("hits*")) == ["hits.json", "hits_1.json", "hits_2.json"]


@pytest.mark.parametrize(
    ("outfmt", "options", "message"),
    [
        (19, {}, "not a valid output format"),
        ("xml", {}, "not a valid output format"),
        (0, {"line_length": 0}, "line_length must be"),
        (0, {"sorthit": 1}, "did you mean sorthits"),
    ],
)
def test_a_mistake_leaves_the_file_as_it_was(outfmt, options, message):
    Path("old.txt").write_text("kept")
    with pytest.raises(OptionError, match=message):
        write_report(results_of("blastp"), "old.txt", outfmt, **options)
    assert Path("old.txt").read_text() == "kept"


@pytest.mark.parametrize(("outfmt", "message"), [(9, "binary"), (14, "needs a path")])
def test_some_formats_are_not_one_text(outfmt, message):
    with pytest.raises(OptionError, match=message):
        results_of("blastp")[0].format(outfmt)


def test_a_pickle_cannot_list_subjects_that_were_not_hit():
    (result,) = pickle.loads(pickle.dumps(list(blastp(QUERY, subjects=[SUBJECT, "WWW"]))))
    with pytest.raises(ValueError, match="lists all subject sequences"):
        result.format(16)


def test_each_occurrence_of_a_pattern_has_a_report_of_its_own():
    occurrences = list(phiblast(QUERY, "K-x-L", subjects=QUERY))
    assert len(occurrences) > 1
    for occurrence in occurrences:
        start, result = occurrence.start, occurrence.result
        copy = pickle.loads(pickle.dumps(result))
        assert copy == result
        assert re.findall(r"alignments for pattern .* (\d+)\n", copy.format(0)) == [str(start)]
        assert f"pattern at {start} " in copy.format(html=True)


def test_separate_calls_share_a_report_only_if_they_searched_the_same():
    first, again = (next(blastp(query, SUBJECT)) for query in (QUERY, SUBJECT))
    assert len(text_of([first, again], "6").splitlines()) == len(first[0]) + len(again[0])
    for other in (blastp(QUERY, SUBJECT, matrix="PAM30"), blastp(QUERY, io.StringIO(f">other\n{SUBJECT}\n"))):
        with pytest.raises(ValueError, match="other options or subjects"):
            text_of([first, *other], "6")
