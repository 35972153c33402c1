import pytest

from support.databases import accession, defline, local, seqid, write_taxonomy
from support.reports import hsp, lines_from, report_of

BOTH = [hsp(0, 0, 0, "AA", "AA"), hsp(1, 0, 0, "AA", "AA")]
MERGED = [defline("TPA: first.", seqid("gi", 5), accession("gb", "AAA12345", 2)), defline("", local("zz"))]
UNTITLED = [defline("", accession("ref", "NP_000001", 1), taxid=562)]


def descriptions(**options):
    text = report_of(BOTH, entries=[MERGED, UNTITLED], **options)
    return [line[:68].rstrip() for line in lines_from(text, "Sequences", 4)[2:]]


@pytest.mark.parametrize(("release", "title"), [("2.12", "first"), ("2.17", "TPA: first")])
def test_only_the_later_release_keeps_prefixes_in_the_table(release, title):
    assert descriptions(search={"release": release})[0] == f"AAA12345.2 {title}"


def test_an_id_without_a_gi_stays_apart_from_its_title():
    assert descriptions(show_gis=True) == [
        "gi|5|gb|AAA12345.2|  TPA: first",
        "ref|NP_000001.1| unnamed protein product",
    ]


def test_a_missing_title_names_the_organism():
    write_taxonomy(".", {562: ("Escherichia coli", "E. coli", "enterobacteria", "Bacteria")})
    assert descriptions()[1] == "NP_000001.1 unnamed protein product [Escherichia coli]"


def test_each_header_of_an_entry_has_a_line():
    text = report_of(BOTH, entries=[MERGED, UNTITLED])
    assert lines_from(text, ">", 3) == [">AAA12345.2 TPA: first.", " zz first", "Length=100"]


@pytest.mark.parametrize(("show_gis", "label"), [(False, "AAA12345.2"), (True, "5")])
def test_rows_of_a_multiple_alignment_show_gis_on_request(show_gis, label):
    text = report_of(BOTH, entries=[MERGED, UNTITLED], format=2, show_gis=show_gis)
    assert [line.split()[0] for line in lines_from(text, "Query_1", 3)] == ["Query_1", label, "NP_000001.1"]
