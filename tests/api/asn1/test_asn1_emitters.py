from cyblast.api.asn1.asn1_emitters import BerEmitter
from cyblast.api.asn1.ber import compiled, decode
from cyblast.api.asn1.values import Word


def test_ber_is_read_back():
    types = {"T": "numbers text real data flag strand:Na-strand"}
    numbers = [0, 127, 128, -128, -129, 2**40, -(2**63)]
    out = BerEmitter(compiled(types))
    members = {"numbers": numbers, "text": "x" * 300, "real": 1.5e-70, "data": b"\0\1", "flag": True}
    out.value("T", {**members, "strand": Word("minus")})
    (node,) = decode(out.take(), "T", types)
    readers = ("integers", "text", "real", "octets", "boolean", "word")
    assert [getattr(each, reader)() for each, reader in zip(node, readers, strict=True)] == [*members.values(), "minus"]
