import pytest


@pytest.fixture(autouse=True)
def empty_search_path(tmp_path, monkeypatch):
    """Each test works in its own folder, out of reach of the user's databases and settings."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    for variable in ("BLASTDB", "NCBI", "CYBLAST_RELEASE", "CYBLAST_SIMD"):
        monkeypatch.delenv(variable, raising=False)
