"""The Python values that stand for ASN.1's, and how each notation spells a string."""

import re
from typing import Any, NamedTuple, TypeAlias

from cyblast.api.inputs.deflines import encode_text

LINE_WIDTH = 78  # of value notation

_UNPRINTABLE = re.compile(rb"[^ -~]")
_LAST_BREAK = re.compile(r""".+([ '])[^ '"]*$""")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_XML_ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&apos;", "\t": "&#9;", "\n": "&#10;", "\r": "&#13;"}
)
_JSON_ESCAPES = {ord('"'): '\\"', ord("\\"): "\\\\"} | {code: f"\\u{code:04x}" for code in range(32)}


class Word(str):
    """A name that is written without quotes: an enumerated value, or NULL."""


class Choice(NamedTuple):
    name: str
    value: "Value"


class Member(NamedTuple):
    """What a schema says of one, for the binary notation."""

    number: int
    type: str
    is_set: bool


# A dict is a SEQUENCE, without its members that are None; a list is a SEQUENCE OF; bytes are an OCTET STRING.
Value: TypeAlias = "bool | int | float | str | bytes | Choice | dict[str, Any] | list[Any]"


def visible(text: str) -> bytes:
    """What ASN.1's strings keep of a text: each byte that is not printable ASCII becomes "#", as in BLAST+."""
    return _UNPRINTABLE.sub(b"#", encode_text(text))


def asn1_string(text: str, column: int) -> bytes:
    """What stands between the quotes of value notation, if it begins after so many characters of a line.

    An overfull line ends before its last blank or apostrophe, unless a quote follows that; never after a quote.
    """
    text = '"' * column + visible(text).decode().replace('"', '""')
    lines, start, stop = [], 0, max(LINE_WIDTH, column)
    while stop + 1 < len(text):
        if match := _LAST_BREAK.match(text, start, stop + 1):
            stop = match.start(1)
        elif len(unquoted := text[start:stop].rstrip('"')):
            stop = start + len(unquoted)
        lines.append(text[start:stop])
        start, stop = stop, stop + LINE_WIDTH
    return "\n".join([*lines, text[start:]])[column:].encode()


def asn1_octets(data: bytes, column: int) -> bytes:
    """Hexadecimal digits, in lines that end between two bytes."""
    digits, first = data.hex().upper(), max(LINE_WIDTH - column + 1, 0) // 2 * 2
    rest = (digits[start : start + LINE_WIDTH] for start in range(first, len(digits), LINE_WIDTH))
    return "\n".join([digits[:first], *rest]).encode()


def xml_string(text: str) -> bytes:
    """In ASCII, which is right under any declared encoding. What XML cannot hold becomes the replacement character.

    >>> xml_string("<β>\\a")
    b'&lt;&#946;&gt;&#65533;'
    """
    return _NOT_IN_XML.sub("\ufffd", as_unicode(text)).translate(_XML_ESCAPES).encode("ascii", "xmlcharrefreplace")


def json_string(text: str) -> bytes:
    return as_unicode(text).translate(_JSON_ESCAPES).encode("utf-8", "replace")


def as_unicode(text: str) -> str:
    """Bytes of a title that were not UTF-8 are taken as Windows-1252, which most such files use."""
    return _STRAY_BYTE.sub(lambda byte: encode_text(byte[0]).decode("cp1252", "replace"), text)
