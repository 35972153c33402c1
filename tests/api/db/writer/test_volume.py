import struct
import time
from pathlib import Path

from cyblast.api.db.writer.entries import Design
from cyblast.api.db.writer.volume import VolumeWriter
from cyblast.api.inputs.molecules import PROTEIN
from support.building import entry, files

MOMENT = time.struct_time((2026, 12, 9, 0, 5, 0, 0, 0, 0))


def test_the_index_of_version_5():
    with VolumeWriter("./v.p", Design(PROTEIN, "T")) as volume:
        volume.fill([entry("a", letters="MK")])
        volume.fill([entry("b", letters="MKW")])
        volume.finish(3, "db", MOMENT)
    assert files() == ["v.phr", "v.pin", "v.psq"]
    assert Path("v.psq").read_bytes() == bytes([0, 12, 10, 0, 12, 10, 20, 0])
    size = Path("v.phr").stat().st_size
    assert Path("v.pin").read_bytes() == (
        struct.pack(">4I1sI6sI25sI", 5, 1, 3, 1, b"T", 6, b"db.pdb", 25, b"Dec 9, 2026  12:05 AM", 2)
        + struct.pack("<Q", 5)
        + struct.pack(">7I", 3, 0, size // 2, size, 1, 4, 8)
    )


def test_a_volume_takes_what_fits_but_at_least_one_entry():
    entries = [entry(name, letters="M" * 99) for name in "abcd"]
    for limit, count in ((1, 1), (300, 2), (301, 3)):
        with VolumeWriter("./v.p", Design(PROTEIN, "", largest_file=limit)) as volume:
            assert (volume.fill(entries), volume.fill(entries)) == (count, 0)


def test_gis_ipgs_and_hashes_lead_to_oids():
    with VolumeWriter("./v.p", Design(PROTEIN, "", has_ids=True, has_hashes=True)) as volume:
        volume.fill([entry("a", letters="MKKW", ipg=4), entry("gi|9", "gi|7", letters="A")])
        volume.finish(0, "v", MOMENT)
    assert Path("v.pog").read_bytes() == struct.pack(">10i", 1, 0, 4, 2, 0, 0, 0, 0, -1, 9)
    assert Path("v.pnd").read_bytes() == struct.pack(">4I", 7, 1, 9, 1)
    assert Path("v.ppd").read_bytes() == struct.pack(">2I", 4, 0)
    assert Path("v.phd").read_bytes() == b"12346\x021\n140709144\x020\n"
