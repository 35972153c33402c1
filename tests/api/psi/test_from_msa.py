import io

import pytest
from Bio import Align, AlignIO

from cyblast.api.errors import OptionError, PssmError
from cyblast.api.psi.from_msa import record_of_alignment
from cyblast.api.scoring.matrices import scoring_system
from cyblast.core.letters.alphabet import decode
from support.pssms import ROWS, worked_record

FASTA = "".join(f">r{number} title {number}\n{row}\n" for number, row in enumerate(ROWS))


def record(source, **options):
    return record_of_alignment(source, scoring_system(), **options)


@pytest.mark.parametrize("read", [lambda file, _: file, Align.read, AlignIO.read])
def test_files_and_biopython_objects_give_the_same_pssm(read):
    found = record(read(io.StringIO(FASTA), "fasta"))
    assert (found.defline.seqid, found.defline.title) == ("r0", "title 0")
    assert found.frequencies == worked_record().frequencies


def test_the_gaps_of_the_master_drop_their_columns():
    assert decode(record(ROWS, master=3).codes) == "FITFLSI"


def test_outer_and_long_gaps_are_not_aligned_and_short_ones_are():
    rows = ["ACDEFGHIKLMNPQRSTVWYAC", "-W---------W----------", "W----------W---------W"]
    assert list(record(rows).evidence.row_counts) == [2] * 11 + [3] + [2] * 10


def test_a_lower_case_letter_of_the_master_does_not_count():
    assert list(record(["MkW", "LRF", "lhy"]).evidence.row_counts) == [3, 2, 3]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (io.StringIO(">a\nMKW\n>b\nMK\n"), "input, line 3: it has 2 columns, but the first row has 3"),
        (["MKW"], "has 1 sequence, but"),
        (["---", "MKW"], "row 1 of the alignment: the master sequence has only gaps"),
        (["MKW", "M#W"], "row 2 of the alignment: '#' at position 2"),
        (["XXX", "MKW"], "no statistics"),
    ],
)
def test_useless_alignments_are_refused(source, message):
    with pytest.raises(PssmError, match=message):
        record(source)


def test_the_master_must_be_a_row():
    with pytest.raises(OptionError, match="between 1 and 4"):
        record(ROWS, master=4)
