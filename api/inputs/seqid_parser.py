"""Reading identifiers from text, such as `gi|5|gb|AAA12345.1|`, `NP_000509.1` or `my_protein`."""

import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache

from cyblast.api.inputs.seqids import SeqId, accession_id, general_id, patent_id, simple_id, structure_id
from cyblast.api.tables import table_rows

_ARCHIVE_TAGS = ("gb", "emb", "dbj", "ref", "sp", "tr", "pir", "prf", "tpg", "tpe", "tpd", "gpp", "nat")
_NUMBER_TAGS = ("gi", "gim", "bbs", "bbm")
_FIELD_COUNTS = {"lcl": 1, "gnl": 2, "pdb": 2, "pat": 3, "pgp": 3}
_FIELD_COUNTS |= dict.fromkeys(_ARCHIVE_TAGS, 2) | dict.fromkeys(_NUMBER_TAGS, 1)

_MOST_DIGITS = 18  # reports in ASN.1 hold a number in 64 bits
_PATTERN = bytes.maketrans(b"123456789", b"000000000").upper()
_STRUCTURE = re.compile(r"(\d[A-Za-z\d]{3})(?:[_-]([A-Za-z\d]{1,12}))?", re.ASCII)
_VERSIONED = re.compile(r"(\w+)(?:\.(\d{1,9}))?", re.ASCII)


def parse_ids(text: str) -> tuple[SeqId, ...]:
    """The ids in the first word of a header. Raises ValueError if a tag is followed by the wrong fields."""
    if "|" not in text[2:4] or text.index("|") == len(text) - 1:
        return (_untagged_id(text),)
    try:
        parts = text.split("|")
        if len(parts) == 3 and parts[0] in _ARCHIVE_TAGS:  # the usual case, quickly
            return (_tagged_id(parts[0], parts[1:]),)
        if ids := tuple(_tagged_ids(parts)):
            return ids
        raise ValueError("it has no tag")
    except ValueError as error:
        raise ValueError(f"Could not construct seq-id from '{text}': {error}") from None


def shortest_text(ids: Sequence[SeqId]) -> str:
    """Text from which these ids are parsed: without tags, if nothing is lost by that."""
    first = ids[0]
    if len(ids) == 1:
        if first.tag == "lcl":
            return first.label
        for bare in (first.long_form.split("|")[1], first.label):  # the label is in upper case
            if _untagged_id(bare) == first:
                return bare
    return "|".join(seqid.long_form for seqid in ids)


def _tagged_ids(parts: list[str]) -> Iterator[SeqId]:
    if len(parts) == 2 and parts[0].lower() not in _FIELD_COUNTS:
        parts = ["gnl", *parts]
    remaining = iter(parts)
    for tag in filter(None, remaining):
        count = _FIELD_COUNTS.get(tag.lower())
        if count is None:
            raise ValueError(f"'{tag}' is not a known tag")
        yield _tagged_id(tag.lower(), [next(remaining, "") for _ in range(count)])


def _tagged_id(tag: str, fields: list[str]) -> SeqId:
    if tag in _ARCHIVE_TAGS and any(fields):
        accession, name = fields
        if "." not in accession or tag in ("pir", "prf"):
            return accession_id(tag, accession, 0, name)
        accession, _, version = accession.rpartition(".")
        return accession_id(tag, accession, _positive(version), name)
    if tag == "pdb" and fields[0]:
        return structure_id(*fields)
    if not all(fields):
        raise ValueError(f"a field of '{tag}' is missing")
    if tag == "gnl":
        return general_id(*fields)
    if tag in ("pat", "pgp"):
        return patent_id(fields[0], fields[1], _positive(fields[2]), granted=tag == "pat")
    return simple_id(tag, _positive(fields[0]) if tag in _NUMBER_TAGS else fields[0])


def _positive(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) <= _MOST_DIGITS and int(text)):
        raise ValueError(f"'{text}' is not a positive number of at most {_MOST_DIGITS} digits")
    return int(text)


def _untagged_id(text: str) -> SeqId:
    """A local id, unless the text has the shape of some archive's accessions."""
    if (structure := _STRUCTURE.fullmatch(text)) and not text[:5].isdigit():
        return structure_id(*structure.groups(""))
    if versioned := _VERSIONED.fullmatch(text):
        accession, version = versioned.groups("0")
        tag = _archive_of(accession.encode().translate(_PATTERN))
        if tag == "prf":  # its entries have names, not accessions
            return accession_id(tag, "", 0, text)
        if tag != "lcl":
            return accession_id(tag, accession, int(version))
    return simple_id("lcl", text)


@lru_cache(maxsize=4096)
def _archive_of(pattern: bytes) -> str:
    """No shape tells digits apart, so the many ids of one file have few patterns."""
    accession = pattern.decode()
    for shape, archives in _shapes().items():
        if shape.fullmatch(accession):
            for first, last, tag in archives:
                if first <= accession[: len(first)] <= last:
                    return tag
    return "lcl"


@cache
def _shapes() -> dict[re.Pattern[str], list[tuple[str, str, str]]]:
    """For each shape of accession its ranges of prefixes: first, last and the archive's tag."""
    _, *rows = table_rows("accession-shapes")
    shapes: dict[re.Pattern[str], list[tuple[str, str, str]]] = {}
    for tag, shape, *prefixes in rows:
        ranges = (prefix.strip("*").split("-") for prefix in prefixes)
        shapes.setdefault(re.compile(shape), []).extend((ends[0], ends[-1], tag) for ends in ranges)
    return shapes
