import struct
from pathlib import Path

from cyblast.api.db.writer.isam import write_numeric_isam, write_string_isam


def test_a_string_index_samples_every_64th_record():
    records = [b"%03d\x021\n" % number for number in range(65)]
    write_string_isam("s", records)
    assert Path("sd").read_bytes() == b"".join(records)
    numbers = (1, 2, 390, 65, 2, 64, 4096, 0, 0, 0, 384, 390, 60, 66, 72)
    assert Path("si").read_bytes() == struct.pack(">15I", *numbers) + b"000\x021\x00064\x021\0"


def test_a_numeric_index_samples_every_256th_record():
    write_numeric_isam("n", [struct.pack(">II", 2 * number, number) for number in range(257)])
    numbers = (1, 0, 2056, 257, 2, 256, 0, 0, 0, 0, 0, 512, 256, 0xFFFFFFFF, 0)
    assert Path("ni").read_bytes() == struct.pack(">15I", *numbers)
