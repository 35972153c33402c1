"""XML and JSON, as other programs read them. The stored cases hold them to BLAST+'s bytes."""

import json
from io import BytesIO
from pathlib import Path
from xml.etree import ElementTree

import pytest
from Bio import Blast, SearchIO

from support.examples import ROOT
from support.structured import PROTEIN, Runner

SEARCHES = ["blastp -query p.fa -db p.fa", "blastn -query g.fa -db c.fa", "tblastx -query g.fa -db c.fa -evalue 1e-9"]


@pytest.fixture
def run(capfd):
    return Runner(capfd)


@pytest.mark.parametrize("search", SEARCHES)
def test_parsers_find_the_alignments_of_the_table(search, run):
    table = [row.split() for row in run(f"{search} -outfmt '6 score length sseq'").decode().splitlines()]
    expected = [(int(score), int(length), letters) for score, length, letters in table]
    assert len(expected) > 2
    hsps = [hsp for record in Blast.parse(BytesIO(run(f"{search} -outfmt 5"))) for hit in record for hsp in hit]
    assert [(hsp.score, hsp.length) for hsp in hsps] == [each[:2] for each in expected]
    results = SearchIO.parse(BytesIO(run(f"{search} -outfmt 5")), "blast-xml")
    assert [(hsp.bitscore_raw, hsp.aln_span, hsp.hit.seq) for each in results for hsp in each.hsps] == expected
    searches = [each["report"]["results"]["search"] for each in json.loads(run(f"{search} -outfmt 15"))["BlastOutput2"]]
    hsps = [hsp for each in searches for hit in each["hits"] for hsp in hit["hsps"]]
    assert [(hsp["score"], hsp["align_len"], hsp["hseq"]) for hsp in hsps] == expected


def test_biopython_reads_xml2(run):
    Path("one.fa").write_text(PROTEIN)
    old, new = (Blast.read(BytesIO(run(f"tblastn -query one.fa -db c.fa -outfmt {number}"))) for number in (5, 16))
    assert len(old) == 2
    assert [(hsp.score, hsp[0]) for hit in new for hsp in hit] == [(hsp.score, hsp[0]) for hit in old for hsp in hit]


@pytest.mark.parametrize("release", ["2.12", "2.17"])
def test_any_title_gives_valid_xml_and_json(release, run, monkeypatch):
    monkeypatch.setenv("CYBLAST_RELEASE", release)
    Path("odd.fa").write_bytes('> β <&> "\\ \x7f\ufffe'.encode() + b" caf\xe9\x02cut\n" + PROTEIN.encode())
    search, title = "blastp -query odd.fa -subject odd.fa -outfmt", 'β <&> "\\ \x7f{} café'
    for number, names in ((5, ("Iteration_query-def", "Hit_def")), (16, ("{*}query-title", "{*}title"))):
        text = run(f"{search} {number}")
        assert (b'encoding="US-ASCII"' in text) == (release == "2.17")
        assert [ElementTree.fromstring(text).findtext(f".//{name}") for name in names] == [title.format("\ufffd")] * 2
    (found,) = json.loads(run(f"{search} 15"))["BlastOutput2"][0]["report"]["results"]["bl2seq"]
    assert found["query_title"] == found["hits"][0]["description"][0]["title"] == title.format("\ufffe")


def test_the_index_names_files_that_hold_all_rounds_of_a_query(run):
    Path("folder").mkdir()
    assert run.outcome("psiblast -query p.fa -db p.fa -num_iterations 2 -outfmt 13 -out folder/o.json").code == 0
    files = [entry["File"] for entry in json.loads(Path("folder/o.json").read_text())["BlastJSON"]]
    reports = [json.loads(Path("folder", name).read_text())["BlastOutput2"]["report"] for name in files]
    rounds = [
        [(each["iter_num"], each["search"]["query_id"]) for each in it["results"]["iterations"]] for it in reports
    ]
    assert rounds == [[(1, "Query_1"), (2, "Query_1")], [(1, "Query_2"), (2, "Query_2")]]


def test_separate_files_need_a_name(run):
    code, _, err = run.outcome("blastp -query p.fa -db p.fa -outfmt 14")
    assert code == 1 and "Please provide a file name for outfmt 14." in err


@pytest.mark.parametrize("number", [5, 8, 15, 16])
def test_estimated_statistics_are_announced(number, run):
    text = run(f"blastp -query p.fa -db p.fa -calibration {ROOT}/examples/blosum62-7-3.json -outfmt {number}")
    assert text.replace(b"\n", b"").count(b"estimated by the island method") == 2


def test_no_query_gives_no_report(run):
    Path("empty.fa").touch()
    assert [run(f"blastn -query empty.fa -db c.fa -outfmt {number}") for number in (5, 8, 11, 15, 16, 17)] == [b""] * 6
