import gzip
import math

import pytest

from cyblast.api.asn1.text import Asn1Error, Choice, Word, dumps, parse, read


def one(text):
    (node,) = parse(text, "f.asn")
    return node


def test_every_kind_of_value_is_read_back():
    title = 'a "long" title, with -- and { in it ' * 9
    value = {
        "flag": True,
        "count": -7,
        "title": title,
        "data": bytes(range(200)),
        "mol": Word("aa"),
        "id": Choice("local", Choice("id", 3)),
        "reals": [0.0, -1.5e-200, 1200.0],
        "endless": [math.inf],
        "scores": [1, -2, 3],
        "none": [],
    }
    node = one(dumps("All", value))
    assert [member.name for member in node] == list(value)
    assert (node["flag"].boolean(), node["count"].integer(), node["mol"].word()) == (True, -7, "aa")
    assert (node["title"].text(), node["data"].octets()) == (title, value["data"])
    assert node["id"].choice()["id"].integer() == 3
    assert (node["reals"].reals(), node["endless"].reals()) == (value["reals"], [math.inf])
    assert (node["scores"].integers(), node["none"].integers(), node["none"].reals()) == ([1, -2, 3], [], [])
    assert [element.integer() for element in node["scores"]] == [1, -2, 3]


@pytest.mark.parametrize(
    ("number", "text"), [(0.267, "267, 10, -3"), (100.0, "1, 10, 2"), (-2 / 3, "-666666666666667, 10, -15")]
)
def test_reals_have_15_digits(number, text):
    assert dumps("R", number) == f"R ::= {{ {text} }}\n"


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("a" * 72, ["a" * 72]),
        ("a" * 73, ["a" * 71, "aa"]),
        ("a" * 60 + " " + "b" * 20, ["a" * 60, " " + "b" * 20]),
        ("a " + "b" * 68 + '"c', ["a " + "b" * 68, '""c']),
    ],
)
def test_strings_wrap_as_in_blast(text, lines):
    assert dumps("T", text) == 'T ::= "' + "\n".join(lines) + '"\n'


def test_strings_hold_only_printable_ascii():
    assert dumps("T", "β\tx") == 'T ::= "###x"\n'


def test_comments_and_other_spellings_are_read():
    node = one("-- head\nT::={a -- note -- b 1, -- rest\n c{1, -- x\n2}, r {{3,2,-1},2.5}}")
    assert (node["a"]["b"].integer(), node["c"].integers(), node["r"].reals()) == (1, [1, 2], [1.5, 2.5])


def test_a_file_holds_many_values(tmp_path):
    path = tmp_path / "values.gz"
    path.write_bytes(gzip.compress(b'T ::= {\r\n a "x\r\nT ::= y"\r\n}\r\nT ::= {\r\n\r\n a 1\r\n}\r\n'))
    first, second = read(path, "T")
    assert first["a"].text() == "xT ::= y"
    with pytest.raises(Asn1Error, match=r"values\.gz, line 7: a must be a string"):
        second["a"].text()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n>sequence\n", "line 2: this is not ASN.1 text"),
        ("T ::= {\n a 1,\n", "line 2: the value ends too early"),
        ('T ::= {\n a "bc\n', "line 2: this string has no end"),
        ("T ::= {\n a 1\n b 2 }", "line 3: expected a comma or a closing brace, not 'b'"),
        ("T ::= { a 1, , b 2 }", "line 1: expected a value, not ','"),
        ("T ::= " + "{ a " * 999, "nested more than 200 deep"),
    ],
)
def test_malformed_text_is_refused_with_its_line(text, message):
    with pytest.raises(Asn1Error, match=message):
        one(text)


def test_wrong_values_are_refused_with_their_line():
    node = one("T ::= {\n a {\n 1,\n two },\n b 'XY'H }")
    with pytest.raises(Asn1Error, match=r"f\.asn, line 4: this element must be an integer"):
        node["a"].integers()
    with pytest.raises(Asn1Error, match="line 5: b must be a string of hexadecimal digits"):
        node["b"].octets()
    with pytest.raises(Asn1Error, match="line 1: T has no c"):
        node["c"]
    with pytest.raises(Asn1Error, match="this is a T, not a U"):
        list(parse("T ::= 1", expected="U"))
