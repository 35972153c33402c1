import shutil
from pathlib import Path

import pytest

from cyblast.api import PSSM
from support.examples import GENES, PROTEINS
from support.pssms import CHECKPOINT, PIECE

AGAINST = f"-subject {PROTEINS} -outfmt 6"
SEARCH = f"psiblast -query {PIECE} {AGAINST}"


def test_the_checkpoint_is_that_of_blast_plus(cyblast):
    assert cyblast(f"{SEARCH} -num_iterations 2 -out_pssm saved").code == 0
    assert Path("saved").read_text() == CHECKPOINT.read_text()


def test_one_round_writes_nothing_unless_it_is_asked_to(cyblast):
    cyblast(f"{SEARCH} -out_pssm never")
    cyblast(f"{SEARCH} -num_iterations 2 -out_pssm each -save_each_pssm -save_pssm_after_last_round")
    assert sorted(path.name for path in Path().glob("[en]*")) == ["each.1", "each.2"]


def test_a_checkpoint_may_be_renewed_in_place(cyblast):
    shutil.copy(CHECKPOINT, "mine")
    assert cyblast(f"psiblast -in_pssm mine -out_pssm mine -num_iterations 2 {AGAINST}").code == 0
    assert PSSM.read("mine") != PSSM.read(CHECKPOINT)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("-query q.fa -save_each_pssm", "save_each_pssm option requires out_pssm or out_ascii_pssm"),
        ("-query q.fa -out_ascii_pssm q.fa", "q.fa is also an input"),
        ("-query q.fa -out_pssm same -out same", "two outputs cannot both go to same"),
        ("-query q.fa -out_pssm nowhere/file", "nowhere/file"),
        ("-query q.fa -in_msa q.fa", "in_msa"),
        ("-in_pssm q.fa", "q.fa, line 1: this is not ASN.1"),
        ("-in_msa q.fa", "q.fa has 1 sequence"),
    ],
)
def test_mistakes_are_named_before_any_search(cyblast, flags, message):
    code, out, err = cyblast(f"psiblast {flags} {AGAINST}")
    assert (code, out) == (1, "")
    assert message in err


def test_blastall_searches_nucleotides_with_a_checkpoint(cyblast):
    legacy = cyblast(f"blastall -p psitblastn -R {CHECKPOINT} -d {GENES} -m 8").out
    modern = cyblast(f"tblastn -in_pssm {CHECKPOINT} -db {GENES} -outfmt 6").out
    assert legacy.split()[3:10] == modern.split()[3:10] != []
