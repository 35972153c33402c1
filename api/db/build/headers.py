"""Encoding an entry's header in BER, byte for byte as makeblastdb does."""

from collections.abc import Iterable, Sequence

from cyblast.api.deflines import ORDINAL_DATABASE, Defline, encode_text
from cyblast.api.seqids import SeqId

_ID_TAGS = "lcl bbs bbm gim gb emb pir sp pat ref gnl gi dbj prf pdb tpg tpe tpd gpp nat"  # in the order of a Seq-id
_ALTERNATIVES = {tag: number for number, tag in enumerate(_ID_TAGS.split())}
_ALTERNATIVES["tr"] = _ALTERNATIVES["sp"]
_RELEASES = {"sp": "reviewed", "tr": "unreviewed"}
_LARGEST_NUMERIC_TAG = 2**31 - 1


def encode_header(deflines: Sequence[Defline], oid: int) -> bytes:
    """A defline without ids gets the one that stands for this OID of its volume."""
    return _sequence([_defline(defline, oid) for defline in deflines])


def is_numeric_tag(text: str) -> bool:
    """Whether the value of a local or general id is stored as a number."""
    return (
        text.isdigit() and text.isascii() and text[0] != "0" and len(text) <= 10 and int(text) <= _LARGEST_NUMERIC_TAG
    )


def _defline(defline: Defline, oid: int) -> bytes:
    ids = b"".join(map(_seqid, defline.ids)) if defline.ids else _ORDINAL_ID % _integer(oid)
    taxids = defline.taxids or (0,)
    rest = b""
    if defline.memberships:
        rest += _field(3, _sequence([_integer(defline.memberships)]))
    if len(taxids) > 1:
        rest += _field(4, _sequence(map(_integer, taxids)))
    return _DEFLINE % (_string(defline.title), ids, _integer(taxids[0]), rest)


def _seqid(seqid: SeqId) -> bytes:
    return _field(_ALTERNATIVES[seqid.tag], _id_content(seqid))


def _id_content(seqid: SeqId) -> bytes:
    tag = seqid.tag
    if tag == "lcl":
        return _text_or_number(seqid.label)
    if tag in ("gi", "bbs", "bbm"):
        return _integer(int(seqid.label))
    if tag == "gim":
        return _fields(_integer(int(seqid.label)))
    kind, first, second = seqid.long_form.split("|", 2)
    if tag == "gnl":
        return _fields(_string(first), _text_or_number(second))
    if tag == "pat":
        number, _, sequence = second.rpartition("|")
        return _fields(_integer(int(sequence)), _fields(_string(first), _field(kind == "pgp", _string(number))))
    if tag == "pdb":
        chain = second.strip()
        return _fields(_string(first), _integer(ord(chain)) if len(chain) == 1 else b"", b"", _optional(chain))
    version = seqid.label[len(seqid.accession) + 1 :]
    accession = first.removesuffix(f".{version}") if version else first
    number_field = _integer(int(version)) if version else b""
    return _fields(_optional(second), _optional(accession), _optional(_RELEASES.get(tag, "")), number_field)


def _text_or_number(text: str) -> bytes:
    return _field(0, _integer(int(text))) if is_numeric_tag(text) else _field(1, _string(text))


def _optional(text: str) -> bytes:
    return _string(text) if text else b""


def _string(text: str) -> bytes:
    data = encode_text(text)
    if len(data) < 0x80:
        return b"\x1a%c%b" % (len(data), data)
    size = (len(data).bit_length() + 7) // 8
    return b"\x1a%c%b%b" % (0x80 + size, len(data).to_bytes(size, "big"), data)


def _integer(value: int) -> bytes:
    size = value.bit_length() // 8 + 1
    return b"\x02%c%b" % (size, value.to_bytes(size, "big", signed=True))


def _field(number: int, value: bytes) -> bytes:
    return b"%c\x80%b\0\0" % (0xA0 + number, value)


def _sequence(values: Iterable[bytes]) -> bytes:
    return b"\x30\x80%b\0\0" % b"".join(values)


def _fields(*values: bytes) -> bytes:
    """A SEQUENCE whose fields are the values that are not empty."""
    return _sequence([_field(number, value) for number, value in enumerate(values) if value])


# No value has a length that depends on those within it, so the fixed parts can be encoded beforehand.
_DEFLINE = _sequence([_field(0, b"%b"), _field(1, _sequence([b"%b"])), _field(2, b"%b"), b"%b"])
_ORDINAL_ID = _field(_ALTERNATIVES["gnl"], _fields(_string(ORDINAL_DATABASE), _field(0, b"%b")))
