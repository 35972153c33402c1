import json
from xml.etree import ElementTree

import pytest

from cyblast.api.asn1.asn1_emitters import BerEmitter, TextEmitter
from cyblast.api.asn1.ber import compiled, decode
from cyblast.api.asn1.emitters import Kind
from cyblast.api.asn1.markup_emitters import JsonEmitter, XmlEmitter
from cyblast.api.asn1.values import Choice, Word


def test_json_has_the_structure_of_the_value():
    out = JsonEmitter()
    out.value("", {"a-b": [1, 0.25, True], "c": Choice("d", Word("e")), "none": None, "f": [], "g": 'x"\n'})
    assert json.loads(out.take()) == {"a_b": [1, 0.25, True], "c": {"d": "e"}, "f": [], "g": 'x"\n'}


def test_xml_names_sequences_after_their_types():
    out = XmlEmitter({"hits": "Hit", "stat": "Statistics"}, "Root")
    out.members({"hits": [{"n": 1}, {"n": 2}], "stat": {"k": 0.5}, "ids": ["a", "<"]})
    root = ElementTree.fromstring(b"<Root>%b</Root>" % out.take())
    texts = [[each.text for each in root.findall(path)] for path in ("hits/Hit/n", "stat/Statistics/k", "ids")]
    assert texts == [["1", "2"], ["0.5"], ["a", "<"]]


def test_ber_is_read_back():
    types = {"T": "numbers text real data flag strand:Na-strand"}
    numbers = [0, 127, 128, -128, -129, 2**40, -(2**63)]
    out = BerEmitter(compiled(types))
    members = {"numbers": numbers, "text": "x" * 300, "real": 1.5e-70, "data": b"\0\1", "flag": True}
    out.value("T", {**members, "strand": Word("minus")})
    (node,) = decode(out.take(), "T", types)
    readers = ("integers", "text", "real", "octets", "boolean", "word")
    assert [getattr(each, reader)() for each, reader in zip(node, readers, strict=True)] == [*members.values(), "minus"]


def test_text_may_be_taken_at_any_point():
    out = TextEmitter()
    out.open("T", Kind.LIST)
    out.value("", 1)
    first = out.take()
    out.value("", 2)
    out.close()
    assert first + out.take() == b"T ::= {\n  1,\n  2\n}\n"
    with pytest.raises(ValueError, match="more values are closed"):
        out.close()
