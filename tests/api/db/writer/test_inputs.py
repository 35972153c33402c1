import gzip
from pathlib import Path

import pytest

from cyblast.api.db.writer.inputs import parse_defline
from cyblast.api.db.writer.make import make_database
from cyblast.api.errors import BlastWarning, DatabaseError, SequenceError
from cyblast.api.inputs.molecules import NUCLEOTIDE, PROTEIN
from support.building import contents, make
from support.command import run_cyblast


def test_hyphens_are_kept_as_by_blast_plus():
    assert contents(make(">a\nMK-W*\n")) == [("a", "MK-W*")]
    assert contents(make(">a\nACgu-T\n", dbtype="nucl")) == [("a", "ACGTNT")]


def test_titles_keep_all_but_control_characters():
    header = "id\tna\u00efve\1 <\u03b2>\2"
    assert contents(make(f">{header}\nMKW\n")) == [("id   na\u00efve  <\u03b2>#", "MKW")]


@pytest.mark.parametrize(
    "content",
    [gzip.compress(b">a b\nACGT\n"), ">a b\r\n1 ac gt\r\n".encode("utf-16"), b"@a b\nACGT\n+\nIIII\n"],
    ids=["gzip", "utf-16", "fastq"],
)
def test_files_are_read_as_searches_read_them(content):
    assert contents(make(content, dbtype="nucl", parse_seqids=True)) == [("a b", "ACGT")]


@pytest.mark.parametrize(
    ("word", "in_proteins", "in_nucleotides"),
    [
        ("P12345", "sp|P12345|", "lcl|P12345"),
        ("ab123456.1", "lcl|AB123456.1", "dbj|ab123456.1|"),
        ("AAA12345", "gb|AAA12345|", "lcl|AAA12345"),
        ("WP_123456789", "ref|WP_123456789|", "lcl|WP_123456789"),
        ("NC_123456", "lcl|NC_123456", "ref|NC_123456|"),
        ("NC_1234567", "ref|NC_1234567|", "ref|NC_1234567|"),
        ("123456A", "lcl|123456A", "lcl|123456A"),
        ("gb|AB123456|", "gb|AB123456|", "gb|AB123456|"),
    ],
)
def test_a_bare_accession_of_the_other_molecule_is_local(word, in_proteins, in_nucleotides):
    forms = [parse_defline(f" {word} title", molecule).ids[0].long_form for molecule in (PROTEIN, NUCLEOTIDE)]
    assert forms == [in_proteins, in_nucleotides]


@pytest.mark.parametrize(
    ("header", "cause"),
    [
        ("", "Defline lacks a proper ID"),
        ("gi|x", "Could not construct seq-id"),
        ("gi|5000000000", "the number in gi.5000000000 is above"),
        ("x." * 501, "the id [x.]+ is longer than 1000 bytes"),
    ],
    ids=["none", "malformed", "large", "long"],
)
def test_an_id_that_cannot_be_stored_is_named_with_its_line(header, cause):
    with pytest.raises(SequenceError, match=f"line 3: {cause}"):
        make(f">a\nMKW\n>{header}\nMKW\n", parse_seqids=True)


def test_the_wrong_molecule_is_noticed():
    with pytest.warns(BlastWarning, match="looks like a nucleotide sequence"):
        make(f">a\n{'ACGT' * 10}\n")
    with pytest.raises(SequenceError, match="looks like a protein"):
        make(">a\nMKTAYIAKQRQISFVKSHFSRQLEERLGLI\n", dbtype="nucl")


@pytest.mark.parametrize("parse_seqids", [False, True])
def test_a_database_is_copied_with_its_ids_taxids_and_masks(parse_seqids, capfd):
    fasta = ">gi|5|gb|AB123456.1| one\1b two\nACgtnnAC\n>c\nGGT\n"
    make(fasta, "old", "nucl", parse_seqids=parse_seqids, taxid=9, lcase_masking=True, max_file_sz=1)
    make_database("old", "new", dbtype="nucl", input_type="blastdb", blastdb_version=4)
    old, new = (
        run_cyblast(f"blastdbcmd -db {name} -entry all -outfmt %i,%g,%T,%t,%s,%m100", capfd) for name in ("old", "new")
    )
    assert new == old and "9,c,GGT,none" in new.out.replace(",,", ",c,") and "ACGTNNAC,2-6;" in new.out


def test_a_plain_file_is_not_a_database():
    Path("plain").write_text(">a\nMKW\n")
    with pytest.raises(DatabaseError, match="plain is not a BLAST database"):
        make_database("plain", "db", dbtype="prot", input_type="blastdb")
