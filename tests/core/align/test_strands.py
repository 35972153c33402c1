import random

import pytest

from cyblast.core.align.strands import Strand
from cyblast.core.query_info import QueryInfo
from support import proteins
from support.frame_shifts import gene_for, shifted
from support.nucleotides import reverse_complement
from support.shifted_search import UREASE, search

each_program = pytest.mark.parametrize("program", ["blastx", "tblastn"])


@each_program
def test_masked_letters_are_scored_as_x_and_shown_as_they_are(program):
    protein = UREASE[:60] + "Q" * 20 + UREASE[60:80]
    bases = shifted(gene_for(random.Random(1), protein), {90: 1})
    (plain,), (masked,) = search(program, bases, protein), search(program, bases, protein, seg=(12, 2.2, 2.5))
    assert masked["rows"] == plain["rows"]
    assert masked["score"] < plain["score"]


@each_program
@pytest.mark.parametrize("flank", [0, 1, 2])
def test_both_strands_are_read_to_their_ends_from_any_frame(program, flank):
    protein = UREASE[:80]
    bases = "C" * flank + shifted(gene_for(random.Random(1), protein), {120: 1})
    (plus,), (minus,) = search(program, bases, protein), search(program, reverse_complement(bases), protein)
    assert (plus["bases"], plus["frame"]) == ((flank, len(bases)), flank + 1)
    assert (minus["bases"], minus["frame"]) == ((0, len(bases) - flank), -flank - 1)
    assert minus["rows"] == plus["rows"]


def test_one_side_must_be_translated():
    with pytest.raises(ValueError, match="translated"):
        Strand(QueryInfo(proteins.block_of([UREASE])))
