"""The entries that a file of Seq-entries in ASN.1 gives to a new database."""

from collections.abc import Iterator
from typing import IO, Any

from cyblast.api.asn1 import ber, text
from cyblast.api.asn1.bioseqs import read_bioseq
from cyblast.api.asn1.text import Asn1Error, Node
from cyblast.api.db.limits import LARGEST_TAXID
from cyblast.api.db.writer.entries import Entry
from cyblast.api.db.writer.inputs import checked_ids
from cyblast.api.errors import SequenceError
from cyblast.api.inputs.deflines import Defline
from cyblast.api.inputs.molecules import PROTEIN, Molecule
from cyblast.api.inputs.textfile import Path, file_name, read_bytes

_SCHEMA = {
    "Seqdesc": f"{ber.SEQUENCE_TYPES['Seqdesc']} source=22:BioSource",
    "BioSource": "org=2:Org-ref",
    "Org-ref": "db=3:{Dbtag}",
}


def asn1_entries(source: Path | IO[Any], molecule: Molecule, *, is_binary: bool) -> Iterator[Entry]:
    """Sequences of the other molecule, such as the proteins in the entry of a gene, are left out."""
    try:
        values = (
            ber.decode(read_bytes(source), "Seq-entry", _SCHEMA, file_name(source)) if is_binary else text.read(source)
        )
        for value in values:
            if value.name not in ("Seq-entry", "Bioseq", "Bioseq-set"):
                raise value.error(f"this is a {value.name}, not a Seq-entry")
            yield from _entries(value.choice() if value.name == "Seq-entry" else value, molecule, 0)
    except Asn1Error as error:
        raise SequenceError(str(error)) from None


def _entries(node: Node, molecule: Molecule, taxid: int) -> Iterator[Entry]:
    """Of a Bioseq or a Bioseq-set. The organism of a set is that of all its members."""
    taxid = _taxid(node) or taxid
    if "seq-set" in node:
        for member in node["seq-set"]:
            yield from _entries(member, molecule, taxid)
    elif (node["inst"]["mol"].word() == "aa") == (molecule is PROTEIN):
        defline, codes = read_bioseq(node, molecule)
        try:
            yield Entry([Defline(checked_ids(defline.ids), defline.title, taxids=(taxid,))], codes)
        except ValueError as error:
            raise node.error(str(error)) from None


def _taxid(node: Node) -> int:
    for description in node.get("descr") or ():
        for reference in (description["org"].get("db") or ()) if description.name == "source" else ():
            if reference["db"].text() == "taxon":
                if not 0 <= (taxid := reference["tag"]["id"].integer()) <= LARGEST_TAXID:
                    raise reference.error(f"{taxid} is not a taxid")
                return taxid
    return 0
