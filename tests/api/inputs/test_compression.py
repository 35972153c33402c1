import bz2
import gzip
import io
import lzma
import random
import sys
from types import SimpleNamespace

import pytest
import zstandard
from Bio import bgzf

from cyblast.api.errors import MissingExtraError
from cyblast.api.inputs.compression import unpacked
from support.command import run_cyblast

FIRST, SECOND = b">a\nMKWVTFISLL\n", b">b\nMKWLTFSLLA\n"
COMPRESSORS = {
    "gz": gzip.compress,
    "bz2": bz2.compress,
    "xz": lambda data: lzma.compress(data, preset=0),
    "zst": zstandard.ZstdCompressor(write_checksum=True).compress,
}
each_format = pytest.mark.parametrize("suffix", COMPRESSORS)


def read(data, name="input", size=1 << 17):
    return b"".join(unpacked((data[start : start + size] for start in range(0, len(data), size)), name))


@each_format
@pytest.mark.parametrize("size", [1, 7, 1000])
@pytest.mark.parametrize("padding", [b"", bytes(8)])
def test_all_members_are_read(suffix, size, padding):
    members = map(COMPRESSORS[suffix], (FIRST, b"", SECOND))
    assert read(padding.join(members) + padding, size=size) == FIRST + SECOND


@each_format
def test_a_cut_anywhere_but_between_members_is_refused(suffix):
    first, second = map(COMPRESSORS[suffix], (FIRST, SECOND))
    for size in {*range(len(first + second))} - {len(first)}:
        with pytest.raises(ValueError, match="truncated"):
            read((first + second)[:size], f"q.fa.{suffix}")


@each_format
def test_a_changed_byte_in_a_later_member_never_gives_other_text(suffix):
    first, second = map(COMPRESSORS[suffix], (FIRST, SECOND))
    refused = 0
    for position, byte in enumerate(second):
        try:
            text = read(first + second[:position] + bytes([byte ^ 0x14]) + second[position + 1 :])
        except ValueError:
            refused += 1
        else:
            assert text == FIRST + SECOND  # as after a change in gzip's time stamp
    assert refused > len(second) * 0.7


@each_format
def test_plain_text_after_a_member_is_not_dropped(suffix):
    with pytest.raises(ValueError, match="damaged"):
        read(COMPRESSORS[suffix](FIRST) + SECOND)


def test_a_file_of_bgzip_needs_its_last_block(tmp_path):
    with bgzf.BgzfWriter(tmp_path / "q.gz") as writer:
        writer.write(FIRST)
    data = (tmp_path / "q.gz").read_bytes()
    assert read(data * 2) == FIRST * 2
    with pytest.raises(ValueError, match="lacks the empty block"):
        read(data + data[:-28])


@each_format
def test_a_bomb_comes_out_in_small_pieces(suffix):
    assert max(map(len, unpacked(iter([COMPRESSORS[suffix](b"A" * 10**6)]), ""))) == 1 << 17


def test_layers_are_limited():
    data = FIRST
    for compress in COMPRESSORS.values():
        data = compress(data)
    assert read(data) == FIRST
    with pytest.raises(ValueError, match="more than 4 times"):
        read(gzip.compress(data))


def test_what_could_be_text_is_text_unless_its_name_says_otherwise():
    assert (read(b""), read(b"BZ"), read(b"MKV", "q.gz")) == (b"", b"BZ", b"MKV")
    with pytest.raises(ValueError, match="truncated"):
        read(b"\xfd7z")


def test_a_zstandard_file_may_begin_with_a_frame_to_skip():
    assert read(b"\x50\x2a\x4d\x18\2\0\0\0ab" + zstandard.compress(FIRST)) == FIRST


def test_a_window_that_does_not_fit_is_no_damage(monkeypatch):
    def refuse(_):
        raise zstandard.ZstdError("zstd decompressor error: Allocation error : not enough memory")

    member = SimpleNamespace(eof=False, decompress=refuse)
    monkeypatch.setattr(zstandard, "ZstdDecompressor", lambda **_: SimpleNamespace(decompressobj=lambda: member))
    with pytest.raises(MemoryError):
        read(zstandard.compress(FIRST))


def test_zstandard_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "zstandard", None)
    with pytest.raises(MissingExtraError, match="pip install zstandard"):
        read(zstandard.compress(b"a"))


@each_format
def test_a_search_of_truncated_standard_input_fails(suffix, tmp_path, monkeypatch, capfd):
    (tmp_path / "s.fa").write_bytes(FIRST)
    queries = FIRST + b">b\n" + bytes(random.Random(1).choices(b"ACDEFG\n", k=3000))
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(COMPRESSORS[suffix](queries)[:-3])))
    code, _, err = run_cyblast("blastp -subject s.fa -outfmt 6", capfd)
    assert code == 1 and "the file is truncated" in err
