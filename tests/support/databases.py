"""The files of small databases, with whatever content a test of a reader needs, even one that no build would give."""

import struct
import time
from itertools import accumulate, chain
from pathlib import Path

from cyblast.api.db.headers import decode_header
from cyblast.api.db.writer.entries import Design, Entry
from cyblast.api.db.writer.volume import VolumeWriter
from cyblast.api.inputs.deflines import Defline
from cyblast.api.inputs.molecules import PROTEIN

ID_TAGS = "lcl bbs bbm gim gb emb pir sp pat ref gnl gi dbj prf pdb tpg tpe tpd gpp nat"


def constructed(tag, *values):
    return bytes([tag, 0x80]) + b"".join(map(ber, values)) + b"\0\0"


def choice(number, value):
    return constructed(0xA0 + number, value)


def fields(*values):
    """A SEQUENCE whose fields are the values that are not None."""
    return ber([choice(number, value) for number, value in enumerate(values) if value is not None])


def ber(value):
    """An int, a str or a list in BER. Bytes are already encoded."""
    if isinstance(value, int):
        size = value.bit_length() // 8 + 1
        return bytes([0x02, size]) + value.to_bytes(size, "big", signed=True)
    if isinstance(value, str):
        text = value.encode("utf-8", "surrogateescape")
        return b"\x1a" + (bytes([len(text)]) if len(text) < 128 else b"\x82" + len(text).to_bytes(2, "big")) + text
    return constructed(0x30, *value) if isinstance(value, list) else value


def seqid(tag, content):
    return choice(ID_TAGS.split().index(tag), content)


def text_or_number(value):
    return choice(int(isinstance(value, str)), value)


def local(value):
    return seqid("lcl", text_or_number(value))


def general(database, value):
    return seqid("gnl", fields(database, text_or_number(value)))


def accession(tag, text, version=None, name=None, release=None):
    return seqid(tag, fields(name, text, release, version))


def defline(title, *ids, taxid=0, memberships=None, more_taxids=None):
    return fields(title, list(ids), taxid, memberships, more_taxids)


def write_volume(path, entries, *, version=4, title="test", molecule=PROTEIN):
    """Write the three files of a volume, and return its name.

    Each entry is (header, letters). A str header is stored unparsed; otherwise it is a list made with `defline`.
    """
    stored = [Entry(_deflines(header), molecule.alphabet.encode(letters)) for header, letters in entries]
    with VolumeWriter(f"{path}.{molecule.initial}", Design(molecule, title, version)) as volume:
        volume.fill(stored)
        volume.finish(0, Path(path).name, time.struct_time((2020, 1, 1, 1, 0, 0, 2, 1, 0)))
    return str(path)


def _deflines(header):
    if isinstance(header, str):
        return [Defline((), header)]
    return [line if line.is_parsed else line._replace(ids=()) for line in decode_header(ber(header), 0)]


def write_masks(path, algorithms, masks, *, molecule=PROTEIN):
    """Store masks with a volume.

    `algorithms` gives a description such as "10:options" for each number. `masks` has a dict for each sequence, of
    (start, stop) pairs by number.
    """
    records = [
        _numbers(len(sets)) + b"".join(_numbers(key, len(runs), *chain(*runs)) for key, runs in sets.items())
        if sets
        else b""
        for sets in masks
    ]
    offsets = list(accumulate(map(len, records), initial=0))
    names = _short_string("BlastDb/MaskData") + _short_string("01/01/2020 01:00:00")
    keys = bytes([len(algorithms)]) + b"".join(_short_string(str(text)) for text in chain(*algorithms.items()))
    head = _numbers(1, 1, 4, len(masks), 0, offsets[-1], 32 + len(names), 32 + len(names) + len(keys))
    Path(f"{path}.{molecule.initial}aa").write_bytes(head + names + keys + _numbers(*offsets))
    Path(f"{path}.{molecule.initial}ab").write_bytes(b"".join(records))
    return str(path)


def write_alias(path, molecule=PROTEIN, **settings):
    lines = "".join(f"{key} {value}\n" for key, value in settings.items())
    Path(f"{path}.{molecule.initial}al").write_text(f"#\n# An alias\n{lines}")
    return str(path)


def overwrite(path, position, replacement):
    data = bytearray(Path(path).read_bytes())
    data[position : position + len(replacement)] = replacement
    Path(path).write_bytes(data)


def write_oid_bitmap(path, oids, count):
    bits = "".join("1" if oid in oids else "0" for oid in range((count + 31) // 32 * 32))
    Path(path).write_bytes(_numbers(count - 1) + int(bits, 2).to_bytes(len(bits) // 8, "big"))


def write_taxonomy(folder, names):
    """Write taxdb.bti and taxdb.btd from a dict of four names for each taxid."""
    taxids = sorted(names)
    records = ["\t".join(names[taxid]).encode() for taxid in taxids]
    entries = map(_numbers, taxids, accumulate(map(len, records), initial=0))
    Path(folder, "taxdb.bti").write_bytes(_numbers(0x8739, len(taxids), 0, 0, 0, 0) + b"".join(entries))
    Path(folder, "taxdb.btd").write_bytes(b"".join(records))


def _numbers(*numbers):
    return struct.pack(f">{len(numbers)}I", *numbers)


def _short_string(text):
    high, low = divmod(len(text), 64)
    return bytes([0x80 | high, low] if high else [low]) + text.encode()
