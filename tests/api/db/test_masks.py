from pathlib import Path

import pytest

from cyblast.api.db.companions import open_volumes
from cyblast.api.db.masks import Algorithm, find_algorithm, number_algorithms, read_mask_index
from cyblast.api.errors import DatabaseError
from cyblast.api.inputs.molecules import PROTEIN
from support.databases import write_masks, write_volume

DUST = Algorithm("dust", "level=20", is_named=False)
NAMED = Algorithm("mine", f"a:{'b' * 70}", is_named=True)


def index(name):
    return read_mask_index(open_volumes([name], PROTEIN)[name])


def write(name, algorithms):
    return write_masks(write_volume(name, [("a", "MKV")]), algorithms, [{}])


def test_algorithms_are_read_with_their_numbers():
    assert index(write_volume("bare", [("a", "MKV")])) is None
    write("db", {11: "10:level=20", 100: f"100:a\1{'b' * 70}:mine:a remark"})
    assert index("db").numbers == {DUST: 11, NAMED: 100}


def test_a_number_that_is_taken_gives_way_to_a_spare_one():
    volumes = [write("a", {11: "10:level=20"}), write("b", {11: "10:level=10", 12: "10:level=20"})]
    assert number_algorithms(map(index, volumes)) == {11: DUST, 100: DUST._replace(options="level=10")}


def test_masks_are_found_by_number_or_by_given_name():
    algorithms = {11: DUST, 100: NAMED}
    found = [find_algorithm(mask, algorithms) for mask in ("11", "100", "mine", "MINE", "dust", "11x", "")]
    assert found == [DUST, NAMED, NAMED, None, None, None, None]
    with pytest.raises(KeyError):
        find_algorithm("12", algorithms)


def test_a_truncated_index_is_refused():
    table = index(write("db", {11: "10:level=20"})).table
    data = Path("db.paa").read_bytes()
    for size in range(table):
        Path("db.paa").write_bytes(data[:size])
        with pytest.raises(DatabaseError, match=r"db\.paa is truncated"):
            index("db")


def test_masks_left_from_another_database_are_refused():
    write_volume(write("db", {11: "10:"}), [("a", "MKV"), ("b", "LA")])
    with pytest.raises(DatabaseError, match=r"db\.paa does not match the index"):
        index("db")
