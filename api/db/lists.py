"""The files that name a subset of a database: OID bitmaps, and lists of GIs, ids and taxids."""

import struct
from collections.abc import Callable, Iterator

from cyblast.api.deflines import Defline, decode_text
from cyblast.api.errors import DatabaseError
from cyblast.api.seqid_parser import parse_ids
from cyblast.api.seqids import SeqId
from cyblast.api.textfile import read_text_lines

DeflineTest = Callable[[Defline], bool]

_BINARY_GI_MARK = b"\xff\xff\xff\xff"
_LONG_LABEL = 255  # in place of a length byte: four bytes of length follow


def read_oid_bitmap(path: str) -> int:
    """The selected OIDs, as the set bits of an integer."""
    data = _read_bytes(path)
    count = int.from_bytes(data[:4], "big") + 1
    if (len(data) - 4) * 8 < count:
        raise DatabaseError(f"{path} is truncated: it is too short for a bitmap of {count} sequences")
    mirrored = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))  # the file has OID 0 in a top bit
    return int.from_bytes(data[4:].translate(mirrored), "little") & ((1 << count) - 1)


def read_gi_list(path: str) -> DeflineTest:
    data = _read_bytes(path)
    if not data.startswith(_BINARY_GI_MARK):
        gis = _numbers(path)
    elif len(data) == 8 + 4 * int.from_bytes(data[4:8], "big"):
        gis = {gi for (gi,) in struct.iter_unpack(">I", data[8:])}
    else:
        raise DatabaseError(f"{path} is damaged: its size does not match its count of GIs")
    gis.discard(0)
    return lambda defline: defline.gi in gis


def read_taxid_list(path: str) -> DeflineTest:
    taxids = _numbers(path)
    return lambda defline: not taxids.isdisjoint(defline.taxids)


def read_id_list(path: str) -> DeflineTest:
    """Ids match in either case, with or without their tags, and in any version unless one is given."""
    data = _read_bytes(path)
    words = _binary_labels(path, data) if data.startswith(b"\0") else (word.lstrip(">") for _, word in _words(path))
    try:
        wanted = {_list_key(seqid) for word in words for seqid in parse_ids(word)}
    except ValueError as error:
        raise DatabaseError(f"{path}: {error}") from None
    return lambda defline: any(not wanted.isdisjoint(_entry_keys(seqid)) for seqid in defline.ids)


def _list_key(seqid: SeqId) -> str:
    return seqid.long_form if seqid.tag == "gi" else seqid.label.upper()


def _entry_keys(seqid: SeqId) -> tuple[str, ...]:
    return seqid.long_form, seqid.label.upper(), seqid.accession.upper()


def _binary_labels(path: str, data: bytes) -> Iterator[str]:
    """The ids in a list made by blastdb_aliastool -seqid_file_in."""
    position = 1

    def take(size: int) -> bytes:
        nonlocal position
        position += size
        if position > len(data):
            raise DatabaseError(f"{path} is truncated: it ends within its list of ids")
        return data[position - size : position]

    def number(size: int) -> int:
        return int.from_bytes(take(size), "little")

    number(8)  # the file's size
    count = number(8)
    take(number(4))  # its title
    take(number(1))  # its date
    if number(8):  # the size, date and volumes of the database that it was made for
        take(number(1))
        take(number(4))
    for _ in range(count):
        length = number(1)
        yield decode_text(take(number(4) if length == _LONG_LABEL else length))


def _numbers(path: str) -> set[int]:
    numbers = set()
    for line, word in _words(path):
        if not word.isdecimal():
            raise DatabaseError(f"{path}, line {line}: '{word}' is not a number")
        numbers.add(int(word))
    return numbers


def _words(path: str) -> Iterator[tuple[int, str]]:
    for line, text in enumerate(read_text_lines(path), 1):
        for word in text.partition("#")[0].split():
            yield line, word


def _read_bytes(path: str) -> bytes:
    with open(path, "rb") as stream:
        return stream.read()
