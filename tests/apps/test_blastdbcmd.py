"""What differs from BLAST+, and failures. tools/cases/blastdbcmd.py has the cases in which the two agree."""

import json
from pathlib import Path

import pytest

from support.command import run_cyblast
from support.databases import defline, fields, local, overwrite, write_alias, write_taxonomy, write_volume
from support.indexed import make, make_mixed

pytestmark = pytest.mark.filterwarnings("ignore:Duplicate seq_ids")


@pytest.fixture
def blastdbcmd(capfd):
    return lambda flags: run_cyblast(f"blastdbcmd {flags}", capfd)


def test_missing_entries_fail_after_the_rest_is_written(blastdbcmd):
    make_mixed()
    code, _, err = blastdbcmd("-db db -entry 'gone, myid,lost' -outfmt %a -out found")
    assert (code, Path("found").read_text()) == (1, "myid\n")
    assert err == "Error: [blastdbcmd] Entry not found: gone\nError: [blastdbcmd] Entry not found: lost\n"
    assert blastdbcmd("-db db -entry gone").err.endswith("Entry or entries not found in BLAST database\n")
    for flags in ("-taxids 5 -no_taxid_expansion", "-ipg 5"):
        code, out, err = blastdbcmd(f"-db db {flags}")
        assert (code, out, "not found" in err) == (1, "", True)


def test_a_batch_as_people_have_it(blastdbcmd):
    make(">a,b one\nACGTTGCA\n>c\nGGGA\n", dbtype="nucl", parse_seqids=False)
    Path("ids").write_bytes(">a,b one\r\n\r\nc minus 2-\r\nc 3-2\r\nc 11\r\nd\r\n".encode("utf-16"))
    code, out, err = blastdbcmd("-db db -entry_batch ids -outfmt %s")
    assert (code, out) == (1, "ACGTTGCA\nTCC\n")
    assert [line.split(": ")[1] for line in err.splitlines()] == [f"[blastdbcmd] Skipped {name}" for name in "ccd"]
    assert blastdbcmd("-db db -entry a,b") == (0, ">a,b one\nACGTTGCA\n", "")


def test_the_minus_strand_has_its_masks_in_their_places(blastdbcmd):
    make(">a\nAAcccGT\n", dbtype="nucl", lcase_masking=True)
    number = blastdbcmd("-db db -info").out.partition("options")[2].split()[0]
    flags = f"-db db -entry a -strand minus -range 2-7 -mask_sequence_with {number} -long_seqids"
    assert blastdbcmd(flags).out == ">lcl|a:c7-2\nACgggT\n"


def test_a_long_sequence_is_whole_on_both_strands(blastdbcmd):
    letters = "ACGGtttNRAc" * 13_000
    make(f">a\n{letters}\n", dbtype="nucl", lcase_masking=True)
    number = blastdbcmd("-db db -info").out.partition("options")[2].split()[0]
    for strand, expected in {"plus": letters[4:], "minus": ("gTYNaaaCCGT" * 13_000)[:-4]}.items():
        out = blastdbcmd(f"-db db -entry a -range 5- -strand {strand} -mask_sequence_with {number}").out
        assert out.split()[1:] == [expected[start : start + 80] for start in range(0, len(expected), 80)]


def test_names_of_taxa_and_of_leaf_taxa(blastdbcmd):
    write_taxonomy(".", {5: ("Five", "five", "-", "Bacteria"), 7: ("Seven", "seven", "odd", "unclassified")})
    write_volume("db", [([defline("t", local("a"), taxid=5, memberships=[4], more_taxids=[9, 7])], "MK*")])
    out = blastdbcmd("-db db -entry a -outfmt '%T %S %L %B %K|%X %N %C|%e %s {}'").out
    assert out == "5 Five five N/A Bacteria|7;9 Seven;N/A seven;N/A|4 MK* {}\n"
    assert blastdbcmd("-db db -tax_info -outfmt %T,%B").out == "# of Tax IDs in Database: 3\n5,-\n7,odd\n9,N/A\n"
    assert blastdbcmd("-db db -taxids 9 -no_taxid_expansion -outfmt %a") == (0, "a\n", "")


def test_entries_by_ipg(blastdbcmd):
    write_volume("db", [([fields("", [local(f"s{n}")], 0, None, None, [40 + n])], "MKV") for n in range(3)])
    Path("ipgs").write_text("42 2-3\n40\n")
    assert blastdbcmd("-db db -ipg 41 -outfmt '%a %P'") == (0, "s1 41\n", "")
    assert blastdbcmd("-db db -ipg_batch ipgs -outfmt '%a %s'") == (0, "s2 KV\ns0 MKV\n", "")


def test_a_listing_may_leave_out_the_members_of_aliases(blastdbcmd):
    for name in ("a", "b", "own"):
        write_volume(name, [("x", "MKV")])
    write_alias("own", DBLIST="own a")
    make(">a\nACGT\n", "a", dbtype="nucl")
    assert blastdbcmd("-list . -remove_redundant_dbs").out == "./a Nucleotide\n./b Protein\n./own Protein\n"
    assert blastdbcmd("-list . -dbtype prot -list_outfmt %n").out == "1\n1\n2\n"


def test_metadata_is_the_summary_that_makeblastdb_stores(blastdbcmd):
    make_mixed()
    assert blastdbcmd("-db db -metadata").out == Path("db.pjs").read_text()
    write_alias("all", DBLIST="db", TITLE="β")
    summary = json.loads(blastdbcmd("-db all -metadata -metadata_output_prefix there").out)
    assert (summary["description"], summary["files"][:2]) == ("β", ["there/all.pal", "there/db.pdb"])


def test_the_search_path_and_names_with_blanks(blastdbcmd, monkeypatch):
    make(">a\nMK\n", "one/my db")
    make(">b\nMV\n", "two 2/other")
    monkeypatch.setenv("BLASTDB", "one")
    Path(".ncbirc").write_text("[BLAST]\nBLASTDB=two 2\n")
    assert blastdbcmd("-show_blastdb_search_path").out == f"{Path.cwd()}:one:two 2:\n"
    assert blastdbcmd("""-db 'other "my db"' -entry b,a -outfmt %o%s""").out == "1MV\n0MK\n"
    assert blastdbcmd("-list . -recursive -list_outfmt '%f %l'").out == "./one/my db 2\n./two 2/other 2\n"


@pytest.mark.parametrize(
    ("flags", "code", "message"),
    [
        ("-db db", 1, "Must specify query type"),
        ("-db db -info -entry a", 1, "cannot be combined"),
        ("-db db -entry a -range 0-5", 1, "greater than 0"),
        ("-db db -entry a -range 5-4", 1, "start cannot be larger than stop"),
        ("-db db -entry a -range x", 1, "not of the form"),
        ("-db db -entry a -outfmt %z", 1, "Unrecognized format specification: '%z'"),
        ("-db db -entry a -outfmt text", 1, "has no field"),
        ("-db db -entry a -outfmt %m", 1, "not followed by a masking algo ID"),
        ("-db db -entry a -mask_sequence_with 21", 1, "the database has no masks"),
        ("-db db -entry_batch gone", 1, "'gone' is not accessible"),
        ("-db db -entry_batch kept -out kept", 1, "also an input"),
        ("-db db -dbtype nucl -info", 2, "it is a protein database"),
        ("-db kept -info -out other", 2, "kept is not a BLAST database"),
    ],
)
def test_failures_leave_the_output_as_it_was(blastdbcmd, flags, code, message):
    write_volume("db", [("a", "MKV")])
    Path("kept").write_text(">a\nMKV\n")
    outcome = blastdbcmd(flags if "-out " in flags else f"{flags} -out kept")
    assert (outcome.code, message in outcome.err, Path("kept").read_text()) == (code, True, ">a\nMKV\n")


@pytest.mark.parametrize("path", ["db.psq", "db.phr"])
def test_damage_gives_exit_2_and_names_the_file(blastdbcmd, path):
    write_volume("db", [("a", "MKV")])
    overwrite(path, 2, b"\x7f")
    code, out, err = blastdbcmd("-db db -entry all")
    assert (code, out, f"{path} is damaged" in err) == (2, "", True)
