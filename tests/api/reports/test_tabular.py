from io import StringIO

import pytest
from Bio import Align, SearchIO

from cyblast.api.errors import OptionError
from cyblast.api.reports.report import ReportOptions, SearchInfo
from cyblast.api.reports.tabular import STANDARD_FIELDS, TabularReport, parse_layout
from cyblast.api.settings import resolve
from cyblast.api.subjects import open_database
from support.command import run_cyblast
from support.databases import accession, defline, local, seqid, write_taxonomy, write_volume
from support.examples import GENE_QUERIES, QUERIES, QUERY, handmade_batch
from support.reports import hsp, report_of

TAXA = {
    562: ("Escherichia coli", 'E. "coli"', "enterobacteria", "Bacteria"),
    32630: ("synthetic construct", "synthetic", "other sequences", "-"),
}
ENTRIES = [
    (
        [
            defline("", accession("gb", "AAA12346", 1)),
            defline("two", seqid("gi", 5), accession("gb", "AAA12345", 2), taxid=32630),
            defline("three", local("zz"), taxid=562),
        ],
        QUERY,
    ),
    ("plain caf\udce9 β", QUERY),
]
EACH_ENTRY = [(0, 0, 0, "M", "M"), (1, 0, 0, "M", "M")]


def table(specification, hsps=EACH_ENTRY, warn=pytest.fail, **options):
    settings = resolve("blastp", options, warn)
    subjects = open_database(write_volume("db", ENTRIES), release=settings.options.release, warn=warn)
    report = TabularReport(ReportOptions(6, specification), SearchInfo("blastp", settings, subjects), warn)
    return b"".join(report.format(handmade_batch(settings, subjects, hsps)))


@pytest.mark.parametrize(
    ("specification", "fields", "delimiter"),
    [
        ("", STANDARD_FIELDS, "\t"),
        ("qseqid,sseqid", STANDARD_FIELDS, "\t"),
        ("score  nosuch score qlen", ("score", "qlen"), "\t"),
        ("evalue std -bitscore", ("evalue", *STANDARD_FIELDS[:10]), "\t"),
        ("delim=a=b qacc", ("qacc",), "a=b"),
        ("delim= qacc", ("qacc",), "\t"),
        ("qacc delim=,", ("qacc",), "\t"),
    ],
)
def test_specifications(specification, fields, delimiter):
    assert parse_layout(specification)[:2] == (fields, delimiter)


@pytest.mark.parametrize("specification", ["delim", "delim=; staxids", "delim=/ frames", "delim=<> salltitles"])
def test_unusable_delimiters(specification):
    with pytest.raises(OptionError, match="delimiter"):
        parse_layout(specification)


def test_the_standard_row():
    row = table("delim=| std", [(0, 2, 5, "MKIA--WC", "MKVGHHW-")])
    assert row == b"Query_1|AAA12346.1|37.500|8|2|2|3|8|6|12|1.50e-07|23.9\n"


def test_fields_that_read_the_columns():
    row = table("delim=| btop positive ppos qseq sseq", [(0, 0, 0, "MKUJA--WC", "MKCLAHHW-")])
    assert row == b"2UCJL1-H-H1C-|5|55.56|MKUJA--WC|MKCLAHHW-\n"


def test_a_subjects_coverage_counts_overlaps_once():
    hsps = [(1, 20, 0, "A" * 30, "A" * 30), (1, 10, 0, "A" * 20, "A" * 20), (0, 0, 0, "AAAAA", "AAAAA")]
    assert table("delim=/ qcovs qcovhsp", hsps).split() == [b"40/30", b"40/20", b"5/5"]


def test_entries_with_several_headers():
    first, _ = (
        table("delim=@ sgi sallgi sallseqid sallacc stitle salltitles staxid staxids").decode("latin-1").splitlines()
    )
    assert first.split("@") == [
        *("5", "0;5;0", "gb|AAA12346.1|;gi|5|gb|AAA12345.2|;zz", "AAA12346;AAA12345;zz"),
        *("N/A", "N/A<>two<>three", "32630", "0;562;32630"),
    ]


def test_subjects_keep_their_texts_when_there_are_too_many_to_remember():
    titles = [f"s{number} " + "x " * 25_000 + "x" for number in range(100)]
    settings = resolve("blastp", {}, pytest.fail)
    name = write_volume("db", [(title, "M") for title in titles])
    subjects = open_database(name, release=settings.options.release, warn=pytest.fail)
    report = TabularReport(ReportOptions(6, "stitle"), SearchInfo("blastp", settings, subjects), pytest.fail)
    batch = handmade_batch(settings, subjects, [(oid, 0, 0, "M", "M") for oid in range(100)])
    for _ in range(2):
        assert b"".join(report.format(batch)).decode().splitlines() == titles


def test_a_title_keeps_its_bytes():
    assert table("stitle", EACH_ENTRY[1:]) == b"plain caf\xe9 \xce\xb2\n"


def test_names_of_taxa_are_quoted_between_commas_by_the_later_release():
    write_taxonomy(".", TAXA)
    fields = "delim=, ssciname sskingdom scomnames sblastnames sskingdoms"
    assert table(fields, release="2.12").decode().splitlines() == [
        'synthetic construct,N/A,N/A;E. "coli";synthetic,enterobacteria;other sequences,Bacteria',
        "N/A,N/A,N/A,N/A,N/A",
    ]
    assert table(fields, release="2.17").decode().splitlines() == [
        '"synthetic construct",N/A,"N/A;E. \\"coli\\";synthetic","enterobacteria;other sequences",Bacteria',
        'N/A,N/A,"N/A","N/A",N/A',
    ]


def test_lists_of_names_warn_without_a_taxonomy():
    warnings = []
    assert table("sblastnames", warn=warnings.append) == table("sblastname") == b"N/A\nN/A\n"
    assert ["taxdb" in warning for warning in warnings] == [True]


@pytest.mark.parametrize(
    ("release", "blastx", "tblastn"), [("2.12", "N/A,30,90", "N/A,99,99"), ("2.17", "N/A,90,90", "minus,99,99")]
)
def test_the_releases_differ_in_fields_of_translated_searches(release, blastx, tblastn, capfd, monkeypatch):
    """The best alignments are those of LepA: 598 codons of 2001 bases, and 599 of 602 amino acids."""
    monkeypatch.setenv("CYBLAST_RELEASE", release)
    flags = "-evalue 1e-200 -outfmt '6 delim=, sstrand qcovhsp qcovs'"
    for command, row in (
        (f"blastx -query {GENE_QUERIES} -subject {QUERIES}", blastx),
        (f"tblastn -query {QUERIES} -subject {GENE_QUERIES}", tblastn),
    ):
        assert run_cyblast(f"{command} {flags}", capfd) == (0, f"{row}\n", "")


def test_format_20_names_its_fields_even_without_hits():
    assert report_of([], format=20, specification="sacc evalue") == "sacc,evalue\n"
    assert report_of([hsp(0, 0, 0, "A", "A")], format=20, specification="delim=| sacc score") == "sacc|score\none|50\n"


def test_the_legacy_table_has_its_own_labels_and_numbers():
    *_, fields, _, row, _ = report_of([hsp(0, 0, 0, "AAA", "AAC", bits=123.9)], format=7, legacy=True).splitlines()
    assert fields.startswith("# Fields: Query id, Subject id, % identity, alignment length, mismatches, gap openings, ")
    assert row.split("\t") == ["q", "one", "66.67", "3", "1", "0", "1", "3", "1", "3", "1e-07", " 123"]


@pytest.mark.parametrize("estimated", ["", "Estimates: lambda 0.3."])
def test_biopython_reads_the_commented_table(estimated):
    hsps = [hsp(0, 2, 5, "MKIA--WC", "MKVGHHWC"), hsp(1, 0, 0, "MK", "MK")]
    text = report_of(hsps, format=7, specification="std btop", search={"estimated": estimated})
    assert ("\n# Note: Estimates, lambda 0.3.\n" in text) == bool(estimated)
    result = SearchIO.read(StringIO(text), "blast-tab", comments=True)
    assert [(hit.id, hit[0].query_range, hit[0].hit_range) for hit in result] == [
        ("one", (2, 8), (5, 13)),
        ("two", (0, 2), (0, 2)),
    ]
    first, _ = Align.parse(StringIO(text), "tabular")
    assert first.coordinates.tolist() == [[5, 9, 11, 13], [2, 6, 6, 8]]
