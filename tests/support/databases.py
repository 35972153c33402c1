"""Writes small BLAST databases, so that tests need no makeblastdb."""

import re
import struct
from itertools import accumulate, chain
from pathlib import Path

from cyblast.api.molecules import NUCLEOTIDE, PROTEIN
from cyblast.core.packed import PackedSeqSrc, view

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
    headers = [
        ber([defline(header, general("BL_ORD_ID", oid))] if isinstance(header, str) else header)
        for oid, (header, _) in enumerate(entries)
    ]
    if molecule is NUCLEOTIDE:
        parts = [part for _, letters in entries for part in (packed_bases(letters), ambiguity_block(letters))]
        offsets = list(accumulate(map(len, parts), initial=1))
        offsets = [*offsets[::2], *offsets[1::2], offsets[-1]]
    else:
        parts = [molecule.alphabet.encode(letters) + b"\0" for _, letters in entries]
        offsets = accumulate(map(len, parts), initial=1)
    lengths = [len(letters) for _, letters in entries]
    index = [_numbers(version, molecule.database_type), _string(title), _string("Jan 1, 2020  1:00 AM")]
    if version == 5:
        index[1:2] = _numbers(0), _string(title), _string(f"{Path(path).name}.{molecule.initial}db")
    index += _numbers(len(entries)), struct.pack("<Q", sum(lengths)), _numbers(max(lengths, default=0))
    index.append(_numbers(*accumulate(map(len, headers), initial=0), *offsets))
    for ending, content in {"in": index, "hr": headers, "sq": [b"\0", *parts]}.items():
        Path(f"{path}.{molecule.initial}{ending}").write_bytes(b"".join(content))
    return str(path)


def packed_bases(letters):
    bases, _ = view(PackedSeqSrc([NUCLEOTIDE.alphabet.encode(letters)]), 0, 0, len(letters))
    size = len(letters) // 4 + 1
    digits = "".join(map(str, bases)).ljust(4 * size - 1, "0") + str(len(letters) % 4)
    return int(digits, 4).to_bytes(size, "big")


def ambiguity_block(letters):
    runs = [
        ("-ACMGRSVTWYHKDBN".index(run[1]) << 28, len(run[0]) - 1, run.start())
        for run in re.finditer(r"([^ACGT])\1{0,4094}", letters.upper())
    ]
    if any(extra >= 15 for _, extra, _ in runs):
        words = [word for code, extra, start in runs for word in (code | extra << 16, start)]
        return _numbers(1 << 31 | len(words), *words)
    return _numbers(len(runs), *(code | extra << 24 | start for code, extra, start in runs)) if runs else b""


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


def _string(text):
    return _numbers(len(text.encode())) + text.encode()


def _short_string(text):
    high, low = divmod(len(text), 64)
    return bytes([0x80 | high, low] if high else [low]) + text.encode()
