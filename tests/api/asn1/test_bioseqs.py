import pytest

from cyblast.api.asn1.bioseqs import bioseq_value, read_bioseq
from cyblast.api.asn1.text import Asn1Error, dumps, parse
from cyblast.api.inputs.deflines import Defline
from cyblast.api.inputs.molecules import NUCLEOTIDE, PROTEIN
from cyblast.api.inputs.seqid_parser import parse_ids
from cyblast.api.inputs.sequences import defline_of

UNTITLED = defline_of(b"", "Query", 1, PROTEIN)


def written(defline, letters, molecule):
    return dumps("Bioseq", bioseq_value(defline, letters, molecule))


@pytest.mark.parametrize(
    ("letters", "molecule", "data"),
    [
        ("ACGTC", NUCLEOTIDE, "ncbi2na '1B40'H"),
        ("ACGTRCG", NUCLEOTIDE, "ncbi4na '12485240'H"),
        ("MK*UO", PROTEIN, 'ncbieaa "MK*UO"'),
        ("", NUCLEOTIDE, "repr virtual"),
    ],
)
def test_letters_are_packed_as_in_blast(letters, molecule, data):
    text = written(UNTITLED, letters, molecule)
    assert data in text
    assert read_bioseq(next(parse(text)), molecule)[1] == molecule.alphabet.encode(letters)


@pytest.mark.parametrize(
    "defline",
    [
        UNTITLED,
        defline_of('β1 \\ "x" it\'s #'.encode() + b" caf\xe91", "Subject", 12, PROTEIN),
        Defline(parse_ids("β1"), "é"),
        Defline(parse_ids("gi|5|gb|AB000001.2|"), ""),
        Defline(parse_ids("Query_7"), "Query_7 parsed"),
    ],
)
def test_headers_survive_in_printable_ascii(defline):
    text = written(defline, "MK", PROTEIN)
    assert text.isascii()
    assert read_bioseq(next(parse(text)), PROTEIN)[0] == defline


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("length 2", "length 3", "has 2 letters, but its length is given as 3"),
        ('"MK"', '"M?"', "'\\?' is not a protein letter"),
        ("mol aa", "mol na", "this is not a protein sequence"),
        ("ncbieaa", "ncbi8aa", "cannot be read from ncbi8aa"),
    ],
)
def test_damaged_letters_are_refused(old, new, message):
    with pytest.raises(Asn1Error, match=message):
        read_bioseq(next(parse(written(UNTITLED, "MK", PROTEIN).replace(old, new))), PROTEIN)
