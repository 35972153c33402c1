from pathlib import Path

import pytest

from cyblast.api.db.index import read_index
from cyblast.api.db.volumes import Volume, VolumeSeqSrc
from cyblast.api.errors import DatabaseError
from cyblast.api.inputs.molecules import NUCLEOTIDE
from cyblast.core.letters.packed import view
from support.databases import overwrite, write_volume

SHORT_FORM, LONG_FORM = "ACGTRYACNNNGT", f"AC{'N' * 16}G"


def write(letters):
    write_volume("db", [("a", letters)], molecule=NUCLEOTIDE)


def read(start, stop):
    source = VolumeSeqSrc([Volume(read_index("db", NUCLEOTIDE))])
    return NUCLEOTIDE.alphabet.decode(view(source, 0, start, stop)[1])


def write_with_block(letters, block):
    """The block must be as long as the true one."""
    write(letters)
    overwrite("db.nsq", len(letters) // 4 + 2, bytes.fromhex(block))


@pytest.mark.parametrize(
    ("letters", "made_by_makeblastdb"),
    [
        (SHORT_FORM, "00 1b31eec1 00000003 50000004 a0000005 f2000008"),
        (LONG_FORM, "00 161a013ebb 80000002 f00f0000 00000002"),
    ],
)
def test_every_part_is_restored_from_both_forms(letters, made_by_makeblastdb):
    write(letters)
    assert Path("db.nsq").read_bytes() == bytes.fromhex(made_by_makeblastdb)
    for stop in range(len(letters) + 1):
        assert [read(start, stop) for start in range(stop + 1)] == [letters[start:stop] for start in range(stop + 1)]


def test_parts_among_many_long_runs():
    letters = "ACGTRYKMSWBDHV" * 200 + "N" * 9000 + "ACRT" * 200
    write(letters)
    for start in range(0, len(letters) - 400, 333):
        assert read(start, start + 400) == letters[start : start + 400]


@pytest.mark.parametrize(
    ("block", "expected"),
    [
        ("00000003 f2000008 a0000005 50000004", SHORT_FORM),
        ("00000003 fc000000 a0000005 50000006", "NNNNNYRNNNNNN"),
        ("00000001 01000000", "NNGTATACTGTGT"),
        ("00000000", "ACGTATACTGTGT"),
    ],
    ids=["backwards", "nested", "gaps", "none"],
)
def test_unusual_blocks(block, expected):
    write_with_block(SHORT_FORM, block)
    assert "".join(read(start, start + 1) for start in range(13)) == expected


@pytest.mark.parametrize(
    ("letters", "block"),
    [
        (SHORT_FORM, "00000004"),
        (SHORT_FORM, "ffffffff"),
        (SHORT_FORM, "00000001 f100000c"),
        (LONG_FORM, "80000002 ffff0000"),
        (LONG_FORM, "80000002 f00f0000 ffffffff"),
    ],
)
def test_runs_outside_their_block_or_sequence_are_refused(letters, block):
    write_with_block(letters, block)
    with pytest.raises(DatabaseError, match=r"db\.nsq is damaged: sequence 0"):
        read(0, 1)
