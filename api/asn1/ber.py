"""ASN.1's basic encoding rules (BER), in which NCBI's binary files are written.

The encoding tells the kind of each value, but only numbers its members, so a schema must name them. A schema has
for each type the names of its members, alternatives or enumerated values in order, such as "from to strand:Na-strand".
`:Type` follows a member that has names of its own, or whose elements have; `:{Type}` marks a SET OF; and `=number`
moves the count. What lies within a member without a type is read, but has no names.
"""

from collections.abc import Iterator, Mapping
from functools import cache

from cyblast.api.asn1.text import Asn1Error, Node
from cyblast.api.asn1.values import Member
from cyblast.api.inputs.deflines import decode_text
from cyblast.api.inputs.limits import DEEPEST_NESTING

BOOLEAN, INTEGER, NULL, REAL, ENUMERATED = 1, 2, 5, 9, 10
OCTET_TAGS = (3, 4)
LONG_INTEGER = 0x42  # NCBI's own tag for one of 64 bits
CONSTRUCTED, MEMBER, LONG_TAG, LONG_LENGTH = 0x20, 0x80, 0x1F, 0x80
END_MARK = b"\0\0"

_TEXT_ID = "Textseq-id"
SEQUENCE_TYPES = {
    "Object-id": "id str",
    "Dbtag": "db tag:Object-id",
    "Giimport-id": "id db release",
    _TEXT_ID: "name accession release version",
    "Patent-seq-id": "seqid cit:Id-pat",
    "Id-pat": "country id:Id-pat.id doc-type",
    "Id-pat.id": "number app-number",
    "PDB-seq-id": "mol chain rel chain-id",
    "Seq-id": (
        f"local:Object-id gibbsq gibbmt giim:Giimport-id genbank:{_TEXT_ID} embl:{_TEXT_ID} pir:{_TEXT_ID} "
        f"swissprot:{_TEXT_ID} patent:Patent-seq-id other:{_TEXT_ID} general:Dbtag gi ddbj:{_TEXT_ID} prf:{_TEXT_ID} "
        f"pdb:PDB-seq-id tpg:{_TEXT_ID} tpe:{_TEXT_ID} tpd:{_TEXT_ID} gpipe:{_TEXT_ID} named-annot-track:{_TEXT_ID}"
    ),
    "Na-strand": "unknown plus minus both both-rev other=255",
    "Seq-interval": "from to strand:Na-strand id:Seq-id",
    "Seq-point": "point strand:Na-strand id:Seq-id",
    "Seq-loc": (
        "null empty:Seq-id whole:Seq-id int:Seq-interval packed-int:Seq-interval pnt:Seq-point packed-pnt mix:Seq-loc"
    ),
    "User-object": "class type:Object-id data:User-field",
    "User-field": "label:Object-id num data:User-field.data",
    "User-field.data": "str int real bool",
    "Seq-entry": "seq:Bioseq set:Bioseq-set",
    "Bioseq-set": "id coll level class release date descr:{Seqdesc} seq-set:Seq-entry annot",
    "Bioseq": "id:{Seq-id} descr:{Seqdesc} inst:Seq-inst annot",
    "Seqdesc": "title=4 user=14:User-object",
    "Seq-inst": "repr:Seq-inst.repr mol:Seq-inst.mol length fuzz topology strand seq-data:Seq-data",
    "Seq-inst.repr": "not-set virtual raw seg const ref consen map delta other=255",
    "Seq-inst.mol": "not-set dna rna aa na other=255",
    "Seq-data": "iupacna iupacaa ncbi2na ncbi4na ncbi8na ncbipna ncbi8aa ncbieaa ncbipaa ncbistdaa",
}


def compiled(types: Mapping[str, str]) -> dict[str, dict[str, Member]]:
    """The members by name of these types, and of those that describe sequences."""
    schema: dict[str, dict[str, Member]] = {}
    for type_name, listing in {**SEQUENCE_TYPES, **types}.items():
        members, number = schema.setdefault(type_name, {}), -1
        for entry in listing.split():
            name, _, member_type = entry.partition(":")
            name, _, stated = name.partition("=")
            number = int(stated) if stated else number + 1
            members[name] = Member(number, member_type.strip("{}"), member_type.startswith("{"))
    return schema


def decode(data: bytes, type_name: str, types: Mapping[str, str], name: str = "input") -> Iterator[Node]:
    """The values of one type that follow each other in the data, as the Nodes that their text would give.

    >>> (node,) = decode(bytes.fromhex("3080 a003020105 a2030a0102 0000"), "Seq-interval", {})
    >>> node["from"].integer(), node["strand"].word()
    (5, 'minus')
    """
    decoder = _Decoder(data, name, types)
    while decoder.position < len(data):
        node = decoder.value(type_name, len(data), 0)
        yield node.named(type_name)


@cache
def _members_by_number(types: tuple[tuple[str, str], ...]) -> dict[str, dict[int, tuple[str, str]]]:
    """For each type, the name and the type of each member."""
    return {
        type_name: {member.number: (name, member.type) for name, member in members.items()}
        for type_name, members in compiled(dict(types)).items()
    }


class _Decoder:
    def __init__(self, data: bytes, name: str, types: Mapping[str, str]) -> None:
        self.data, self.name, self.position = data, name, 0
        self.members = _members_by_number(tuple(types.items()))

    def error(self, position: int, cause: str) -> Asn1Error:
        return Asn1Error(f"{self.name}, byte {position}: {cause}")

    def value(self, type_name: str, limit: int, depth: int) -> Node:
        start = self.position
        tag, number, length = self._header(limit)
        if depth > DEEPEST_NESTING:
            raise self.error(start, f"values are nested more than {DEEPEST_NESTING} deep")
        if not tag & CONSTRUCTED:
            if length is None:
                raise self.error(start, "a simple value has no length")
            return Node("", self._token(tag, self._take(length, limit), type_name), self, start)
        name = ""
        if tag & MEMBER:
            name, type_name = self._member(type_name, number)
        limit = limit if length is None else self.position + length
        members = []
        while self.position < limit if length is not None else not self._passes_end_mark(limit):
            members.append(self.value(type_name, limit, depth + 1))
        return members[0].named(name) if name and len(members) == 1 else Node(name, members, self, start)

    def _member(self, type_name: str, number: int) -> tuple[str, str]:
        return self.members.get(type_name, {}).get(number, (f"[{number}]", ""))

    def _header(self, limit: int) -> tuple[int, int, int | None]:
        """The first byte of a tag, its number, and the length if one is stated."""
        tag, length = self._take(2, limit)
        number = tag & LONG_TAG
        if number == LONG_TAG:
            number, (length,) = length, self._take(1, limit)
        if length == LONG_LENGTH:
            return tag, number, None
        if length > LONG_LENGTH:
            length = int.from_bytes(self._take(length - LONG_LENGTH, limit), "big")
        self._require(length, limit)
        return tag, number, length

    def _passes_end_mark(self, limit: int) -> bool:
        found = self.data.startswith(END_MARK, self.position, limit)
        self.position += len(END_MARK) * found
        return found

    def _take(self, count: int, limit: int) -> bytes:
        self._require(count, limit)
        self.position += count
        return self.data[self.position - count : self.position]

    def _require(self, count: int, limit: int) -> None:
        if self.position + count > limit:
            raise self.error(self.position, "a value ends too early; the file is truncated or damaged")

    def _token(self, tag: int, content: bytes, type_name: str) -> str:
        """A simple value as text would spell it."""
        if tag in (INTEGER, LONG_INTEGER, ENUMERATED):
            if len(content) > 9:
                raise self.error(self.position - len(content), "an integer is too long")
            number = int.from_bytes(content, "big", signed=True)
            return self._member(type_name, number)[0] if tag == ENUMERATED else str(number)
        if tag == BOOLEAN:
            return "TRUE" if any(content) else "FALSE"
        if tag == REAL:  # NCBI writes them in decimal, after a byte that says so
            return decode_text(content[1:]).strip() if content else "0"
        if tag in OCTET_TAGS:
            return f"'{content.hex()}'H"
        return "NULL" if tag == NULL else '"' + decode_text(content).replace('"', '""') + '"'
