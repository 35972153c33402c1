from pathlib import Path

import pytest

from cyblast.api.db.taxonomy import open_taxonomy
from cyblast.api.errors import DatabaseError
from support.databases import write_taxonomy

NAMES = {
    562: ("Escherichia coli", "E. coli", "enterobacteria", "Bacteria"),
    9606: ("Homo sapiens", "human", "primates", "Eukaryota"),
    32630: ("synthetic construct", "synthetic construct", "other sequences", "-"),
}


def test_names_are_found_along_the_search_path(monkeypatch):
    Path("data").mkdir()
    write_taxonomy("data", NAMES)
    assert open_taxonomy() is None
    monkeypatch.setenv("BLASTDB", "data")
    taxids = [0, 562, 563, 9606, 32630, 99999]
    assert list(map(open_taxonomy().names, taxids)) == list(map(NAMES.get, taxids))


@pytest.mark.parametrize(("name", "size"), [("taxdb.bti", 0), ("taxdb.bti", 10), ("taxdb.bti", 40), ("taxdb.btd", 60)])
def test_truncated_files_are_named(name, size):
    write_taxonomy(".", NAMES)
    Path(name).write_bytes(Path(name).read_bytes()[:size])
    with pytest.raises(DatabaseError, match=name):
        open_taxonomy().names(9606)
