"""NCBI's XML form of an ASN.1 value, read as the Nodes that its text would give.

A member is an element named Type_member, and an element of a list one named Type_member_E. An element without an
underscore only names a type, and adds nothing to the value.
"""

from collections.abc import Collection
from typing import NamedTuple
from xml.parsers import expat

from cyblast.api.asn1.text import Asn1Error, Node
from cyblast.api.inputs.limits import DEEPEST_NESTING

OCTET_TYPES = ("NCBIstdaa", "NCBI8aa")


class _Open(NamedTuple):
    line: int
    value: str | None  # of a Boolean or an enumerated value, which is an attribute
    members: list[Node]
    texts: list[str]


class XmlReader:
    """`strings` names the members that are strings, which XML does not tell from numbers."""

    def __init__(self, name: str, strings: Collection[str]) -> None:
        self._name, self._strings = name, strings
        self._open = [_Open(1, None, [], [])]
        self._parser = expat.ParserCreate()
        self._parser.StartElementHandler, self._parser.EndElementHandler = self._start, self._end
        self._parser.CharacterDataHandler = lambda text: self._open[-1].texts.append(text)
        self._parser.EntityDeclHandler = self._refuse_entity

    def read(self, data: bytes, type_name: str) -> Node:
        try:
            self._parser.Parse(data, True)
        except expat.ExpatError as error:
            raise self.error(error.lineno, f"this XML is malformed: {expat.ErrorString(error.code)}") from None
        except Asn1Error:
            raise
        except (LookupError, ValueError) as error:
            raise self.error(1, f"the encoding of this XML cannot be read: {error}") from None
        return Node(type_name, self._open[0].members, self, 1)

    def error(self, position: int, cause: str) -> Asn1Error:
        return Asn1Error(f"{self._name}, line {position}: {cause}")

    def _refuse_entity(self, name: str, *_: object) -> None:
        """NCBI's files have none, and a few nested ones can stand for more text than any memory holds."""
        raise self.error(self._parser.CurrentLineNumber, f"the entity {name} is declared, and that is not supported")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if len(self._open) > DEEPEST_NESTING:
            raise self.error(self._parser.CurrentLineNumber, f"values are nested more than {DEEPEST_NESTING} deep")
        self._open.append(_Open(self._parser.CurrentLineNumber, attributes.get("value"), [], []))

    def _end(self, tag: str) -> None:
        element, text = self._open[-1], "".join(self._open.pop().texts)
        parent, name = self._open[-1], tag.rpartition("_")[2]
        if "_" not in tag:
            parent.members.extend(element.members)
            parent.texts.append(f"'{text}'H" if tag in OCTET_TYPES else text)
        else:
            content = element.members or self._token(name, element.value, text.strip())
            parent.members.append(Node("" if name == "E" else name, content, self, element.line))

    def _token(self, name: str, value: str | None, text: str) -> "str | list[Node]":
        if value is not None:
            return value.upper() if value in ("true", "false") else value
        return '"' + text.replace('"', '""') + '"' if name in self._strings else text or []
