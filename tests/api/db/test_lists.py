import struct
from functools import partial
from pathlib import Path

import pytest

from cyblast.api.db.lists import id_list_head, read_list, read_oid_bitmap
from cyblast.api.errors import DatabaseError
from cyblast.api.inputs.deflines import Defline
from cyblast.api.inputs.seqid_parser import parse_ids

DEFLINES = [
    Defline(parse_ids("gi|5|ref|NP_000509.1|"), "", taxids=(9606, 10090)),
    Defline(parse_ids("gi|6|sp|P12345.2|A"), "", taxids=(562,)),
    Defline(parse_ids("myid"), "", taxids=(0,)),
]
BINARY_IDS = struct.pack("<BQQI", 0, 0, 2, 1) + b"t\1d" + bytes(8) + b"\6P12345" + b"\xff\4\0\0\0myid"

read_gi_list, read_id_list, read_taxid_list = (partial(read_list, kind) for kind in ("gi", "seqid", "taxid"))


def load(reader, content):
    Path("list").write_bytes(content)
    return reader("list")


@pytest.mark.parametrize(
    ("reader", "content", "expected"),
    [
        (read_gi_list, b"# GIs\r\n6\r\n0\r\n99", [1]),
        (read_gi_list, struct.pack(">4I", 2**32 - 1, 2, 5, 6), [0, 1]),
        (read_taxid_list, "10090\n".encode("utf-16"), [0]),
        (read_id_list, b">np_000509 # note\nlcl|myid\n", [0, 2]),
        (read_id_list, b"sp|P12345.2|\nNP_000509.2\n", [1]),
        (read_id_list, b"gi|5\n", [0]),
        (read_id_list, BINARY_IDS, [1, 2]),
    ],
)
def test_lists_select_deflines(reader, content, expected):
    listed = load(reader, content)
    assert [number for number, defline in enumerate(DEFLINES) if listed.admits(defline)] == expected


@pytest.mark.parametrize(
    ("reader", "content", "expected"),
    [(read_gi_list, b"5 0", [1, 2]), (read_taxid_list, b"9606 562", [0, 2]), (read_id_list, b"MYID a#b", [0, 1])],
)
def test_negative_lists_spare_headers_without_a_gi_or_with_another_taxid(reader, content, expected):
    listed = load(reader, content)._replace(negative=True)
    assert [number for number, defline in enumerate(DEFLINES) if listed.admits(defline)] == expected


def test_only_a_binary_list_has_a_head():
    assert (load(id_list_head, BINARY_IDS), load(id_list_head, b"myid")) == ((2, "t", "d", 0, "", ""), None)


def test_a_bitmap_ends_at_its_highest_oid():
    assert load(read_oid_bitmap, b"\0\0\0\x09\xa0\x7f\xff\xff") == 1 << 0 | 1 << 2 | 1 << 9


@pytest.mark.parametrize(
    ("reader", "content", "message"),
    [
        (read_oid_bitmap, b"\0\0\0\x09\xa0", " is truncated"),
        (read_oid_bitmap, b"", " is truncated"),
        (read_gi_list, struct.pack(">3I", 2**32 - 1, 2, 5), " is damaged"),
        (read_taxid_list, b"9606\nhuman\n", ", line 2: 'human' is not a number"),
        (read_id_list, BINARY_IDS[:-1], " is truncated"),
    ],
)
def test_bad_lists_are_refused(reader, content, message):
    with pytest.raises(DatabaseError, match=f"^list{message}"):
        load(reader, content)
