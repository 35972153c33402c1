import gzip
import io
from pathlib import Path

import pytest

from cyblast.api.errors import DatabaseError, OptionError, SearchError
from cyblast.api.inputs.molecules import NUCLEOTIDE
from cyblast.api.subjects import open_database, read_subjects
from cyblast.core.letters.alphabet import encode
from cyblast.core.letters.packed import PackedSeqSrc, masks_of, view
from cyblast.core.options import RELEASES, DatabaseSize
from support.databases import write_alias, write_masks, write_volume


def subjects(text, location=None, warn=pytest.fail, **options):
    return read_subjects(
        io.StringIO(text), location=location, lcase_masking=True, parse_deflines=False, warn=warn, **options
    )


def database(name, warn=pytest.fail, **options):
    return open_database(name, release=RELEASES["2.17"], warn=warn, **options)


def test_subject_sequences():
    found = subjects(f">a, x\n{'MKO' * 5}\n>b\n{'L' * 12}\n")
    assert (found.is_database, found.size) == (False, DatabaseSize(27, 2, 12))
    assert (found.deflines(0)[0].seqid, found.source[0]) == ("a,", encode("MKO" * 5))


def test_an_empty_subject_counts_and_is_warned_of():
    warnings = []
    assert subjects(">a\nMKV\n>e x\n>\n", warn=warnings.append).size == DatabaseSize(3, 3, 10)
    assert warnings == [f"Subject_{name}: Subject sequence contains no data" for name in ("2 e x", "3 ")]


def test_a_location_cuts_each_subject():
    found = subjects(">a\nmKvlaAg\n>b\nMKVL\n", location=(3, 6))
    assert [found.source[0], found.source[1]] == [encode("LAA"), encode("L")]
    assert (found.size.letters, found.offset(0), found.full_length(0)) == (4, 3, 7)


def test_unusable_subjects():
    with pytest.raises(OptionError, match=r"Invalid from coordinate.*Subject_2 b"):
        subjects(">a\nMKVLA\n>b\nMK\n", location=(3, 6))
    with pytest.raises(SearchError):
        subjects("; nothing\n")


def test_a_fasta_file_acts_as_the_database_made_of_it(tmp_path):
    (tmp_path / "a.fa.gz").write_bytes(gzip.compress(">end2,\nMko\n>empty\n>id\tna\u00efve\1x\2 \nLA*\n".encode()))
    warnings = []
    fasta = database(tmp_path / "a.fa.gz", warnings.append)
    made = database(write_volume(tmp_path / "made", [("end2,", "MKO"), ("id   na\u00efve x# ", "LA*")]))
    assert (fasta.is_database, fasta.size) == (made.is_database, made.size) == (True, DatabaseSize(6, 2, 10))
    for oid in range(2):
        assert list(fasta.deflines(oid)) == list(made.deflines(oid))
        assert (fasta.source[oid], fasta.full_length(oid), fasta.offset(oid)) == (made.source[oid], 3, 0)
    assert warnings == [f"{tmp_path}/a.fa.gz, line 3: Ignoring a record that has no sequence data"]


@pytest.mark.parametrize(
    ("content", "cause"), [(b"", "no sequences"), (b"some notes\n", "must begin with"), (b"\0\1\2", "binary")]
)
def test_a_file_that_is_not_fasta_is_no_database(tmp_path, content, cause):
    (tmp_path / "notes").write_bytes(content)
    with pytest.raises(DatabaseError, match=f"notes.*{cause}"):
        database(tmp_path / "notes")


def test_a_missing_part_of_a_database_is_named(tmp_path):
    name = write_volume(tmp_path / "db", [("a", "MKV")])
    (tmp_path / "db.phr").unlink()
    with pytest.raises(DatabaseError, match=r"db\.phr cannot be read: No such file"):
        database(name)


def test_databases_that_cannot_give_sensible_hits_are_warned_of(tmp_path):
    write_volume(tmp_path / "db", [("a", "MKV")])
    (tmp_path / "dna.fa").write_text(">a\n" + "ACGT" * 10)
    warnings = []
    database(write_alias(tmp_path / "none", DBLIST="db", FIRST_OID=2), warnings.append)
    database(tmp_path / "dna.fa", warnings.append)
    assert "select no sequence" in warnings[0]
    assert "nucleotide" in warnings[1]


def test_stand_ins_are_drawn_for_the_part_that_is_searched():
    found = subjects(">\nACGTACnnNNNNNNNNNNGTACGT\n", location=(4, 20), molecule=NUCLEOTIDE)
    part = PackedSeqSrc([NUCLEOTIDE.alphabet.encode(f"AC{'N' * 12}GT")])
    assert view(found.source, 0, 0, 16) == view(part, 0, 0, 16)
    assert (masks_of(found.source, 0), found.full_length(0), found.deflines(0)[0].seqid) == ([(2, 4)], 24, "Subject_1")


def test_a_nucleotide_file_equals_the_database_made_of_it():
    Path("db.fa").write_text(">a x\nacguRYNNN\n>\nGGT\n")
    write_volume("db", [("a x", "ACGTRYNNN"), ("", "GGT")], molecule=NUCLEOTIDE)
    file, made = (database(name, molecule=NUCLEOTIDE) for name in ("db.fa", "db"))
    assert (file.size, view(file.source, 0, 0, 9), masks_of(file.source, 0)) == (
        made.size,
        view(made.source, 0, 0, 9),
        [],
    )
    for found in (file, made):
        assert [found.deflines(oid)[0].seqid for oid in range(2)] == ["a", "gnl|BL_ORD_ID|1"]


def test_proteins_are_refused_as_a_nucleotide_database():
    Path("p.fa").write_text(">a\nMKVLAEFPQ\n")
    with pytest.raises(DatabaseError, match=r"p\.fa, line 2: .* looks like a protein"):
        database("p.fa", molecule=NUCLEOTIDE)
    with pytest.raises(DatabaseError, match="it is a protein database"):
        database(write_volume("p", [("a", "MKV")]), molecule=NUCLEOTIDE)


def test_stored_masks_apply_only_on_request_and_in_the_volumes_that_have_them():
    for name in "abc":
        write_volume(name, [(name, "ACGTACGT")], molecule=NUCLEOTIDE)
    write_masks("a", {100: "100::mine:"}, [{100: [(1, 3)]}], molecule=NUCLEOTIDE)
    write_masks("c", {100: "100::other:", 101: "100::mine:"}, [{100: [(0, 8)], 101: [(4, 6)]}], molecule=NUCLEOTIDE)
    write_alias("all", NUCLEOTIDE, DBLIST="a b c")
    plain = database("all", molecule=NUCLEOTIDE)
    assert (plain.has_masks, masks_of(plain.source, 0)) == (False, [])
    warnings = []
    masked = database("all", warnings.append, molecule=NUCLEOTIDE, mask="mine")
    assert (masked.has_masks, [masks_of(masked.source, oid) for oid in range(3)]) == (True, [[(1, 3)], [], [(4, 6)]])
    assert len(warnings) == 1
    assert "b.nin does not store the chosen mask" in warnings[0]


@pytest.mark.parametrize(("name", "stored"), [("db", r"21 \(seg\)"), ("db.fa", "no masks")])
def test_an_unknown_mask_is_an_error_by_number_and_a_warning_by_name(name, stored):
    write_masks(write_volume("db", [("a", "MKV")]), {21: "20:window=12"}, [{}])
    Path("db.fa").write_text(">a\nMKV\n")
    with pytest.raises(OptionError, match=f"ID 12 is not supported in protein '{name}' BLAST database, .* {stored}"):
        database(name, mask="12")
    warnings = []
    assert not database(name, warnings.append, mask="seg").has_masks
    assert warnings == [f"Subject mask not found in {name}, proceeding without subject masking."]
