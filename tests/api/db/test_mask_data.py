import os

import pytest

from cyblast.api.db.companions import open_volumes
from cyblast.api.db.mask_data import MaskReader
from cyblast.api.db.masks import read_mask_index
from cyblast.api.db.volumes import Volume, VolumeSeqSrc
from cyblast.api.errors import DatabaseError
from cyblast.api.inputs.molecules import NUCLEOTIDE, PROTEIN
from cyblast.core.letters.packed import masks_of
from support.databases import overwrite, write_masks, write_volume


def write(masks, molecule=PROTEIN):
    write_volume("db", [("a", "ACGTA" * 6)] * len(masks), molecule=molecule)
    write_masks("db", {11: "10:", 40: "40:"}, masks, molecule=molecule)


def load(algorithm, molecule=PROTEIN):
    index = open_volumes(["db"], molecule)["db"]
    volume = Volume(index)
    volume.load_masks(MaskReader(read_mask_index(index), algorithm))
    return [masks_of(VolumeSeqSrc([volume]), oid) for oid in range(volume.oid_count)]


@pytest.mark.parametrize("molecule", [PROTEIN, NUCLEOTIDE])
def test_each_algorithm_has_its_own_ranges(molecule):
    write([{11: [(0, 4), (9, 30)], 40: [(5, 6)]}, {}, {40: [(1, 2)]}, {11: []}], molecule)
    assert load(11, molecule) == [[(0, 4), (9, 30)], [], [], []]
    assert load(40, molecule) == [[(5, 6)], [], [(1, 2)], []]


def test_ranges_come_out_ascending_and_disjoint():
    write([{11: [(20, 25), (2, 9), (4, 6), (15, 15), (8, 12)]}])
    assert load(11) == [[(2, 12), (20, 25)]]


@pytest.mark.parametrize("mask", [(5, 31), (6, 5), (2**32 - 2, 2**32 - 1)])
def test_ranges_outside_the_sequence_are_refused(mask):
    write([{}, {11: [mask]}])
    with pytest.raises(DatabaseError, match=r"db\.pab is damaged: the masks of sequence 1 include"):
        load(11)


@pytest.mark.parametrize("position", [0, 8])
@pytest.mark.parametrize("count", [2, 2**32 - 1])
def test_counts_beyond_a_record_are_refused(position, count):
    write([{11: [(1, 2)]}] * 2)
    overwrite("db.pab", position, count.to_bytes(4, "big"))
    with pytest.raises(DatabaseError, match="sequence 0 are cut short"):
        load(11)


def test_a_record_of_zeros_is_refused():
    write([{11: [(1, 2)]}])
    overwrite("db.pab", 0, bytes(20))
    with pytest.raises(DatabaseError, match="sequence 0 do not fill their record"):
        load(11)


def test_an_offset_beyond_the_file_is_refused():
    write([{11: [(1, 2)]}] * 2)
    overwrite("db.paa", os.path.getsize("db.paa") - 8, b"\xff")
    with pytest.raises(DatabaseError, match=r"db\.paa is damaged"):
        load(11)


@pytest.mark.parametrize("path", ["db.paa", "db.pab"])
def test_truncated_files_are_refused(path):
    write([{11: [(1, 2)]}])
    os.truncate(path, os.path.getsize(path) - 1)
    with pytest.raises(DatabaseError, match=f"{path} is truncated"):
        load(11)
