from pathlib import Path

from support.examples import PROTEINS, QUERY
from support.pssms import PIECE


def test_a_file_is_what_psiblast_would_write(cyblast):
    search = f"-query {PIECE} -db {PROTEINS}"
    assert cyblast(f"pssms {search} -out_dir new/folder") == (0, "", "")
    cyblast(f"psiblast {search} -num_iterations 3 -outfmt 6 -out_ascii_pssm table")
    assert Path("new/folder/piece.pssm").read_text() == Path("table").read_text()


def test_names_are_safe_and_distinct_and_a_run_can_be_resumed(cyblast):
    Path("many.fa").write_text("".join(f">{name}\n{QUERY}\n" for name in ("sp|A|b", "../up", "x", "X", "x")))
    command = "pssms -query many.fa -subject s.fa -out_dir out -format asn1"
    cyblast(command)
    names = sorted(path.name for path in Path("out").iterdir())
    assert names == ["X_2.smp", "_._up.smp", "sp_A_b.smp", "x.smp", "x_3.smp"]
    Path("out/x.smp").write_text("kept")
    Path("out/x_3.smp").unlink()
    cyblast(f"{command} -resume")
    assert Path("out/x.smp").read_text() == "kept"
    assert "Query_5" in Path("out/x_3.smp").read_text()
