import random
from pathlib import Path

import pytest

from cyblast.api import blastx
from support.command import run_cyblast
from support.frame_shifts import gene_for, shifted

PROTEIN = "MKKISRKEYVSMYGPTTGDKVRLGDTDLIAEVEHDYTIWGEELKFGGGKTLREGMSQSNN"
TRANSLATED_ROW = "MKKISRKEYVSM\\YGPTTGDKVRLGDTDLIAEVEHDYTIWG/EELKFGGGKTLREGMSQSNN"
PROTEIN_ROW = "MKKISRKEYVSM-YGPTTGDKVRLGDTDLIAEVEHDYTIWG-EELKFGGGKTLREGMSQSNN"


@pytest.fixture(autouse=True)
def files(empty_search_path):
    Path("gene.fa").write_text(f">gene\nA{shifted(gene_for(random.Random(1), PROTEIN), {36: 1, 117: -1})}\n")
    Path("protein.fa").write_text(f">protein\n{PROTEIN}\n")


@pytest.mark.parametrize(
    ("search", "row"),
    [
        ("blastx -query gene.fa -subject protein.fa", rf"2 181 1 60 2/0 {TRANSLATED_ROW} {PROTEIN_ROW} 12\-28/-20"),
        ("tblastn -query protein.fa -subject gene.fa", rf"1 60 2 181 0/2 {PROTEIN_ROW} {TRANSLATED_ROW} 12-\28-/20"),
    ],
)
def test_a_table_shows_shifts_but_does_not_count_them(search, row, capfd):
    fields = "qstart qend sstart send frames qseq sseq btop length nident positive mismatch gaps gapopen"
    outcome = run_cyblast(f"{search} -frame_shift_penalty 15 -evalue 1e-5 -outfmt '6 {fields}'", capfd)
    assert outcome.out.split() == f"{row} 60 60 60 0 0 0".split()


def test_blastall_takes_the_penalty_as_w(capfd):
    outcome = run_cyblast("blastall -p tblastn -i protein.fa -d gene.fa -w 15 -e 1e-5 -m 8", capfd)
    assert outcome.out.split()[2:-2] == ["100.00", "60", "0", "0", "1", "60", "2", "181"]


def test_the_api_shows_shifts_in_the_aligned_strings():
    (result,) = blastx("gene.fa", subjects="protein.fa", frame_shift_penalty=15, evalue=1e-5)
    (hsp,) = result.hits[0].hsps
    assert (hsp.aligned_query, hsp.aligned_subject) == (TRANSLATED_ROW, PROTEIN_ROW)
    assert (hsp.length, hsp.positives, hsp.gaps) == (60, 60, 0)
