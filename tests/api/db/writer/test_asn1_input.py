import pytest

from cyblast.api.errors import SequenceError
from support.building import contents, make
from support.databases import choice, fields, local

TEXT = """Seq-entry ::= set {
  descr { source { org { taxname "Homo sapiens", db { { db "taxon", tag id 9606 } } } } },
  seq-set {
    seq { id { ddbj { accession "AB123456", version 2 }, gi 77 }, descr { title "a gene" },
          inst { repr raw, mol dna, length 6, seq-data iupacna "ACNNAC" } },
    seq { id { local str "p" }, inst { repr raw, mol aa, length 3, seq-data ncbieaa "MKW" } } } }
Seq-entry ::= seq { id { local id 4 }, inst { repr raw, mol rna, length 4, seq-data ncbi2na '1B'H } }
"""


def test_sequences_of_the_molecule_are_taken_with_the_taxid_of_their_set():
    database = make(TEXT, dbtype="nucl", input_type="asn1_txt")
    assert contents(database) == [("dbj|AB123456.2||gi|77 a gene", "ACNNAC"), ("4", "ACGT")]
    assert [record.annotations.get("ncbi_taxid") for record in database] == [["9606"], None]
    assert contents(make(TEXT, input_type="asn1_txt")) == [("p", "MKW")]


def test_binary_entries():
    source = choice(22, fields(None, None, fields(None, None, None, [fields("taxon", choice(0, 562))])))
    letters = fields(b"\x0a\1\2", b"\x0a\1\3", 3, None, None, None, choice(7, "MKW"))
    (record,) = make(choice(0, fields([local("p")], [choice(4, "title"), source], letters)), input_type="asn1_bin")
    assert (record.description, record.seq, record.annotations["ncbi_taxid"]) == ("p title", "MKW", ["562"])


@pytest.mark.parametrize(
    ("text", "cause"), [("Seq-id ::= gi 5", "not a Seq-entry"), (TEXT[:-20], "line 7")], ids=["type", "cut"]
)
def test_other_values_are_refused(text, cause):
    with pytest.raises(SequenceError, match=cause):
        make(text, input_type="asn1_txt")
