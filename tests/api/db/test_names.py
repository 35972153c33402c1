import os
from pathlib import Path

import pytest

from cyblast.api.db.names import resolve_name
from cyblast.api.errors import DatabaseError
from cyblast.api.inputs.molecules import PROTEIN


def resolve(name, *files):
    for file in files:
        Path(file).parent.mkdir(exist_ok=True)
        Path(file).touch()
    found = resolve_name(name, PROTEIN, pytest.fail)
    return found if isinstance(found, str) else [os.path.relpath(path) for path, _ in found.routes()]


def test_names_are_sought_along_the_search_path(monkeypatch):
    monkeypatch.setenv("BLASTDB", "one:two")
    assert resolve(" a b a ./a ", "a.pin", "one/a.pin", "two/b.pin") == ["a", "two/b"]
    assert resolve("c.fa", "two/c.fa") == "two/c.fa"


def test_a_database_beats_the_fasta_file_of_its_name():
    assert resolve("a.fa", "a.fa", "a.fa.pin") == ["a.fa"]


def test_names_with_blanks():
    assert resolve("my db", "my db.pin") == resolve(Path("my db")) == ["my db"]
    assert resolve('"my db" b', "b.pin") == ["my db", "b"]
    assert resolve("my file.fa", "my file.fa") == "my file.fa"


@pytest.mark.parametrize(
    ("name", "files", "message"),
    [
        ("a", [], r"No alias or index file found for protein database \[a\] in search path \[/"),
        ("", [], r"database \[\]"),
        ("a", ["a/b.pin"], "No alias or index file"),
        ("a b", ["a.pin"], r"database \[b\]"),
        ("a", ["a", "a.nin"], r"it is a nucleotide database \(a.nin\)"),
        ("a.psq", ["a.pin", "a.psq"], "leave out .psq"),
        ("a b.fa", ["a.pin", "b.fa"], "b.fa is not a BLAST database"),
    ],
)
def test_what_is_not_found_is_explained(name, files, message):
    with pytest.raises(DatabaseError, match=message):
        resolve(name, *files)
