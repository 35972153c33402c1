import io
import pickle
from pathlib import Path

import pytest
from Bio import SeqIO
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord

from cyblast.api import Database, blastn, blastp, make_database
from cyblast.api.reports.coverage import coverage
from cyblast.api.reports.numbers import TABULAR
from cyblast.api.results.kept import LONGEST_KEPT
from support.command import run_cyblast
from support.examples import GENE, QUERY, SUBJECT
from support.searches import SEARCHES, command_of, results_of

ODD_IDS = ["end2,", "MAG:bin7", "a&amp;b", "sp|P12345|ABC_HUMAN", "NC_000913.3", "gène_β", "007", "lcl|x"]


@pytest.mark.parametrize("program", SEARCHES)
def test_the_numbers_are_those_of_the_command_line(program, capfd):
    fields = "qseqid sseqid score evalue bitscore length nident positive mismatch gaps gapopen qstart qend sstart send"
    table = run_cyblast(command_of(program, f"-outfmt '6 {fields} qseq sseq qcovs'"), capfd).out
    rows = [
        (
            *(result.id, hit.id, hsp.score, TABULAR.evalue(hsp.evalue), TABULAR.bit_score(hsp.bit_score), hsp.length),
            *(hsp.identities, hsp.positives, hsp.mismatches, hsp.gaps, hsp.gap_openings),
            *(hsp.query_start, hsp.query_end, hsp.subject_start, hsp.subject_end),
            *(hsp.aligned_query, hsp.aligned_subject, coverage(round(hit.query_coverage * 3.9), 390)),
        )
        for result in results_of(program)
        for hit in result
        for hsp in hit
    ]
    assert rows
    assert ["\t".join(map(str, row)) for row in rows] == table.splitlines()


@pytest.mark.parametrize("kind", ["records", "file", "database", "made"])
def test_ids_come_back_as_they_were_given(kind):
    records = [SeqRecord(Seq(QUERY), name, description="some title.") for name in ODD_IDS]
    Path("odd.fa").write_text("".join(record.format("fasta") for record in records), encoding="utf-8")
    queries = records if kind == "records" else "odd.fa"
    if kind in ("records", "file"):
        results = list(blastp(queries, subjects=queries))
    else:
        results = list(blastp(queries, "odd.fa" if kind == "database" else make_database(records, "db", dbtype="prot")))
    assert [result.id for result in results] == ODD_IDS
    assert {hit.id for hit in results[0]} == {hit.subject.id for hit in results[0]} == set(ODD_IDS)


def test_bare_letters_are_numbered():
    results = blastp([QUERY, SUBJECT], subjects=[SUBJECT, QUERY])
    assert [(result.id, result[0].id) for result in results] == [("Query_1", "Subject_2"), ("Query_2", "Subject_1")]


def test_an_evalue_that_reports_show_as_zero_is_zero():
    (result,) = blastp(QUERY * 3, QUERY * 3, comp_based_stats=0)
    assert 0 < result._finding.alignments[0]["evalue"] < 1e-180
    assert result[0].evalue == result.to_dataframe().evalue[0] == float(result.format("6 evalue").split()[0]) == 0


def test_a_result_is_indexed_by_rank_or_id():
    (result,) = blastp(QUERY, io.StringIO(f">far\n{SUBJECT}\n>near\n{QUERY}\n"))
    assert [hit.id for hit in result] == ["near", "far"]
    assert (result["far"], result[:1], len(result)) == (result[-1], (result["near"],), 2)
    assert ("far" in result, result[0] in result, "none" in result) == (True, True, False)
    assert result[0] != result[1]
    with pytest.raises(KeyError):
        result["none"]


@pytest.mark.parametrize("parse_seqids", [False, True])
def test_results_outlive_their_database(parse_seqids):
    record = SeqRecord(Seq(SUBJECT), "sp|P12345|ABC_HUMAN", description="an enzyme")
    make_database([record], "db", dbtype="prot", parse_seqids=parse_seqids, taxid=9606)
    (result,) = blastp(QUERY, "db")
    make_database([SeqRecord(Seq("WWW"), "other")], "db", dbtype="prot")
    for path in Path().glob("db.*"):
        path.unlink()
    for each in (result, pickle.loads(pickle.dumps(result))):
        hit = each.hits[0]
        assert (hit.id, hit.taxids, hit.length) == (record.id, (9606,), len(SUBJECT))
        assert (hit.subject.seq, hit.subject.description) == (SUBJECT, f"{record.id} an enzyme")
        assert "an enzyme" in each.format(0)


def test_every_level_pickles_and_compares_equal():
    result = results_of("tblastx")[0]
    for value in (result, result[0], result[0][1]):
        copy = pickle.loads(pickle.dumps(value))
        assert (copy, hash(copy), repr(copy)) == (value, hash(value), repr(value))
    assert result[0][0] != result[0][1]


def test_a_pickle_leaves_out_the_letters_of_a_long_subject():
    (result,) = blastn(GENE, Database(["AC" * LONGEST_KEPT + GENE]))
    stored = pickle.dumps(result)
    hit = pickle.loads(stored).hits[0]
    assert len(stored) < LONGEST_KEPT / 10
    assert (len(hit.subject), hit.subject.seq.defined, hit[0].aligned_subject) == (hit.length, False, GENE)


def test_the_subject_is_whole_whatever_part_was_searched():
    (result,) = blastp(QUERY, subjects=SeqIO.parse(io.StringIO(f">s\n{SUBJECT}\n"), "fasta"), subject_loc=(21, 90))
    hsp = result[0][0]
    assert result[0].subject.seq == SUBJECT
    assert SUBJECT[hsp.subject_slice] == hsp.aligned_subject.replace("-", "")


def test_notebooks_get_escaped_html():
    record = SeqRecord(Seq(QUERY), "<b>id", description="<script>alert(1)</script>")
    (result,) = blastp(record, record)
    for value, expected in ((result, "<table>"), (result[0], QUERY[:60]), (result[0][0], QUERY[:60])):
        page = value._repr_html_()
        assert expected in page
        assert "&lt;script&gt;" in page
        assert "<script" not in page
    assert "no hits" in next(blastp("WWWHHHPPPCCC", record, evalue=1e-5))._repr_html_()
