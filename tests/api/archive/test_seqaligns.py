import pytest

from cyblast.api.archive.seqaligns import Row, Speller
from cyblast.api.inputs.molecules import NUCLEOTIDE, PROTEIN
from cyblast.api.inputs.seqids import simple_id

CODE = "FFLLSSSSYY**CC*WLLLLPPPPHHQQRRRRIIIMTTTTNNKKSSRRVVVVAAAADDEEGGGG"


@pytest.mark.parametrize(
    ("molecule", "code", "strand", "letters", "length", "covers"),
    [
        (NUCLEOTIDE, None, -1, "AC-G", 3, True),
        (NUCLEOTIDE, CODE, 1, "M\\K-", 7, True),
        (NUCLEOTIDE, CODE, 1, "M/K", 6, False),
        (NUCLEOTIDE, None, 1, "AC/G", 3, False),  # reports would count the mark as a base, and overrun their arrays
        (PROTEIN, None, -1, "MKV", 3, False),
    ],
)
def test_only_a_translated_row_has_frame_shifts(molecule, code, strand, letters, length, covers):
    row = Row(simple_id("lcl", "a"), strand, [(0, length)], (0, length))
    assert Speller(molecule, code).covers(row, letters) == covers
