"""What users made with an earlier release still opens, and answers through each of its files."""

import pytest

from cyblast.api import Database, rpsblast
from support.building import contents
from support.command import run_cyblast
from support.examples import ROOT

STORED = ROOT / "tests/stored"


@pytest.fixture
def printed(capfd, monkeypatch):
    monkeypatch.setenv("BLASTDB", str(STORED))
    return lambda flags: run_cyblast(f"blastdbcmd {flags}", capfd).out.split()


@pytest.mark.parametrize("version", [4, 5])
def test_volumes_of_proteins_and_unparsed_nucleotides(version, printed):
    name = f"version{version}"
    proteins, genes = Database(name, dbtype="prot"), Database(name, dbtype="nucl")
    assert contents(proteins) == [
        ("gi|5|sp|P12345.2|ABC_HUMAN first", "MKTAYIAKQRQISFVKSHFSRQ"),
        ("MyId na\u00efve", "MVHLTPEEKSAVTALWGKV"),
    ]
    assert proteins["P12345"].seq == proteins["5"].seq == proteins[0].seq
    assert printed(f"-db {name} -taxids 562 -no_taxid_expansion -outfmt %a") == ["MyId"]
    assert contents(genes) == [("a unparsed", "ACGTRYACNNNGT"), ("b", "AC" + "N" * 16 + "G")]
    assert printed(f"-db {name} -dbtype nucl -entry all -outfmt %m100") == ["2-6;", "none"]


@pytest.mark.parametrize("version", [4, 5])
def test_every_index_of_nucleotides(version, printed):
    for flags in ("-entry AB000002", "-entry 8", "-ipg 40", "-taxids 9606 -no_taxid_expansion"):
        assert printed(f"-db indexed{version} {flags} -outfmt '%a %s %m10'") == ["AB000002.1", "GGNNCCTA", "1-4;"]


@pytest.mark.parametrize(
    ("name", "lengths"), [("joined", "22 19 22 19"), ("by-gi", "22"), ("by-id", "19"), ("by-taxid", "19")]
)
def test_aliases_and_their_lists(name, lengths, printed):
    assert printed(f"-db {name} -entry all -outfmt %l") == lengths.split()


@pytest.mark.parametrize("statistics", [0, 1])
def test_profiles(statistics):
    (result,) = rpsblast(["GGMKWVTFISLLCHGG"], STORED / "profiles", comp_based_stats=statistics, evalue=1e-3)
    assert [(hsp.query_start, hsp.query_end) for hit in result.hits for hsp in hit.hsps] == [(3, 14)]
