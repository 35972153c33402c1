"""Files as users have stored them, which every later release must read alike. Add to them; never write them again."""

import shlex
from pathlib import Path

import pytest

from support.command import run_cyblast
from support.examples import ROOT

STORED = ROOT / "tests/stored/searches"
TABLE = "-outfmt '6 std score'"
# What is run on each file. Its output stands beside it, under the same stem.
COMMANDS = {
    "archive-1.asn": "blast_formatter -outfmt 15 -archive",
    "archive-1-pattern.asn": "blast_formatter -archive",
    "archive-1-shifts.asn": "blast_formatter -outfmt '6 std score qseq sseq' -archive",
    "strategy-1.asn": f"blastn {TABLE} -import_search_strategy",
    "pssm-1.asn": f"psiblast -subject protein.fa -comp_based_stats 1 {TABLE} -in_pssm",
    "pssm-1.ber": f"psiblast -subject protein.fa -comp_based_stats 1 {TABLE} -in_pssm",
    "calibration-1.json": f"blastn -query gene.fa -subject gene.fa -task blastn {TABLE} -calibration",
}


@pytest.mark.parametrize("path", sorted({*STORED.iterdir()} - {*STORED.glob("*.out")}), ids=lambda path: path.name)
def test_a_stored_file_gives_what_it_always_gave(path, capfd):
    Path("protein.fa").write_text(">protein\nMKWVTFISLLFLFSSAYS\n")
    Path("gene.fa").write_text(">gene\nATGAAATGGGTGACCTTTATTAGCCTGCTG\n")
    code, out, err = run_cyblast(f"{COMMANDS[path.name]} {shlex.quote(str(path))}", capfd)
    assert (code, err) == (0, "")
    assert out == path.with_suffix(".out").read_text(encoding="utf-8") != ""
