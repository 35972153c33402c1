import os
from pathlib import Path

import pytest


@pytest.mark.parametrize("against", ["-subject s.fa", "-db s.fa"])
def test_a_strategy_repeats_its_search(cyblast, against):
    first = cyblast(f"blastp -query q.fa {against} -matrix PAM70 -evalue 1e-5 -export_search_strategy plan")
    assert "Matrix: PAM70" in first.out
    os.remove("q.fa")
    assert cyblast("blastp -import_search_strategy plan") == first
    assert "No hits found" in cyblast("blastp -import_search_strategy plan -evalue 1e-100").out
    assert "also an input" in cyblast("blastp -import_search_strategy plan -out plan").err


@pytest.mark.parametrize(("flags", "message"), [("q.fa", "also an input"), ("a -out a", "cannot both go to a")])
def test_a_strategy_replaces_no_other_file_of_the_search(cyblast, flags, message):
    assert message in cyblast(f"blastp -query q.fa -db s.fa -export_search_strategy {flags}").err


def test_a_strategy_cannot_hold_a_profile(cyblast):
    assert "starts from a profile" in cyblast("tblastn -in_pssm pssm -db s.fa -export_search_strategy plan").err


def test_xml_holds_the_warning_that_a_table_prints(cyblast):
    Path("q.fa").write_text(">q\nXXXXXXXXXX\n")
    table, xml = (cyblast(f"blastp -query q.fa -db s.fa -outfmt {number}") for number in (6, 5))
    assert ("Karlin-Altschul" in table.err, "Karlin-Altschul" in xml.out, xml.err) == (True, True, "")
