import json
from xml.etree import ElementTree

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
