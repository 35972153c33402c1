import shutil
from pathlib import Path

import pytest

from cyblast.api.db import companions
from cyblast.api.db.companions import open_volumes
from cyblast.api.errors import DatabaseError
from cyblast.api.inputs.molecules import PROTEIN
from support.command import run_cyblast
from support.indexed import make, make_numbered, opened

EVERY_KIND = {
    4: "pal pin psq phr psi psd pni pnd phi phd pog paa pab pac",
    5: "pal pin psq phr pni pnd phi phd pog paa pab pac pdb pos pot ptf pto",
}


@pytest.mark.parametrize("version", [4, 5])
def test_every_truncated_file_is_named_before_any_output(version, capfd):
    text = "".join(f">gi|{n}|lcl|s{n}\nMKVlaWWCHH\n" for n in range(1, 5))
    options = {"hash_index": True, "lcase_masking": True, "max_file_sz": 150, "release": "2.12"}
    make(text, blastdb_version=version, taxid_map={"s1": 300, "s2": 2}, **options)
    Path("query").write_text(">q\nMKVLAWWCHH\n")
    paths = [path for path in Path().glob("db.*") if ".00." not in path.name]
    assert {path.suffix[1:] for path in paths} == set(EVERY_KIND[version].split())
    for path in paths:
        whole = path.read_bytes()
        for size in (0, len(whole) // 2, len(whole) - 1):
            path.write_bytes(whole[:size])
            with pytest.raises(DatabaseError, match=f"{path} (is truncated|names no database)"):
                opened()
        code, out, err = run_cyblast("blastp -query query -db db", capfd)
        assert (code, out, path.name in err) == (2, "", True)
        path.write_bytes(whole)
    assert run_cyblast("blastp -query query -db db", capfd).code == 0


def test_a_volume_of_another_build_is_refused():
    make_numbered(30, max_file_sz=1000)
    make_numbered(30, "other/db", max_file_sz=600)
    for path in Path("other").glob("db.01.*"):
        shutil.copy(path, ".")
    with pytest.raises(DatabaseError, match=r"db\.pdb does not match .*db\.01\.pin"):
        opened()


def test_other_files_may_have_the_endings_of_indexes():
    make(">a\nMK\n", parse_seqids=False)
    for ending in ("psi", "ppi", "phi", "paa"):
        Path(f"db.{ending}").write_text("notes")
    assert opened().letters(0) == "MK"


def test_volumes_of_two_builds_are_never_opened_together(monkeypatch):
    def read_then_rebuild(path, molecule):
        index = read_index(path, molecule)
        monkeypatch.setattr(companions, "read_index", read_index)
        make(">c\nWW\n>d\nHH\n", max_file_sz=1)
        return index

    make(">a\nMK\n>b\nMV\n", max_file_sz=1)
    read_index = companions.read_index
    monkeypatch.setattr(companions, "read_index", read_then_rebuild)
    with pytest.raises(DatabaseError, match=r"db\.00\.pin was replaced"):
        open_volumes(["db.00", "db.01"], PROTEIN)
