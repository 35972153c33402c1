import pytest


@pytest.fixture(autouse=True)
def empty_search_path(tmp_path, monkeypatch):
    """Each test works in its own folder, out of reach of the user's databases."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.delenv("BLASTDB", raising=False)
    monkeypatch.delenv("NCBI", raising=False)
