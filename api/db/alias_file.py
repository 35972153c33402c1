"""The text of an alias file: lines of a key and its value."""

from collections.abc import Mapping

from cyblast.api.db.files import DatabaseFile
from cyblast.api.db.limits import LARGEST_ALIAS, MOST_LETTERS
from cyblast.api.db.paths import as_stream, split_names
from cyblast.api.errors import DatabaseError, Warn
from cyblast.api.inputs.deflines import encode_text
from cyblast.api.inputs.textfile import read_text_lines
from cyblast.core.tuples import NamedTuple

LIST_KINDS = {"GILIST": "gi", "SEQIDLIST": "seqid", "TAXIDLIST": "taxid"}

_HIGHEST = {
    **dict.fromkeys(("NSEQ", "LENGTH", "STATS_NSEQ", "STATS_TOTLEN", "FIRST_OID", "LAST_OID"), MOST_LETTERS),
    "MEMB_BIT": 32,
}
_MOST_DIGITS = 30
_TEXT_KEYS = ("TITLE", "DBLIST", "OIDLIST", *LIST_KINDS)
_INFORMATIVE_KEYS = ("MAXOID", "MAXLEN", "MINLEN", "MASKLIST")  # masks apply only if a search asks for them
_UNSUPPORTED_KEYS = ("TILIST", "OID_MASK_TYPE")
_HEADING = b"#\n# Alias file created"  # as programs begin one
_MOST_WARNINGS = 10


class Settings(NamedTuple):
    """By key, as far as given. There is always a DBLIST."""

    texts: dict[str, str]
    numbers: dict[str, int]


def read_settings(file: DatabaseFile, warn: Warn) -> Settings:
    texts, numbers, warnings = {}, {}, list[str]()
    for line, text in enumerate(read_text_lines(as_stream(file.path, _content(file)), LARGEST_ALIAS), 1):
        key, value, *_ = *text.split(maxsplit=1), "", ""
        if key in _TEXT_KEYS:
            texts[key] = value
        elif key in _HIGHEST:
            if not value.isdecimal() or len(value) > _MOST_DIGITS or int(value) > _HIGHEST[key]:
                raise DatabaseError(f"{file.path}, line {line}: '{value:.40}' is not a possible value of {key}")
            numbers[key] = int(value)
        elif key in _UNSUPPORTED_KEYS:
            raise DatabaseError(f"{file.path}, line {line}: the alias key {key} is not supported")
        elif key and not key.startswith("#") and key not in _INFORMATIVE_KEYS and len(warnings) < _MOST_WARNINGS:
            warnings.append(f"{file.path}, line {line}: '{key:.40}' is not an alias key, and has no effect")
    if not split_names(texts.get("DBLIST", "")):
        raise DatabaseError(f"{file.path} names no database: it has no DBLIST")
    for warning in warnings:
        warn(warning)
    return Settings(texts, numbers)


def alias_text(date: str, settings: Mapping[str, str | int]) -> bytes:
    """`date` follows the word "created", with any punctuation before it."""
    lines = [f"{key} {' '.join(str(value).splitlines())}\n" for key, value in settings.items()]
    return _HEADING + encode_text(f"{date}\n#\n{''.join(lines)}")


def _content(file: DatabaseFile) -> bytes:
    """Cut short, a list of volumes may still be a list, and a number a number. But programs end every line."""
    if len(file) > LARGEST_ALIAS:
        raise DatabaseError(f"{file.path} is too large for an alias file, which may have {LARGEST_ALIAS:,} bytes")
    content = file.read(0, len(file))
    if content.startswith(_HEADING) and not content.endswith(b"\n"):
        raise DatabaseError(f"{file.path} is truncated, or its last line lacks a line end")
    return content
