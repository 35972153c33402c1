import pytest

from cyblast.api.db.writer.residues import hash_codes, pack_bases
from cyblast.core.letters.alphabet import NUCLEOTIDE_ALPHABET, PROTEIN_ALPHABET


def packed(letters):
    return tuple(part.hex(" ", -4) for part in pack_bases(NUCLEOTIDE_ALPHABET.encode(letters)))


@pytest.mark.parametrize(
    ("letters", "bases", "block"),
    [
        ("ACGT", "1b00", ""),
        ("TTG", "fb", ""),
        ("ACGTRYACNNNGT", "1b31eec1", "00000003 50000004 a0000005 f2000008"),
        ("AC" + "N" * 16 + "G", "161a013e bb", "80000002 f00f0000 00000002"),
    ],
)
def test_bases_are_packed_as_by_blast_plus(letters, bases, block):
    assert packed(letters) == (bases, block)


def test_the_longest_runs_of_each_form():
    assert packed("N" * 15)[1] == "00000001 fe000000"
    assert packed("N" * 4097)[1] == "80000004 fffe0000 00000000 f0010000 00000fff"


def test_a_start_beyond_24_bits_takes_the_long_form():
    assert pack_bases(bytes(1 << 24) + NUCLEOTIDE_ALPHABET.encode("R"))[1].hex(" ", 4) == "80000002 50000000 01000000"


def test_hashes_are_those_of_blast_plus():
    assert hash_codes(PROTEIN_ALPHABET.encode("MKKW"), False) == 140709144
    assert hash_codes(NUCLEOTIDE_ALPHABET.encode("ACGTN"), True) == 359230603
