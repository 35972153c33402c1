import os
import random
import struct
from pathlib import Path

import pytest

from cyblast.api.db.index import read_index
from cyblast.api.db.volumes import Volume, VolumeSeqSrc
from cyblast.api.errors import DatabaseError
from cyblast.api.inputs.molecules import NUCLEOTIDE, PROTEIN
from cyblast.core.letters.alphabet import LETTERS, encode
from cyblast.core.letters.packed import PackedSeqSrc, view
from support.databases import overwrite, write_volume


def volume(name, molecule=PROTEIN):
    return Volume(read_index(name, molecule))


def write(name, sequences, molecule=PROTEIN, version=4):
    return write_volume(name, [("title", letters) for letters in sequences], molecule=molecule, version=version)


def test_volumes_are_numbered_straight_through():
    rng = random.Random(1)
    groups = [["".join(rng.choices(LETTERS, k=rng.randrange(50))) for _ in range(n)] for n in (0, 33, 0, 64, 1, 0)]
    source = VolumeSeqSrc(volume(write(f"v{number}", group)) for number, group in enumerate(groups))
    assert [source[oid] for oid in range(source.oid_count)] == [encode(each) for group in groups for each in group]
    assert [source.locate(oid) for oid in (0, 32, 33, 97)] == [(1, 0), (1, 32), (3, 0), (4, 0)]
    with pytest.raises(IndexError):
        source.locate(98)


def test_a_selection_limits_the_search_and_the_tally():
    first, second = (volume(write(name, ["M" * length for length in range(1, 11)])) for name in "ab")
    second.select(0b1000000100)
    source = VolumeSeqSrc([first, second])
    assert [oid for oid in range(20) if oid in source] == [*range(10), 12, 19]
    assert source.tally() == (68, 12, 1, 10)
    second.select(0)
    assert VolumeSeqSrc([second]).tally() == (0, 0, 0, 0)


@pytest.mark.parametrize("extension", ["pin", "psq", "phr"])
@pytest.mark.parametrize(("change", "cause"), [(-1, "is truncated"), (1, "does not match the index")])
def test_files_of_the_wrong_size_are_refused_on_opening(extension, change, cause):
    path = Path(f"{write('db', ['MKV', 'LA'])}.{extension}")
    data = path.read_bytes()
    path.write_bytes((data + b"\0")[: len(data) + change])
    with pytest.raises(DatabaseError, match=f"{path} {cause}"):
        volume("db")


@pytest.mark.parametrize(("position", "byte", "cause"), [(2, 28, "not protein letters"), (4, 1, "do not end where")])
def test_damaged_residues_are_refused_each_time_they_are_read(position, byte, cause):
    overwrite(f"{write('db', ['MKV'] * 40)}.psq", position, [byte])
    source = VolumeSeqSrc([volume("db")])
    assert source[39] == encode("MKV")
    for _ in range(2):
        with pytest.raises(DatabaseError, match=f"db.psq is damaged: .*{cause}"):
            source[0]


@pytest.mark.parametrize(
    ("molecule", "message"), [(PROTEIN, "db.psq is damaged: .* only zeros"), (NUCLEOTIDE, "db.nsq .* as many letters")]
)
def test_an_unwritten_stretch_is_refused_each_time_all_is_read(molecule, message):
    write("db", ["ACGTACGTA"] * 100, molecule)
    path = f"db.{molecule.initial}sq"
    overwrite(path, os.path.getsize(path) // 4, bytes(os.path.getsize(path) // 2))
    source = VolumeSeqSrc([volume("db", molecule)])
    for _ in range(2):
        with pytest.raises(DatabaseError, match=message):
            source.tally()


def test_a_search_meets_the_damaged_offset_of_a_header_that_is_not_hit():
    write("db", ["MKV", "LA", "W"])
    overwrite("db.pin", read_index("db", PROTEIN).tables + 8, bytes(4))
    with pytest.raises(DatabaseError, match=r"db\.pin is damaged: header 1 lies outside db\.phr"):
        VolumeSeqSrc([volume("db")])[0]


@pytest.mark.parametrize("entry", range(8))
@pytest.mark.parametrize("offset", [2**32 - 1, 2**31, 1000])
def test_no_damaged_offset_goes_unnoticed(entry, offset):
    write("db", ["MKV", "LA", "W"])
    overwrite("db.pin", read_index("db", PROTEIN).tables + 4 * entry, offset.to_bytes(4, "big"))
    with pytest.raises(DatabaseError, match=r"db\.p"):
        opened = volume("db")
        for oid in range(3):
            VolumeSeqSrc([opened])[oid], opened.header(oid)


@pytest.mark.parametrize("version", [4, 5])
def test_nucleotides_are_searched_as_stored_and_read_as_given(version):
    rng = random.Random(version)
    sequences = ["".join(rng.choices("ACGT" * 9 + "RYMKWSBDHVN", k=length)) for length in range(70)]
    volumes = [write(f"v{first}", sequences[first : first + 35], NUCLEOTIDE, version) for first in (0, 35)]
    source = VolumeSeqSrc(volume(name, NUCLEOTIDE) for name in volumes)
    expected = PackedSeqSrc(map(NUCLEOTIDE.alphabet.encode, sequences))
    for oid in range(70):
        assert source.length(oid) == oid
        assert view(source, oid, oid // 3, oid) == view(expected, oid, oid // 3, oid)


def test_a_tally_of_nucleotides_is_as_rough_as_that_of_blast():
    source = VolumeSeqSrc([volume(write("db", ["A" * 103, "C" * 20, "G" * 21], NUCLEOTIDE), NUCLEOTIDE)] * 2)
    assert (source.tally([0, 3]), source.tally()) == ((286, 6, 21, 100), (288, 6, 20, 103))


def test_offsets_reach_four_gigabytes():
    write("db", ["ACGTNACGT"], NUCLEOTIDE)
    data, start = Path("db.nsq").read_bytes()[1:], 2**32 - 100
    os.truncate("db.nsq", start)  # a sparse file
    with open("db.nsq", "ab") as stream:
        stream.write(data)
    offsets = struct.pack(">4I", start, start + len(data), start + 3, start + len(data))
    overwrite("db.nin", read_index("db", NUCLEOTIDE).tables + 8, offsets)
    assert VolumeSeqSrc([volume("db", NUCLEOTIDE)])[0] == NUCLEOTIDE.alphabet.encode("ACGTNACGT")


@pytest.mark.parametrize("entry", range(4, 11))
@pytest.mark.parametrize("offset", [2**32 - 1, 2**31, 1000, 0])
def test_no_damaged_offset_of_nucleotides_goes_unnoticed(entry, offset):
    write("db", ["ACGTN", "AC", "G"], NUCLEOTIDE)
    overwrite("db.nin", read_index("db", NUCLEOTIDE).tables + 4 * entry, offset.to_bytes(4, "big"))
    with pytest.raises(DatabaseError, match=r"db\.n"):
        VolumeSeqSrc([volume("db", NUCLEOTIDE)])[0]
