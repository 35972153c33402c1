import struct
import time
from pathlib import Path

from cyblast.api.db.writer.masks import MaskWriter, describe


def write(algorithms, sequences):
    with MaskWriter("./v.n", algorithms) as writer:
        writer.add(sequences)
        writer.finish(time.struct_time((2026, 12, 19, 21, 32, 42, 0, 0, 0)))
    return [Path(f"v.na{letter}").read_bytes() for letter in "abc"]


def test_the_files_are_those_of_blast_plus():
    dust = describe(10, "window=64; level=20; linker=1")
    index, big, little = write([dust], [{dust: [(13, 44)]}, {}])
    assert index == (
        struct.pack(">4IQ2I", 1, 1, 4, 2, 20, 0x45, 0x70)
        + b"\x10BlastDb/MaskData\x1312/19/2026 21:32:42\1\00211 10:window=64; level=20; linker=1#####\0"
        + struct.pack(">3I", 0, 20, 20)
    )
    assert big == struct.pack(">5I", 1, 11, 1, 13, 44)
    assert little == big[:12] + struct.pack("<2I", 13, 44)


def test_algorithms_get_the_numbers_that_blast_plus_gives():
    texts = [
        describe(10, "a"),
        describe(10, ""),
        describe(10, "b"),
        describe(20, "c", "x:y"),
        describe(0, "", "z", "w" * 70),
    ]
    index, data, _ = write(texts, [dict.fromkeys(texts, ())])
    assert struct.unpack(">11I", data)[1::2] == (11, 10, 12, 100, 101)
    assert b"100:c:x\1y:" in index and b"\x81\x0d100::z:w" in index
