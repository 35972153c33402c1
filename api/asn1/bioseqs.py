"""Sequences with their headers as NCBI's Bioseq values."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from cyblast.api.asn1.ids import read_seqid, seqid_value, stored_form
from cyblast.api.asn1.text import Node
from cyblast.api.asn1.values import Choice, Word, visible
from cyblast.api.inputs.deflines import Defline, decode_text, encode_text, split_header
from cyblast.api.inputs.fasta_scan import title_of
from cyblast.api.inputs.limits import LONGEST_SEQUENCE
from cyblast.api.inputs.molecules import NUCLEOTIDE, PROTEIN, Molecule
from cyblast.api.inputs.seqid_parser import parse_ids
from cyblast.api.inputs.sequences import Role, defline_of

# A title keeps only printable ASCII, so the header as it was read is stored too, with the escapes of C.
_READER, _HEADER = "CFastaReader", "DefLine"
_ESCAPES = {b"\t": b"t", b'"': b'"', b"'": b"'", b"\\": b"\\"}
_UNESCAPES = {b"a": b"\a", b"b": b"\b", b"f": b"\f", b"n": b"\n", b"r": b"\r", b"t": b"\t", b"v": b"\v"}
_ESCAPED = re.compile(rb"""[^ -~]|["'\\]""")
_ESCAPE = re.compile(rb"\\(?:([0-3]?[0-7]{1,2})|(.))")
_MADE_UP_ID = re.compile(r"lcl\|(Query|Subject)_([1-9][0-9]{0,17})")

_HEX_DIGITS = "0123456789abcdef"
_NIBBLE_BASES = "-ACMGRSVTWYHKDBN"  # ncbi4na has a bit for each base that a letter allows
_TO_NIBBLES = str.maketrans(_NIBBLE_BASES, _HEX_DIGITS)
_FROM_NIBBLES = str.maketrans(_HEX_DIGITS, _NIBBLE_BASES)
_TO_BASE_4 = str.maketrans("ACGT", "0123")
_FROM_BASE_16 = {ord(digit): "ACGT"[value // 4] + "ACGT"[value % 4] for value, digit in enumerate(_HEX_DIGITS)}


def user_object(kind: str, label: str, data: Choice) -> Choice:
    """A description with one field, of a kind that NCBI's specification leaves to its users."""
    return Choice("user", {"type": Choice("str", kind), "data": [{"label": Choice("str", label), "data": data}]})


def bioseq_value(defline: Defline, letters: str, molecule: Molecule) -> dict[str, Any]:
    header = f"{defline.seqid} {defline.title}".rstrip() if defline.is_parsed else defline.title
    descriptions = [user_object(_READER, _HEADER, Choice("str", _escaped(f">{header}")))]
    return {
        "id": list(map(seqid_value, defline.ids)),
        "descr": [*descriptions, Choice("title", defline.title)] if defline.title else descriptions,
        "inst": {
            "repr": Word("raw" if letters else "virtual"),
            "mol": Word("aa" if molecule is PROTEIN else "na"),
            "length": len(letters),
            "seq-data": (Choice("ncbieaa", letters) if molecule is PROTEIN else _packed(letters)) if letters else None,
        },
    }


def _escaped(text: str) -> str:
    return _ESCAPED.sub(
        lambda byte: b"\\" + (_ESCAPES.get(byte[0]) or b"%03o" % byte[0][0]), encode_text(text)
    ).decode()


def _packed(bases: str) -> Choice:
    if sum(map(bases.count, "ACGT")) < len(bases):
        return Choice("ncbi4na", bytes.fromhex(bases.translate(_TO_NIBBLES) + "0" * (len(bases) % 2)))
    digits = bases.translate(_TO_BASE_4) + "0" * (-len(bases) % 4)
    return Choice("ncbi2na", int(digits, 4).to_bytes(len(digits) // 4, "big"))


def bioseqs_in(node: Node) -> Iterator[Node]:
    """The Bioseqs of a Bioseq-set, at any depth."""
    for entry in node["seq-set"]:
        yield from bioseqs_in(entry) if entry.name == "set" else [entry]


def read_bioseq(node: Node, molecule: Molecule) -> tuple[Defline, bytes]:
    """The header and the codes of the letters."""
    return _read_defline(node, molecule), _read_codes(node["inst"], molecule)


def _read_defline(node: Node, molecule: Molecule) -> Defline:
    ids = tuple(map(read_seqid, node["id"]))
    if not ids:
        raise node.error("a sequence has no id")
    descriptions = list(node.get("descr") or ())
    title = next((each.text() for each in descriptions if each.name == "title"), "")
    header = next(map(_read_header, filter(_holds_header, descriptions)), encode_text(title))
    made_up = _MADE_UP_ID.fullmatch(ids[0].long_form)
    if made_up and visible(title_of(header)) == visible(title):
        role: Role = "Query" if made_up[1] == "Query" else "Subject"
        return defline_of(header, role, int(made_up[2]), molecule)
    word, rest = split_header(header)
    if not word.isascii():
        with suppress(ValueError):
            typed = {stored_form(seqid): seqid for seqid in parse_ids(decode_text(word))}
            ids = tuple(typed.get(stored_form(seqid), seqid) for seqid in ids)
    return Defline(ids, title_of(rest) if visible(title_of(rest)) == visible(title) else title)


def _holds_header(description: Node) -> bool:
    kind = description["type"].choice() if description.name == "user" else None
    return kind is not None and kind.name == "str" and kind.text() == _READER


def _read_header(description: Node) -> bytes:
    fields = (field for field in description["data"] if field["label"]["str"].text() == _HEADER)
    text = encode_text(next((field["data"]["str"].text() for field in fields), "").removeprefix(">"))
    return _ESCAPE.sub(lambda it: bytes([int(it[1], 8)]) if it[1] else _UNESCAPES.get(it[2], it[2]), text)


def _read_codes(instance: Node, molecule: Molecule) -> bytes:
    length = instance["length"].integer()
    if (instance["mol"].word() == "aa") != (molecule is PROTEIN):
        raise instance.error(f"this is not a {molecule.name} sequence")
    if not 0 <= length <= LONGEST_SEQUENCE:
        raise instance["length"].error(f"the length of a sequence must be from 0 to {LONGEST_SEQUENCE:,}, not {length}")
    if not length:
        return b""
    data = instance["seq-data"].choice()
    letters, per_byte = _read_letters(data, molecule)
    if not 0 <= len(letters) - length < per_byte:
        raise data.error(f"the sequence has {len(letters)} letters, but its length is given as {length}")
    if strangers := set(letters[:length]).difference(molecule.alphabet.letters.replace("-", "")):
        raise data.error(f"{min(strangers)!r} is not a {molecule.name} letter")
    return molecule.alphabet.encode(letters[:length])


def _read_letters(data: Node, molecule: Molecule) -> tuple[str, int]:
    """With those that fill the last byte, and how many a byte holds."""
    if data.name in ("iupacna", "iupacaa", "ncbieaa"):
        return data.text(), 1
    if data.name == "ncbistdaa" and molecule is PROTEIN:
        return data.octets().translate(PROTEIN.alphabet.letters.encode().ljust(256, b"?")).decode(), 1
    if data.name == "ncbi2na" and molecule is NUCLEOTIDE:
        return data.octets().hex().translate(_FROM_BASE_16), 4
    if data.name == "ncbi4na" and molecule is NUCLEOTIDE:
        return data.octets().hex().translate(_FROM_NIBBLES), 2
    raise data.error(f"{molecule.name} letters cannot be read from {data.name}")
