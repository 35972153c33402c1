"""Writes small protein BLAST databases, so that tests need no makeblastdb."""

import struct
from itertools import accumulate
from pathlib import Path

from cyblast.core.alphabet import encode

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


def write_volume(path, entries, *, version=4, title="test"):
    """Write the three files of a volume, and return its name.

    Each entry is (header, letters). A str header is stored unparsed; otherwise it is a list made with `defline`.
    """
    headers = [
        ber([defline(header, general("BL_ORD_ID", oid))] if isinstance(header, str) else header)
        for oid, (header, _) in enumerate(entries)
    ]
    sequences = [encode(letters) + b"\0" for _, letters in entries]
    lengths = [len(letters) for _, letters in entries]
    index = [_numbers(version, 1), _string(title), _string("Jan 1, 2020  1:00 AM")]
    if version == 5:
        index[1:2] = _numbers(0), _string(title), _string(f"{Path(path).name}.pdb")
    index += _numbers(len(entries)), struct.pack("<Q", sum(lengths)), _numbers(max(lengths, default=0))
    index.append(_numbers(*accumulate(map(len, headers), initial=0), *accumulate(map(len, sequences), initial=1)))
    for extension, parts in {"pin": index, "phr": headers, "psq": [b"\0", *sequences]}.items():
        Path(f"{path}.{extension}").write_bytes(b"".join(parts))
    return str(path)


def write_alias(path, **settings):
    Path(f"{path}.pal").write_text("#\n# An alias\n" + "".join(f"{key} {value}\n" for key, value in settings.items()))
    return str(path)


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


def _string(text):
    return _numbers(len(text.encode())) + text.encode()
