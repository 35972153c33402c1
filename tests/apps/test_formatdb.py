from pathlib import Path

import pytest

from cyblast.api import Database
from support.building import contents, files
from support.command import run_cyblast


@pytest.fixture(autouse=True)
def inputs():
    Path("in").write_text(">gi|5 one\nACGT\n>gi|6 two\nGGCA\n")


def test_the_defaults_are_proteins_version_4_and_a_log_file(capfd):
    assert run_cyblast("formatdb -i in", capfd) == (0, "", "")
    assert files() == ["formatdb.log", "in", "in.phr", "in.pin", "in.psq"]
    assert "added 2 sequences" in Path("formatdb.log").read_text()


def test_flags_and_lists_of_gis(capfd):
    Path("map").write_text("6 562\n")
    Path("gis").write_text("6\n")
    for flags in ("-i in -pF -oT -n db -t Title -T map", "-F gis -B binary", "-i db -p F -F binary -L part"):
        assert run_cyblast(f"formatdb {flags} -l log", capfd) == (0, "", "")
    part = Database("part", dbtype="nucl")
    assert Database("db").title == "Title" and contents(part) == [("gi|6 two", "GGCA")]
    assert part[0].annotations["ncbi_taxid"] == ["562"]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("-p F", "-i is required"),
        ("-F in", "-F requires"),
        ("-i in -l in", "also an input"),
        ("-i absent", "not exist"),
    ],
)
def test_errors_reach_standard_error(flags, cause, capfd):
    code, _, err = run_cyblast(f"formatdb {flags}", capfd)
    assert code == 1 and cause in err
