import re
from pathlib import Path

import pytest

from cyblast.api.archive.reader import Archive
from cyblast.api.asn1.text import Asn1Error
from cyblast.api.reports.archive import ArchiveReport
from cyblast.api.reports.report import ReportOptions
from support.examples import ROOT
from support.structured import PROTEIN, Runner

NCBI_SEARCH = "blastx -query g.fa -subject p.fa -lcase_masking -comp_based_stats 0 -evalue 1e-30"
TABLE = "'7 std qcovs qcovhsp frames btop stitle'"


@pytest.fixture
def run(capfd):
    return Runner(capfd)


def refusal(run, text):
    Path("a.asn").write_text(text)
    code, out, err = run.outcome("blast_formatter -archive a.asn -outfmt 6")
    assert out == ""
    return code, err


@pytest.mark.parametrize(
    "search",
    [
        "blastp -query q.fa -db p.fa -seg yes",
        "blastp -query twins.fa -subject twins.fa -parse_deflines -lcase_masking",
        "blastp -query p.fa -db p.fa -calibration examples/blosum62-7-3.json",
        "blastn -query g.fa -subject c.fa -lcase_masking -query_loc 20-400 -subject_loc 5-280",
        "blastn -query g.fa -db c.fa -ungapped -sum_stats true -strand minus",
        "blastx -query g.fa -db p.fa -query_gencode 4 -query_loc 11-299",
        "blastx -query g.fa -db p.fa -frame_shift_penalty 2 -comp_based_stats 0 -gapopen 9 -gapextend 1 -evalue 100",
        "tblastn -query q.fa -subject c.fa -parse_deflines",
        "tblastx -query g.fa -db c.fa -evalue 1e-9",
        "psiblast -query p.fa -db p.fa -num_iterations 3",
        "psiblast -query twins.fa -db p.fa -num_iterations 2 -phi_pattern pattern",
    ],
)
def test_reports_are_those_of_the_search_itself(search, run):
    Path("twins.fa").write_text(f">β1 é\n{PROTEIN[:70]}\n>β1 other\n{PROTEIN[30:50].lower()}{PROTEIN[50:]}\n")
    Path("pattern").write_text("PA [LIV]-x-V\n")
    Path("examples").symlink_to(ROOT / "examples")
    archive = run.archive(search)
    for outfmt in ("0", TABLE, "15"):
        assert run(f"blast_formatter -archive a.asn -outfmt {outfmt}") == run(f"{search} -outfmt {outfmt}")
    assert run("blast_formatter -archive a.asn -outfmt 11").decode() == archive


def test_each_query_of_an_archive_of_blast_gets_its_own_statistics(run):
    report = run("blast_formatter -archive ncbi.asn -outfmt 15")
    assert len(set(re.findall(rb'"eff_space": \d+', report))) == 2
    assert report == run(f"{NCBI_SEARCH} -outfmt 15")


def test_the_hits_can_be_limited(run):
    run.archive("blastp -query p.fa -db p.fa")
    subjects = run("blast_formatter -archive a.asn -outfmt '6 sacc' -max_target_seqs 1").split()
    assert subjects == [b"s1", b"sp|P12345|ABC_HUMAN"]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("GGG\n", "GGGG\n", "it had 2 sequences and 137 letters, and now has 2 sequences and 138 letters"),
        ("WW", "YY", "the letters of this query's alignments are not those that were found"),
    ],
)
def test_a_changed_database_is_refused(old, new, cause, run):
    archive = run.archive("blastp -query q.fa -db p.fa")
    Path("p.fa").write_text(Path("p.fa").read_text().replace(old, new))
    code, err = refusal(run, archive)
    assert code == 2 and "the database p.fa has changed since the search" in err and cause in err


@pytest.mark.parametrize(
    ("old", "new", "cause"), [("GGG\n", "GGGG\n", "search space was"), (PROTEIN[:45], "A" * 45, "identities")]
)
def test_a_changed_database_is_noticed_without_our_notes(old, new, cause, run):
    text = re.sub(r"(?s)subject sequences \{.*?\n      \}", 'subject database "p.fa"', Path("ncbi.asn").read_text())
    text = text.replace('local str "Subject_1"', 'general { db "BL_ORD_ID", tag id 0 }')
    Path("a.asn").write_text(text)
    assert run("blast_formatter -archive a.asn -outfmt '6 sacc'") == b"s1\ns1\n"
    Path("p.fa").write_text(Path("p.fa").read_text().replace(old, new))
    code, err = refusal(run, text)
    assert code == 2 and "has changed since the search" in err and cause in err


@pytest.mark.parametrize(
    ("pattern", "new", "cause"),
    [
        (r"(?s).*", "", "a.asn is empty"),
        (r"(?s).*", ">fasta\n", "line 1: this is not ASN.1 text"),
        (r"(?s)lens \{.*", "", "ends too early"),
        (r"(lens \{\s*)45", r"\g<1>44", "do not fit together"),
        (r"(starts \{\s*0,\s*0,\s*)45", r"\g<1>4500", "does not lie within its query"),
        (r'"bit_score"', '"bits"', "this alignment has no bit_score"),
        (r"to 31", "to 310", "a mask does not lie within its query"),
        (r'ncbieaa "MKT', 'ncbieaa "MRT', "the archive is damaged"),
        (r'""layout"": 1', '""layout"": 2', "a later release of cyblast wrote it"),
        (r"cyblast query \[2", "cyblast query [3", "do not match the queries"),
        (r"cyblast query \[2", "cyblast query {2", "note is damaged"),
        (r"cyblast query \[2", "cyblast query [1e300", "is not a count"),
        (r"(?s)(starts \{)(.*?lens \{)", r"\1 0, 0, 0, 0,\2 40, 40,", "segments of this alignment overlap"),
        (r"(length )\d+", r"\g<1>-1", "the length of a sequence must be from 0"),
        (r'local str "Query_1"', 'local str "a\tb"', "holds a control character"),
    ],
)
def test_a_damaged_archive_is_refused_with_the_cause(pattern, new, cause, run):
    archive = run.archive("blastp -query q.fa -subject p.fa -seg yes")
    code, err = refusal(run, re.sub(pattern, new, archive, count=1))
    assert code == 1 and "a.asn" in err and cause in err


@pytest.mark.parametrize(
    ("search", "pattern", "new", "cause"),
    [
        ("blastp -query q.fa -subject p.fa", r"(subject_masks\W+: \[)", r"\1[0, [[5, 900]]]", "within its subject"),
        ("psiblast -query q.fa -db p.fa -phi_pattern pattern", r"(0\.\d+, \[)\[", r"\1[1, 2], [", "occurrences"),
    ],
)
def test_a_note_that_does_not_fit_its_sequences_is_refused(search, pattern, new, cause, run):
    Path("pattern").write_text(f"PA {PROTEIN[2]}-x-{PROTEIN[4]}\n")
    Path("q.fa").write_text(f">q\n{PROTEIN}\n")
    code, err = refusal(run, re.sub(pattern, new, run.archive(search).replace("\n", ""), count=1))
    assert code == 1 and cause in err


def test_archives_of_different_searches_cannot_be_joined(run):
    Path("joined").write_text(run.archive("blastp -query q.fa -db p.fa") + run.archive("blastp -query q.fa -db q.fa"))
    with pytest.raises(Asn1Error, match="comes from another search"):
        list(Archive("joined", print).batches())


def test_a_search_that_stops_between_batches_leaves_no_whole_archive(run):
    run.archive("blastp -query q.fa -db p.fa")
    archive = Archive("a.asn", print)
    report = ArchiveReport(ReportOptions(11), archive.info, print)
    code, err = refusal(run, b"".join(report.format(next(archive.batches()))).decode())
    assert code == 1 and "truncated" in err


def test_a_matrix_that_an_archive_cannot_hold_is_refused(run):
    letters = "ARNDCQEGHILKMFPSTWYV"
    rows = [" ".join([a, *("5" if a == b else "-2" for b in letters)]) for a in letters]
    Path("matrix").write_text("\n".join([" ".join(letters), *rows]))
    code, _, err = run.outcome("blastp -query q.fa -db p.fa -matrix matrix -ungapped -comp_based_stats 0 -outfmt 11")
    assert code == 1 and "an archive or a search strategy cannot hold" in err
