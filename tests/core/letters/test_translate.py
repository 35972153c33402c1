import random

import pytest
from Bio.Seq import translate

from cyblast.core.letters.alphabet import decode
from cyblast.core.letters.translate import FRAMES, GeneticCode
from support.codons import STANDARD, plain_frame
from support.nucleotides import encode, random_dna


@pytest.mark.parametrize("length", [0, 1, 2, 3, 4, 5, 300, 301, 302])
def test_frames_equal_those_of_biopython(length):
    dna, code = random_dna(random.Random(length), length), GeneticCode(STANDARD)
    assert [decode(code.frame(encode(dna), frame)) for frame in FRAMES] == [plain_frame(dna, frame) for frame in FRAMES]


def test_an_ambiguous_codon_is_x_unless_its_readings_agree():
    assert decode(GeneticCode(STANDARD).frame(encode("GCNTTRTRANNNRAY"), 1)) == "AL*XX"
    assert decode(GeneticCode(STANDARD).frame(encode("NGC"), -1)) == "A"


def test_reports_name_the_pairs_of_readings():
    codons = "RAYSARMTTRCT"
    assert decode(GeneticCode(STANDARD, names_pairs=True).frame(encode(codons), 1)) == translate(codons) == "BZJX"


def test_bad_codes_and_frames_are_refused():
    with pytest.raises(ValueError, match="64 residues"):
        GeneticCode(STANDARD[1:])
    with pytest.raises(ValueError, match="not a frame"):
        GeneticCode(STANDARD).frame(encode("ACGT"), 4)
