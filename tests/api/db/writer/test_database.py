import json
from pathlib import Path

import pytest

from cyblast.api.db.writer.database import numbered_names
from cyblast.api.errors import BlastError, BlastWarning
from support.building import contents, files, make, numbered


@pytest.mark.parametrize("version", [4, 5])
def test_ids_are_found_through_batches_and_volumes(version):
    database = make(numbered(700), "a folder/my db", parse_seqids=True, blastdb_version=version, max_file_sz="9KB")
    assert contents(database) == [(f"s{number} title", "MKWV") for number in range(700)]
    assert [database[f"s{number}"].id for number in range(0, 700, 37)] == [f"s{number}" for number in range(0, 700, 37)]
    assert 'DBLIST "my db.00" "my db.01" "my db.02"' in Path("a folder/my db.pal").read_text()


@pytest.mark.parametrize("version", [4, 5])
def test_long_duplicate_and_nearly_equal_ids_survive(version):
    ids = ["x_" * 100, "y_" * 300, "twin", "twin", "abc", "ABC"]
    fasta = "".join(f">{name}\n{'M' * length}\n" for length, name in enumerate(ids, 1))
    with pytest.warns(BlastWarning, match=r"Duplicate seq_ids .* 2 in all, such as LCL\|ABC, LCL\|TWIN"):
        database = make(fasta, parse_seqids=True, blastdb_version=version)
    assert list(database.ids()) == ids
    assert [[len(record) for record in database.find(name)] for name in ids] == [[1], [2], [3, 4], [3, 4], [5], [6]]


@pytest.mark.parametrize(
    ("limit", "value", "message"),
    [
        ("database.MOST_VOLUMES", 2, "up to 2 volumes"),
        ("database.MOST_SEQUENCES", 2, "up to 2 sequences"),
        ("volume.FILE_LIMIT", 100, "'s0 title' needs a file of 4 GiB"),
        ("masks.MOST_ALGORITHMS", 0, "up to 0 kinds of mask"),
    ],
)
def test_no_database_is_written_that_could_not_be_read(limit, value, message, monkeypatch):
    monkeypatch.setattr(f"cyblast.api.db.writer.{limit}", value)
    with pytest.raises(BlastError, match=message):
        make(numbered(3, "M" * 100), max_file_sz=1, lcase_masking=True)
    assert files() == []


def test_volume_names_sort_in_their_order():
    assert numbered_names("db", 100)[::99] == ["db.00", "db.99"]
    assert numbered_names("db", 101)[::100] == ["db.000", "db.100"]


def test_only_the_recent_release_writes_a_summary():
    make(numbered(3), max_file_sz=1)
    summary = json.loads(Path("db.pjs").read_text())
    assert [summary[f"number-of-{what}"] for what in ("letters", "sequences", "volumes")] == [12, 3, 3]
    assert summary["bytes-total"] == sum(Path(name).stat().st_size for name in summary["files"])
    make(numbered(3), release="2.12")
    assert not Path("db.pjs").exists()
