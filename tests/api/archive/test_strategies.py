import re
from pathlib import Path

import pytest

from support.structured import Runner

TABLE = "-outfmt '7 std score'"


@pytest.fixture
def run(capfd):
    return Runner(capfd)


@pytest.mark.parametrize(
    "search",
    [
        "blastn -query g.fa -subject c.fa -parse_deflines -task dc-megablast -strand minus -subject_loc 5-280",
        "blastx -query g.fa -db p.fa -lcase_masking -threshold 12.5 -max_target_seqs 1",
        "psiblast -query p.fa -db p.fa -num_iterations 2",
    ],
)
def test_a_strategy_repeats_its_search(search, run):
    report = run(f"{search} {TABLE} -export_search_strategy s.asn")
    assert run(f"{search.split()[0]} -import_search_strategy s.asn {TABLE}") == report


@pytest.mark.parametrize(
    "search",
    [
        "blastn -query g.fa -db c.fa -task dc-megablast -dust '10 32 1' -query_loc 20-250",
        "blastn -query g.fa -db c.fa -no_greedy -gapopen 2 -gapextend 1 -word_size 16 -perc_identity 98",
        "blastp -query q.fa -db p.fa -task blastp-short -seg '10 1.5 2' -dbsize 5000",
        "tblastx -query g.fa -db c.fa -db_gencode 2 -lcase_masking -max_hsps 2",
    ],
)
def test_the_parameters_that_blast_reads_give_the_same_search(search, run):
    report = run(f"{search} {TABLE} -export_search_strategy s.asn")
    Path("s.asn").write_text(Path("s.asn").read_text().replace('name "cyblast"', 'name "other"'))
    assert run(f"{search.split()[0]} -import_search_strategy s.asn {TABLE}") == report


def test_one_of_blast_is_run_and_typed_flags_win(run):
    search = "blastx -query g.fa -lcase_masking -comp_based_stats 0 -outfmt 6"
    stored = "blastx -import_search_strategy ncbi.strategy -outfmt 6"
    assert run(stored) == run(f"{search} -subject p.fa -evalue 1e-30")
    assert run(stored.replace("ncbi.strategy", "ncbi.asn")) == run(stored)
    assert run(f"{stored} -db q.fa -evalue 1") == run(f"{search} -db q.fa -evalue 1") != run(stored)


@pytest.mark.parametrize(
    ("pattern", "new", "cause"),
    [
        ('"blastx"', '"tblastx"', "is a strategy for tblastx, not for blastx"),
        ("WindowSize", "EntrezQuery", "the parameter EntrezQuery is not supported"),
        (r'"WindowSize",\s*value integer 40', '"GiList", value big-integer-list { 5 }', "give that list again"),
        ("Blast4-request", "Seq-annot", "is not a search strategy"),
    ],
)
def test_one_that_would_run_another_search_is_refused(pattern, new, cause, run):
    Path("s.asn").write_text(re.sub(pattern, new, Path("ncbi.strategy").read_text()))
    code, _, err = run.outcome("blastx -import_search_strategy s.asn")
    assert code == 1 and cause in err


@pytest.mark.parametrize(
    ("option", "cause"),
    [('""out_pssm"": ""victim""', "out_pssm is not an option"), ('""num_threads"": ""a""', "must be an integer")],
)
def test_a_note_can_hold_only_the_options_of_a_search(option, cause, run):
    run("psiblast -query p.fa -db p.fa -num_iterations 2 -export_search_strategy s.asn")
    text = Path("s.asn").read_text().replace("\n", "")
    Path("s.asn").write_text(text.replace('""options"": {', f'""options"": {{{option}, '))
    code, _, err = run.outcome("psiblast -import_search_strategy s.asn")
    assert code == 1 and cause in err and not Path("victim").exists()
