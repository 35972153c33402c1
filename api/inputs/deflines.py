"""Defline: what a sequence's header says, and the names that reports take from it."""

import re

from cyblast.api.inputs.molecules import Molecule
from cyblast.api.inputs.seqids import SeqId, best_id, general_id
from cyblast.core.tuples import NamedTuple

ORDINAL_DATABASE = "BL_ORD_ID"  # makeblastdb's ids for entries whose headers it did not parse

_ORDINAL_START = f"gnl|{ORDINAL_DATABASE}|"
_ENDING = ".,;~ "
_PREFIX_INITIALS = tuple("MTUmtu")
_PLAIN_WORD = re.compile(r"(?![Mm][Aa][Gg] )[^ &,;(:]+(?<![.~])(?= [^ ,;)]|\Z)")  # a first word that is already tidy

# A table needs none of these, so they are compiled only when they are used.
_ID = rb"\s*([^\0- ]*)"
_PREFIX = r"(?i)(MAG |(MAG|TSA|TPA(_(exp|inf|asm|reasm))?|UNVERIFIED(_(ORG|ASMBLY|CONTAM))?):) *"
_UNTIDY = r" [ ,;)]|,,|\( "
_SPACING = r"(,+)( [ ,]*)?|(; )[ ;]*|(\() +|( [ ,;]*)(\)?)"


class Defline(NamedTuple):
    """One header: of a query, of a subject, or one of a database entry's several."""

    ids: tuple[SeqId, ...]  # where ids are not parsed, the one made up for the sequence, such as lcl|Query_1
    title: str  # where ids are not parsed, the whole header
    stand_in: str = ""  # where ids are not parsed, the word that is reported in their place
    taxids: tuple[int, ...] = ()
    memberships: int = 0  # bits that mark an entry as part of subsets of its database
    leaf_taxids: tuple[int, ...] = ()  # those of its taxids that NCBI stores as further ones
    ipg: int = 0  # NCBI's number for its group of identical proteins

    @property
    def is_parsed(self) -> bool:
        """Whether the ids come from the header, and the title is without them."""
        return not self.stand_in and not self.ids[0].long_form.startswith(_ORDINAL_START)

    @property
    def given_id(self) -> str:
        """The id that the sequence was given, which reports may shorten or tidy. A database forgets needless tags."""
        if self.is_parsed:
            from cyblast.api.inputs.seqid_parser import shortest_text

            return shortest_text(self.ids)
        if not self.title and self.ids[0].tag == "lcl":  # reports call all such proteins "unnamed"
            return self.ids[0].label
        if f"{self.title} ".startswith(f"{self.stand_in} "):
            return self.accver
        return first_word(self.title.lstrip(" ")) or self.accver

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


def unparsed_entry(
    oid: int, title: str, molecule: Molecule, taxids: tuple[int, ...] = (0,), memberships: int = 0
) -> Defline:
    """The header of an entry in a database that was made without -parse_seqids."""
    plain = _PLAIN_WORD.match(title)
    word = plain[0] if plain else first_word(tidy_title(title)) or molecule.untitled
    return Defline((general_id(ORDINAL_DATABASE, oid),), title, word, taxids, memberships)


def short_id(defline: Defline) -> str:
    return best_id(defline.ids).short_form


def stored_title(header: bytes) -> str:
    """A header as makeblastdb stores it. Byte 1, which parts the headers of a merged entry, is left in place."""
    text = decode_text(header)
    if text.isprintable() and "\\" not in text:
        return text
    return decode_text(re.sub(rb"[\0\2-\x1f\x7f]", b"#", header.replace(b"\t", b"   ").replace(b"\\t", b"   ")))


def split_header(header: bytes) -> tuple[bytes, bytes]:
    """The word that holds the ids, and all that follows it."""
    _, word, rest = re.split(_ID, header, maxsplit=1)
    return word, rest


def record_header(name: str, description: str | None) -> str:
    """The header that Biopython would write for a SeqRecord with this id and description."""
    text = "" if description == "<unknown description>" else " ".join((description or "").splitlines())
    return text if text.split()[:1] == [name] else f"{name} {text}"


def first_word(title: str) -> str:
    return title.partition(" ")[0]


def tidy_title(title: str, keep_prefixes: bool = False) -> str:
    """A title after BLAST+'s corrections of spacing and punctuation, and without GenBank's prefixes such as "TPA:"."""
    title = title.strip(" ")
    title = title.rstrip(_ENDING) or title
    if re.search(_UNTIDY, title):
        title = re.sub(_SPACING, _respaced, title)
    if "&" in title:
        title = re.sub(r"&#?\w{1,32};", _unescaped, title)
    start = 0
    may_have_prefix = not keep_prefixes and title.startswith(_PREFIX_INITIALS)
    while may_have_prefix and (prefix := re.compile(_PREFIX).match(title, start)):
        start = prefix.end()
    return title[start:]


def _unescaped(entity: re.Match[str]) -> str:
    """One for a tab or a line end stays as it is, since that would break a table."""
    import html

    text = html.unescape(entity[0])
    return entity[0] if text < " " else text


def _respaced(match: re.Match[str]) -> str:
    commas, blank_after_commas, semicolon, opening, blank_first, closing = match.groups()
    if commas:  # all but the first become blanks
        return ",".ljust(len(commas) + bool(blank_after_commas))
    if blank_first:  # the blank moves behind the punctuation, and gives way to a closing parenthesis
        return str(blank_first.replace(" ", "") + (closing or " "))
    return str(semicolon or opening)


def decode_text(text: bytes) -> str:
    """Bytes that are not UTF-8 become surrogates, so that reports can write them back unchanged."""
    return text.decode("utf-8", "surrogateescape")


def encode_text(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")
