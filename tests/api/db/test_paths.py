from pathlib import Path

from cyblast.api.db.paths import search_path, split_names


def test_the_search_path(monkeypatch):
    Path("home").mkdir()
    Path("home/.ncbirc").write_text("; note\n[blast]\nBLASTDB = /c:~/d\n;BLASTDB=/old\n[OTHER]\nBLASTDB=/no\n")
    monkeypatch.setenv("BLASTDB", "/a::/b")
    assert search_path() == ["", "/a", "/b", "/c", str(Path("home/d").absolute())]
    Path(".ncbirc").write_text("[BLAST]\r\nBLASTDB=/e\r\n", encoding="utf-8-sig")
    assert search_path() == ["", "/a", "/b", "/e"]


def test_quotes_protect_blanks_in_names():
    assert split_names(' a  "b c"\t"d" ') == ["a", "b c", "d"]
