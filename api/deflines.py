"""Defline: what a sequence's header says, and the names that reports take from it."""

import re
from typing import NamedTuple

from cyblast.api.seqids import SeqId, best_id, general_id

ORDINAL_DATABASE = "BL_ORD_ID"  # makeblastdb's ids for entries whose headers it did not parse
UNNAMED = "unnamed"

_TIDYING = (
    (re.compile(r"  +"), " "),
    (re.compile(r"(?<=\() | (?=\))"), ""),
    (re.compile(r" ,[ ,]*|, ?,[ ,]*"), ", "),
    (re.compile(r" ;[ ;]*|; ?;[ ;]*"), "; "),
    (re.compile(r"^(TPA|MAG|UNVERIFIED): *"), ""),
)


class Defline(NamedTuple):
    """One header: of a query, of a subject, or one of a database entry's several."""

    ids: tuple[SeqId, ...]  # where ids are not parsed, the one made up for the sequence, such as lcl|Query_1
    title: str  # where ids are not parsed, the whole header
    stand_in: str = ""  # where ids are not parsed, the word that is reported in their place
    taxids: tuple[int, ...] = ()
    memberships: int = 0  # bits that mark an entry as part of subsets of its database

    @property
    def seqid(self) -> str:
        """The GI, if any, and the best id, both with their tags."""
        if self.stand_in:
            return self.stand_in
        best = best_id(self.ids)
        text = best.label if best.tag == "lcl" else best.long_form
        return f"gi|{self.gi}|{text}" if self.gi and best.tag != "gi" else text

    @property
    def accession(self) -> str:
        return self.stand_in or best_id(self.ids).accession

    @property
    def accver(self) -> str:
        return self.stand_in or best_id(self.ids).label

    @property
    def gi(self) -> int:
        """The GI number, or 0."""
        for seqid in self.ids:
            if seqid.tag == "gi":
                return int(seqid.label)
        return 0


def unparsed_entry(oid: int, title: str, taxids: tuple[int, ...] = (0,), memberships: int = 0) -> Defline:
    """The header of an entry in a database that was made without -parse_seqids."""
    word = first_word(tidy_title(title)) or UNNAMED
    return Defline((general_id(ORDINAL_DATABASE, oid),), title, word, taxids, memberships)


def first_word(title: str) -> str:
    return title.partition(" ")[0]


def tidy_title(title: str) -> str:
    """A title after BLAST+'s corrections of spacing and punctuation."""
    title = title.lstrip(" ").rstrip(".,;~ ")
    for pattern, replacement in _TIDYING:
        title = pattern.sub(replacement, title)
    return re.sub(r"&(\w+);", _entity, title) if "&" in title else title


def _entity(match: re.Match[str]) -> str:
    from html.entities import name2codepoint

    return chr(name2codepoint[match[1]]) if match[1] in name2codepoint else match[0]


def decode_text(text: bytes) -> str:
    """Bytes that are not UTF-8 become surrogates, so that reports can write them back unchanged."""
    return text.decode("utf-8", "surrogateescape")


def encode_text(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")
