import io

import pytest
from Bio import SeqIO

from cyblast.api.errors import SequenceError
from cyblast.api.inputs.fasta import FastaReader
from cyblast.api.inputs.molecules import NUCLEOTIDE, PROTEIN
from support.examples import GENES

GENBANK = """\
LOCUS       name   14 bp    DNA     linear
DEFINITION  A gene, see https://example.org//
            and its flank.
ACCESSION   AB000001
VERSION     AB000001.2  GI:5
FEATURES             Location/Qualifiers
     CDS             1..14
                     /translation="MKV"
ORIGIN
        1 acgtacgtac gtnn
//
"""
EMBL = """\
ID   X56734; SV 3; linear; mRNA; STD; PLN; 6 BP.
AC   X56734; S46826;
DE   A gene
DE   of clover
SQ   Sequence 6 BP; 2 A;
     aaacaa        6
//
"""
UNIPROT = """\
ID   HBB_HUMAN  Reviewed;  5 AA.
AC   P68871; A4GX73;
DE   RecName: Full=Beta;
SQ   SEQUENCE 5 AA;
  MVHLT
//
"""
GENE = (b"AB000001.2 A gene, see https://example.org// and its flank", "ACGTACGTACGTNN")
UNNAMED = GENBANK.replace("AB000001.2  GI:5", "").replace("AB000001", "")


def read(text, molecule=NUCLEOTIDE, warn=pytest.fail):
    records = list(FastaReader(io.StringIO(text), molecule, warn))
    assert not any(record.lower_case for record in records)
    return [(record.header, molecule.alphabet.decode(record.codes)) for record in records]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"\n{GENBANK}\n{EMBL}\n", [GENE, (b"X56734.3 A gene of clover", "AAACAA")]),
        (f"GBBCT1.SEQ     Genetic Sequence Data Bank\n  Release 250\n\n{GENBANK}", [GENE]),
        (GENBANK.removesuffix("//\n"), [GENE]),
        ("FT   source   <1..>6\n" + EMBL[EMBL.index("SQ") :], [(b"", "AAACAA")]),
        (UNNAMED, [(GENE[0].replace(b"AB000001.2", b"name"), GENE[1])]),
    ],
)
def test_entries_become_records(text, expected):
    assert read(text) == expected


def test_uniprot_text():
    assert read(UNIPROT, PROTEIN) == [(b"P68871 RecName: Full=Beta;", "MVHLT")]


@pytest.mark.parametrize("kind", ["genbank", "embl"])
def test_what_biopython_writes_is_read_across_blocks(kind):
    genes = list(SeqIO.parse(GENES, "fasta")) * 12
    for number, gene in enumerate(genes):
        gene.id, gene.name, gene.annotations = f"AB{number:06}.1", "gene", {"molecule_type": "DNA"}
    found = read("".join(gene.format(kind) for gene in genes))
    assert [(header.split()[0].decode(), letters) for header, letters in found] == [(g.id, g.seq) for g in genes]


def test_an_entry_without_its_sequence_earns_a_warning():
    warnings = []
    assert read(GENBANK + GENBANK.partition("ORIGIN")[0] + "//\n", warn=warnings.append) == [GENE, (GENE[0], "")]
    assert warnings == ["input, line 12: The entry has 0 letters, but declares 14"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (GENBANK + GENBANK[:-8], "line 12: the file is truncated"),
        (GENBANK[:-3] + GENBANK, "line 11: the entry before this one does not end"),
        (GENBANK + "\n>a\nACGT\n", "line 13: an entry must begin with LOCUS or ID"),
        (UNIPROT.replace("MVHLT", "EFILP"), "line 5: 'EFILP' looks like a protein"),
    ],
)
def test_damage_is_named(text, message):
    with pytest.raises(SequenceError, match=message):
        read(text)
