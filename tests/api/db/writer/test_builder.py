from pathlib import Path

import pytest

from cyblast.api.db.writer.builder import Recipe, build
from cyblast.api.db.writer.make import make_database
from cyblast.api.environment import find_release
from cyblast.api.errors import OptionError, SequenceError
from cyblast.api.inputs.molecules import PROTEIN
from support.building import files, make, numbered


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"name": "folder/"}, "cannot name a database"),
        ({"dbtype": "dna"}, "dbtype"),
        ({"blastdb_version": 3}, "must be 4 or 5"),
        ({"input_type": "genbank"}, "input_type 'genbank'"),
        ({"taxid": -1}, "taxid must be"),
        ({"taxid": 1, "taxid_map": {}}, "cannot be combined"),
        ({"taxid_map": {}}, "requires parse_seqids"),
        ({"mask_id": "x"}, "one item for each file"),
        ({"mask_data": "m", "mask_desc": "x"}, "requires mask_id"),
        ({"max_file_sz": "4GiB"}, "< 4 GiB"),
        ({"max_file_sz": "9" * 400}, "< 4 GiB"),
        ({"title": "a\0"}, "no NUL"),
        ({"title": "é" * 500_001}, "1,000,000 bytes"),
        ({"max_file_sz": "big"}, "a size such as"),
    ],
)
def test_bad_options_are_refused_before_any_file_is_made(options, cause):
    with pytest.raises(OptionError, match=cause):
        make(numbered(1), **options)
    assert files() == []


@pytest.mark.parametrize(("size", "expected"), [("1kb", 1000), ("1.5MiB", 1572864), (77, 77), ("0", 3 * 10**9)])
def test_sizes_are_read_as_by_blast_plus(size, expected):
    Path("in").write_text(numbered(1))
    recipe, lines = Recipe("db", PROTEIN, find_release(), "", max_file_sz=size), []
    build(recipe, [recipe.open("in", pytest.fail)], pytest.fail, lines.append)
    assert f"Maximum file size: {expected}B\n" in "\n".join(lines)


def test_a_database_needs_a_sequence():
    with pytest.raises(SequenceError, match="No sequences added"):
        make(">empty\n")
    assert files() == []


def test_an_input_is_never_replaced():
    Path("db.pos").write_text(numbered(1))
    with pytest.raises(OptionError, match="would be replaced"):
        make_database("db.pos", "db", dbtype="prot")
