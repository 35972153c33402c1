"""Identifiers as NCBI's Seq-id values."""

import re

from cyblast.api.asn1.text import Node
from cyblast.api.asn1.values import Choice, Value, visible
from cyblast.api.inputs.deflines import Defline
from cyblast.api.inputs.seqids import SeqId, accession_id, best_id, general_id, patent_id, simple_id, structure_id

_ALTERNATIVES = {
    **{"lcl": "local", "bbs": "gibbsq", "bbm": "gibbmt", "gim": "giim", "gb": "genbank", "emb": "embl"},
    **{"tr": "swissprot", "sp": "swissprot", "pat": "patent", "ref": "other", "gnl": "general", "dbj": "ddbj"},
    **{"gpp": "gpipe", "nat": "named-annot-track"},
    **{tag: tag for tag in ("pir", "gi", "prf", "pdb", "tpg", "tpe", "tpd")},
}
_TAGS = {alternative: tag for tag, alternative in _ALTERNATIVES.items()}
_RELEASES = {"sp": "reviewed", "tr": "unreviewed"}
_NUMBER = re.compile(r"0|[1-9][0-9]{0,9}")
_CONTROL = re.compile(r"[\0-\x1f]")
_LARGEST_NUMBER = 2**31 - 1


def aligned_id(defline: Defline) -> SeqId:
    """The id by which alignments refer to a sequence: its GI if it has one."""
    return simple_id("gi", defline.gi) if defline.gi else best_id(defline.ids)


def stored_form(seqid: SeqId) -> bytes:
    """What to compare ids by, since a Seq-id keeps only printable ASCII."""
    return visible(seqid.long_form)


def seqid_value(seqid: SeqId) -> Choice:
    """
    >>> seqid_value(accession_id("ref", "NC_000913", 3))
    Choice(name='other', value={'name': None, 'accession': 'NC_000913', 'release': None, 'version': 3})
    """
    return Choice(_ALTERNATIVES[seqid.tag], _content(seqid))


def _content(seqid: SeqId) -> Value:
    tag = seqid.tag
    if tag == "lcl":
        return _object_id(seqid.label)
    if tag in ("gi", "bbs", "bbm"):
        return int(seqid.label)
    if tag == "gim":
        return {"id": int(seqid.label)}
    first, second = seqid.fields
    if tag == "gnl":
        return {"db": first, "tag": _object_id(second)}
    if tag == "pat":
        number, _, sequence = second.rpartition("|")
        citation = {
            "country": first,
            "id": Choice("number" if seqid.long_form.startswith("pat") else "app-number", number),
        }
        return {"seqid": int(sequence), "cit": citation}
    if tag == "pdb":
        chain = second.strip()
        return {"mol": first, "chain": ord(chain) if len(chain) == 1 else None, "chain-id": chain or None}
    version = seqid.label[len(seqid.accession) + 1 :]
    return {
        "name": second or None,
        "accession": (first.removesuffix(f".{version}") if version else first) or None,
        "release": _RELEASES.get(tag),
        "version": int(version) if version else None,
    }


def _object_id(text: str) -> Choice:
    return Choice("id", int(text)) if _NUMBER.fullmatch(text) and int(text) <= _LARGEST_NUMBER else Choice("str", text)


def read_seqid(node: Node) -> SeqId:
    """`node` is the alternative of a Seq-id: an element of a list of ids, or the `choice()` of a member."""
    seqid = _read_any_seqid(node)
    if _CONTROL.search(seqid.long_form):  # a tab or a line end would break a table
        raise node.error(f"the id {seqid.long_form!r} holds a control character")
    return seqid


def _read_any_seqid(node: Node) -> SeqId:
    tag = _TAGS.get(node.name)
    if tag is None:
        raise node.error(f"{node.name or 'this'} is not a kind of sequence id")
    if tag == "lcl":
        return simple_id(tag, _read_object_id(node))
    if tag in ("gi", "bbs", "bbm", "gim"):
        return simple_id(tag, (node["id"] if tag == "gim" else node).integer())
    if tag == "gnl":
        return general_id(node["db"].text(), _read_object_id(node["tag"]))
    if tag == "pat":
        country, number = node["cit"]["country"].text(), node["cit"]["id"].choice()
        return patent_id(country, number.text(), node["seqid"].integer(), granted=number.name == "number")
    if tag == "pdb":
        old_chain = chr(node["chain"].integer() & 0xFF).strip(" \0") if "chain" in node else ""
        return structure_id(node["mol"].text(), _text(node, "chain-id") or old_chain)
    if tag == "sp" and _text(node, "release") == _RELEASES["tr"]:
        tag = "tr"
    version = node["version"].integer() if "version" in node else 0
    return accession_id(tag, _text(node, "accession"), version, _text(node, "name"))


def _read_object_id(node: Node) -> str | int:
    value = node.choice()
    return value.integer() if value.name == "id" else value.text()


def _text(node: Node, name: str) -> str:
    return node[name].text() if name in node else ""
