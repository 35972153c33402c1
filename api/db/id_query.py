"""Which entries an id that a user gives refers to, and under which keys the indexes of databases list them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from cyblast.api.inputs.deflines import Defline
from cyblast.api.inputs.seqid_parser import parse_ids
from cyblast.api.inputs.seqids import SeqId, best_id, simple_id

# How well an id fits an entry. Of several entries, an id refers to those that it fits best.
NO_FIT, FITS_IN_OTHER_CASE, FITS_AS_PARSED, FITS_AS_GIVEN = range(4)

_PATENT_LABEL = re.compile(r"([A-Za-z]{2})(\w+)_(\d+)")


class IdQuery(NamedTuple):
    """An id, with or without its tags and version."""

    text: str
    seqid: SeqId

    @property
    def name(self) -> str:
        """Without tags, except that a GI keeps its own, lest it be taken for a local id."""
        return self.seqid.long_form if self.seqid.tag == "gi" else self.seqid.label

    def spellings(self) -> set[str]:
        return {self.text.upper(), self.name.upper()}

    def fit(self, defline: Defline) -> int:
        if self.text == defline.accver:  # the usual case, quickly
            return FITS_AS_GIVEN
        names = set(names_of(defline))
        if self.text in names:
            return FITS_AS_GIVEN
        if self.name in names:
            return FITS_AS_PARSED
        return NO_FIT if self.spellings().isdisjoint(map(str.upper, names)) else FITS_IN_OTHER_CASE

    def isam_keys(self) -> Iterator[str]:
        """The likeliest first. Version 4 lists accessions and local ids bare, and other kinds with their tags."""
        tag, long_form, label, accession, _ = self.seqid
        if tag == "pdb":
            yield from (label.replace("_", "|", 1), self.text)
        elif tag in ("gnl", "pat", "bbs", "bbm", "gim") or (tag == "lcl" and label.isdigit()):
            yield from (long_form, label)
        else:
            yield label
            if accession != label:  # old databases may have no key with the version
                yield accession
            elif ":" in label:
                yield f"gnl|{label.replace(':', '|', 1)}"
            elif patent := _PATENT_LABEL.fullmatch(label):
                yield "|".join(("pat", *patent.groups()))

    def lmdb_keys(self) -> Iterator[str]:
        """Likewise. Version 5 lists ids bare, as they are and in upper case, but those of PIR and PRF with tags."""
        tag, long_form, label, *_ = self.seqid
        yield long_form if tag in ("pir", "prf") else label
        yield label.upper()
        if "|" not in self.text:
            yield from (self.text, f"pir||{label}", f"prf||{label}")


def id_query(text: str) -> IdQuery:
    """Text that is no well-formed id may still be the first word of a header."""
    try:
        return IdQuery(text, best_id(parse_ids(text)))
    except ValueError:
        return IdQuery(text, simple_id("lcl", text))


def readings(text: str) -> list[IdQuery]:
    """The ids that text may stand for, the likeliest first: a number is a GI, if there is such a GI."""
    return [id_query(f"gi|{text}"), id_query(text)] if text.isdigit() else [id_query(text)]


def names_of(defline: Defline) -> Iterator[str]:
    """All that an entry can be asked for by."""
    if not defline.is_parsed:
        yield from (defline.given_id, defline.accver)
        return
    for tag, long_form, label, accession, _ in defline.ids:
        yield long_form
        if tag != "gi":
            yield from (label, accession)
        if tag not in ("gi", "lcl", "pat"):  # a name beside the accession, a structure without its chain, and so on
            yield long_form.split("|")[1 if tag == "pdb" else -1] or label


def could_be_key(key: str, defline: Defline) -> bool:
    """Whether an index may rightly list an entry under a key. Old databases have keys of many forms."""
    text = " ".join(seqid.long_form for seqid in defline.ids).upper()
    return key.upper() in defline.accver.upper() or all(word in text for word in re.split(r"[\W_]", key.upper()))
